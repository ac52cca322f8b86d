package place

import (
	"fmt"
	"math"
	"slices"
)

// CropError reports sites in degrees that are too many, or too far apart.
type CropError struct {
	Message    string
	Sample     [][2]float64
	Suggestion Circle
}

func (e *CropError) Error() string { return e.Message }

// checkSpread refuses sites too far apart to be one network; often one of them
// is a placeholder at 0,0.
func (l *List) checkSpread() error {
	centre := l.centre()
	for _, s := range l.Sites {
		if distance := centre.distance(s); distance > farthestM {
			return l.cropError(fmt.Sprintf("line %d: the site at latitude %g, longitude %g is %.0f km from the others, over the limit of %.0f km (are these really degrees?)",
				s.Line(), s.Y, s.X, distance/1000, farthestM/1000))
		}
	}
	return nil
}

// centre returns the place, to about a metre, of the site nearest to the mean of all.
func (l *List) centre() Circle {
	mean := meanPoint(l.Sites)
	best, least := l.Sites[0], math.Inf(1)
	for _, s := range l.Sites {
		if distance := earthPoint(s.Y, s.X).distance(mean); distance < least {
			best, least = s, distance
		}
	}
	return Circle{Lat: math.Round(best.Y*1e5) / 1e5, Lon: math.Round(best.X*1e5) / 1e5}
}

func (l *List) cropError(message string) error {
	const sampleSize, suggestedCount = 10_000, 100
	e := &CropError{Message: message, Suggestion: l.centre()}
	var distances []float64
	for i, s := range l.Sites {
		if distance := e.Suggestion.distance(s); distance < farthestM/2 {
			distances = append(distances, distance)
		}
		if i%(1+len(l.Sites)/sampleSize) == 0 {
			e.Sample = append(e.Sample, [2]float64{s.Y, s.X})
		}
	}
	slices.Sort(distances)
	e.Suggestion.RadiusM = math.Floor(distances[min(suggestedCount, len(distances))-1] + 1)
	return e
}
