package scenario

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/internal/input"
)

// Limits of a survey. Its values are its APs times its places.
const (
	MaxSurveyPlaces = 50_000
	MaxSurveyValues = 2_000_000
)

// Survey is measured gains, which stand in for path loss and shadowing. A user
// has those of the nearest place. It must not be changed once it is in use.
type Survey struct {
	Places []Point
	// GainDB has a row for each AP, with a value for each place; −Inf is "not heard".
	GainDB [][]float64
}

// Point is a place in metres.
type Point struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

var (
	gainRange = between(-250, 50)

	errSurveyedAPs = errors.New("a survey holds levels only for its own APs, where they stood: an AP cannot be moved or added")
)

// Nearest returns the index of the place nearest to x, y; the lowest on a tie.
func (v *Survey) Nearest(x, y float64) int {
	nearest, least := 0, math.Inf(1)
	for i, p := range v.Places {
		dx, dy := p.X-x, p.Y-y
		if squared := float64(dx*dx) + float64(dy*dy); squared < least { // unfused, so that ties stay ties
			nearest, least = i, squared
		}
	}
	return nearest
}

// UnheardDB returns the gain that stands for "not heard": 30 dB under the weakest heard.
func (v *Survey) UnheardDB() float64 { return Gains(v.GainDB).UnheardDB() }

// MarshalJSON writes "not heard" as null.
func (v Survey) MarshalJSON() ([]byte, error) {
	places, err := json.Marshal(v.Places)
	gains, _ := Gains(v.GainDB).MarshalJSON()
	return fmt.Appendf(nil, `{"places":%s,"gain_db":%s}`, places, gains), err
}

func (v *Survey) withRows(rows [][]float64) *Survey { return &Survey{v.Places, rows} }

// extent returns the rectangle around the places and the APs.
func (v *Survey) extent(aps []Node) Region {
	low, high := Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}
	widen := func(x, y float64) {
		low, high = Point{min(low.X, x), min(low.Y, y)}, Point{max(high.X, x), max(high.Y, y)}
	}
	for _, p := range v.Places {
		widen(p.X, p.Y)
	}
	for _, ap := range aps {
		widen(ap.X, ap.Y)
	}
	return Region{low.X, low.Y, high.X - low.X, high.Y - low.Y}
}

func checkSurveySize(aps, places int) error {
	if places > MaxSurveyPlaces {
		return fmt.Errorf("survey.places lists more than the limit of %d", MaxSurveyPlaces)
	}
	if aps*places > MaxSurveyValues {
		return fmt.Errorf("survey has %d APs by %d places, over the limit of %d values", aps, places, MaxSurveyValues)
	}
	return nil
}

func (s Scenario) validateSurvey() error {
	v := s.Survey
	switch {
	case v == nil:
		return nil
	case s.ShadowingDB != nil:
		return errors.New("shadowing_db cannot stand beside a survey, whose gains hold the shadowing already")
	case s.APs.List == nil:
		return errors.New("a survey needs aps to list where its APs stood, not to count them")
	case len(v.Places) == 0:
		return errors.New("survey.places must list at least one place")
	}
	if err := checkSurveySize(len(v.GainDB), len(v.Places)); err != nil {
		return err
	}
	for i, p := range v.Places {
		if err := (Node{X: p.X, Y: p.Y}).validate(User); err != nil {
			return fmt.Errorf("survey.places[%d].%w", i, err)
		}
	}
	return Gains(v.GainDB).validate("survey.gain_db", s.APs.Len(), len(v.Places), "place")
}

func parseSurvey(value gjson.Result, aps int) (*Survey, error) {
	if absent(value) {
		return nil, nil
	}
	if !value.IsObject() {
		return nil, fmt.Errorf("survey must be an object with places and gain_db, not %s", input.Clip(value.Raw))
	}
	given, err := members(value, "survey.", []string{"places", "gain_db"})
	if err != nil {
		return nil, err
	}
	if absent(given["places"]) || absent(given["gain_db"]) {
		return nil, errors.New("survey needs both places and gain_db")
	}
	places, ok := input.Elements(given["places"], MaxSurveyPlaces)
	if !ok {
		return nil, checkSurveySize(aps, MaxSurveyPlaces+1)
	}
	if err := checkSurveySize(aps, len(places)); err != nil {
		return nil, err
	}
	v := &Survey{Places: make([]Point, len(places))}
	for i, place := range places {
		if v.Places[i], _, err = parsePoint(fmt.Sprintf("survey.places[%d]", i), place); err != nil {
			return nil, err
		}
	}
	shape := matrixShape{key: "survey.gain_db", rows: aps, mostRows: aps, mostColumns: len(places), columnNoun: "places", allowed: gainRange, nullable: true}
	v.GainDB, err = shape.parse(given["gain_db"])
	return v, err
}

func samePlaces(a, b []Node) bool {
	return slices.EqualFunc(a, b, func(p, q Node) bool { return p.X == q.X && p.Y == q.Y })
}
