package place

import (
	"fmt"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/scenario"
)

// farthestM is how far a site may be from the centre. The tangent plane shortens
// distances there by 0.05%.
const farthestM = 200e3

// The WGS 84 ellipsoid.
const (
	equatorialRadiusM   = 6378137
	eccentricitySquared = 6.69437999014e-3
)

// point is in metres from the centre of the Earth. Working in space needs no
// special case for the poles or the 180th meridian.
type point [3]float64

func earthPoint(latDeg, lonDeg float64) point {
	sinLat, cosLat := math.Sincos(latDeg * math.Pi / 180)
	sinLon, cosLon := math.Sincos(lonDeg * math.Pi / 180)
	radius := equatorialRadiusM / math.Sqrt(1-eccentricitySquared*sinLat*sinLat)
	return point{radius * cosLat * cosLon, radius * cosLat * sinLon, radius * (1 - eccentricitySquared) * sinLat}
}

func (p point) dot(q point) float64 { return p[0]*q[0] + p[1]*q[1] + p[2]*q[2] }

func (p point) distance(q point) float64 {
	between := point{p[0] - q[0], p[1] - q[1], p[2] - q[2]}
	return math.Sqrt(between.dot(between))
}

func meanPoint(sites []Site) (mean point) {
	for _, s := range sites {
		for axis, value := range earthPoint(s.Y, s.X) {
			mean[axis] += value / float64(len(sites))
		}
	}
	return mean
}

// Circle is a place in degrees and a radius around it.
type Circle struct{ Lat, Lon, RadiusM float64 }

// Validate allows no circle at all.
func (c *Circle) Validate() error {
	if c == nil {
		return nil
	}
	if err := checkDegrees(c.Lat, c.Lon); err != nil {
		return fmt.Errorf("around: %w", err)
	}
	if !(c.RadiusM > 0 && c.RadiusM <= farthestM) {
		return fmt.Errorf("radius must be a number of metres above 0, up to %.0f, not %g", farthestM, c.RadiusM)
	}
	return nil
}

// distance returns the great-circle metres from the centre, on the mean sphere:
// the measure by which web maps and most GIS tools draw a radius.
func (c *Circle) distance(s Site) float64 {
	const meanRadiusM, radians = 6371008.8, math.Pi / 180
	north, east := math.Sin((s.Y-c.Lat)*radians/2), math.Sin((s.X-c.Lon)*radians/2)
	haversine := north*north + math.Cos(s.Y*radians)*math.Cos(c.Lat*radians)*east*east
	return 2 * meanRadiusM * math.Asin(math.Sqrt(min(haversine, 1)))
}

func checkDegrees(lat, lon float64) error {
	if !(math.Abs(lat) <= 90) {
		return fmt.Errorf("the latitude %.10g is beyond ±90: the coordinates are swapped, or projected rather than in degrees", lat)
	}
	if !(lon >= -180 && lon <= 360) { // some tools count from 0 to 360
		return fmt.Errorf("the longitude %.10g is beyond ±180: the coordinates may be projected rather than in degrees", lon)
	}
	return nil
}

// Project turns degrees into metres east and north, on the plane that touches the
// Earth amid the first list's sites, from the south-west corner of all sites.
func Project(lists []*List) error {
	centre := meanPoint(lists[0].Sites)
	sinLon, cosLon := math.Sincos(math.Atan2(centre[1], centre[0]))
	sinLat, cosLat := math.Sincos(math.Atan2(centre[2], (1-eccentricitySquared)*math.Hypot(centre[0], centre[1])))
	east, north := point{-sinLon, cosLon, 0}, point{-sinLat * cosLon, -sinLat * sinLon, cosLat}

	var all []scenario.Node
	for _, list := range lists {
		for i, s := range list.Sites {
			p := earthPoint(s.Y, s.X)
			if distance := p.distance(centre); distance > 2*farthestM {
				return fmt.Errorf("%s: its sites are %.0f km from the APs: are latitude and longitude swapped?", list.Name, distance/1000)
			}
			list.Sites[i].X, list.Sites[i].Y = p.dot(east), p.dot(north)
		}
		all = slices.Concat(all, list.Nodes())
	}
	corner := Extent(all)
	for _, list := range lists {
		for i, s := range list.Sites {
			list.Sites[i].X, list.Sites[i].Y = millimetres(s.X-corner.X), millimetres(s.Y-corner.Y)
		}
	}
	return nil
}
