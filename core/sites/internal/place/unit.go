package place

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// Unit is what coordinates are counted in. The zero value is "not known".
type Unit struct {
	name, phrase string
	metres       float64 // in one; 0 for degrees
}

var (
	metre     = Unit{"m", "metres", 1}
	kilometre = Unit{"km", "kilometres", 1000}
	foot      = Unit{"ft", "feet", 0.3048}
	degree    = Unit{"deg", "degrees", 0}
	mercator  = Unit{"mercator", "Web Mercator", 1}

	unitOfWord = table.WordMap(map[string]Unit{
		"m metre metres meter meters 米": metre, "km kilometre kilometres kilometer kilometers": kilometre,
		"cm": {"cm", "centimetres", 0.01}, "mm": {"mm", "millimetres", 0.001}, "ft feet foot ftus": foot,
		"deg degree degrees dg dd decimal wgs 84 4326 gps geo 度 도": degree, "mercator merc webmercator 3857 900913 102100": mercator,
	})
)

func (u Unit) inDegrees() bool { return u.name == degree.name }

// OnEarth reports whether places in this unit have a latitude and a longitude.
func (u Unit) OnEarth() bool { return u.inDegrees() || u == mercator }

// String takes a unit that is not known for metres.
func (u Unit) String() string { return cmp.Or(u, metre).phrase }

// ToMetres converts groups of places, whose x is east. Those on the Earth are projected together.
func (u Unit) ToMetres(groups ...[]scenario.Node) (err error) {
	l := &List{Source: table.Source{Name: "the places"}}
	l.setUnit(u)
	for _, node := range slices.Concat(groups...) {
		node.X, node.Y = node.X*cmp.Or(u.metres, 1), node.Y*cmp.Or(u.metres, 1)
		if err := l.Add(Site{Node: node}); err != nil {
			return err
		}
	}
	if l.InDegrees {
		err = Project([]*List{l})
	}
	nodes := l.Nodes()
	for _, group := range groups {
		nodes = nodes[copy(group, nodes):]
	}
	return err
}

// ParseUnit takes "" for not known.
func ParseUnit(name string) (Unit, error) {
	u, ok := unitOfWord[strings.ToLower(strings.TrimSpace(name))]
	if !ok && name != "" {
		return u, fmt.Errorf("the unit must be m, km, ft, deg or mercator, not %s", input.Quote(name))
	}
	return u, nil
}

// fromMercator returns the longitude and the latitude of a place in EPSG:3857.
func fromMercator(x, y float64) (lon, lat float64) {
	return x / equatorialRadiusM * 180 / math.Pi, math.Atan(math.Sinh(y/equatorialRadiusM)) * 180 / math.Pi
}

// cloud sums up some places whose unit is not known.
type cloud struct {
	scenario.Region
	count    int
	decimals int // the most that any coordinate is written with
}

func (c cloud) spread() float64 { return max(c.Width, c.Height) }

// reach returns how far the places go from 0 on each axis.
func (c cloud) reach() (x, y float64) {
	return max(math.Abs(c.X), math.Abs(c.X+c.Width)), max(math.Abs(c.Y), math.Abs(c.Y+c.Height))
}

func (c cloud) couldBeDegrees() bool {
	x, y := c.reach()
	return c.count > 0 && max(x, y) <= 180 && min(x, y) <= 90
}

// looksLikeDegrees holds for places that huddle far from 0,0, as a town's do. A
// room in metres has its origin in or near it.
func (c cloud) looksLikeDegrees() bool {
	const widestNetworkDeg = 4
	x, y := c.reach()
	offset, spread := max(x, y), c.spread()
	return c.couldBeDegrees() && spread > 0 && (spread < 0.5 && offset > 1.5 || spread < widestNetworkDeg && offset > 5*spread && c.decimals >= 4)
}

// guessUnit returns the likeliest unit of untitled x and y, and the doubt left.
func (c cloud) guessUnit() (u Unit, doubt string) {
	const correct = "give the unit if not"
	x, y := c.reach()
	switch spread := c.spread(); {
	case c.looksLikeDegrees():
		return degree, "the values look like degrees, so they were taken as such; " + correct
	case spread > 0 && spread < 1 && max(x, y) <= 1.5 && c.decimals >= 2:
		return kilometre, "as metres all sites would lie within a metre, so they were taken as km; " + correct
	// No national grid in use goes so far west, or both so far south and so far to a side.
	case max(x, y) < 20.1e6 && (c.X < -3e6 || c.Y < -1.5e6 && x > 1.5e6):
		return mercator, "the values look like Web Mercator, so they were taken as such; " + correct
	case max(x, y) > 20e3 && max(x, y) > 3*spread:
		return metre, "x and y were taken as ground metres; if they are in feet or Web Mercator, give the unit (ft or mercator)"
	case c.couldBeDegrees() && c.decimals >= 4 && max(x, y) > 3*spread:
		return metre, "x and y were taken as metres, but could be degrees; if so, give the unit (deg)"
	case spread > 0 && spread <= 3:
		return metre, "x and y were taken as metres, so all sites lie within 3 m; if they are km, give the unit (km)"
	}
	return metre, ""
}

// goesWith reports whether the places may share the unit of the APs, if that is
// known. A few users tell less of their unit than the APs do.
func (c cloud) goesWith(aps Unit) bool {
	if aps.inDegrees() {
		return c.couldBeDegrees() && c.decimals >= 3 && c.spread() < 4
	}
	return aps.name != "" && !(c.looksLikeDegrees() && c.decimals >= 5)
}

// latitudeFirst guesses the order of untitled degrees. Few networks lie beyond 66° north or south.
func (c cloud) latitudeFirst(usually bool) bool {
	const polarCircleDeg = 66
	first, second := c.reach()
	switch {
	case max(first, second) > 90:
		return second > first
	case usually:
		return first < polarCircleDeg || second > first
	}
	return false
}
