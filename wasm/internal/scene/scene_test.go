package scene

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

// Four APs and two users. AP 0 is woken at once, AP 1 by user 1, and AP 0 then sleeps.
var moments = []Moment{
	{},
	{States: []byte{Measuring, 0, 0, 0}, Woken: []int{0}, AllCall: true, Rates: []byte{100, 0}},
	{States: []byte{Measuring, Measuring, 0, 0}, Woken: []int{1}, Caller: new(1), Rates: []byte{100, 40}},
	{States: []byte{Serving, Serving, 0, 0}, Light: &Light{[]byte{20, 80}, []byte{0, 0, 0, 30, 0, 1, 0, 70, 0, 1, 1, 100}}},
	{States: []byte{Rested, Serving, 0, 0}, Tested: new(0), Light: &Light{[]byte{90}, []byte{0, 1, 0, 100, 0, 1, 1, 100}}},
}

func sample(step int) *Scene {
	return &Scene{
		Layout:     Layout{APs: []Point{{0, 0}, {100, 0}, {200, 0}, {300, 0}}, Users: []Point{{0, 50}, {100, 50}}, Unit: 10},
		Transition: Transition{moments[step], moments[step+1]},
	}
}

func find(shapes []Shape, form Form, ink Ink) []Shape {
	return slices.DeleteFunc(slices.Clone(shapes), func(s Shape) bool { return s.Form != form || s.Ink != ink })
}

func TestStatesDifferByShapeAlone(t *testing.T) {
	seen := map[string]APState{}
	for _, state := range []APState{Asleep, Measuring, Serving, Rested} {
		s, look := sample(0), ""
		s.addAP(0, state, nil, 1)
		for _, shape := range s.shapes {
			look += fmt.Sprint(shape.Form, shape.Stroke > 0, ";")
		}
		if other, taken := seen[look]; taken {
			t.Errorf("states %d and %d look alike", other, state)
		}
		seen[look] = state
	}
}

func TestGlowAndBeamsGrowWithPower(t *testing.T) {
	shapes := sample(2).Shapes(1)
	glows, beams := find(shapes, Glow, glowInk), find(shapes, Line, servingInk)
	if len(glows) != 2 || glows[0].Radius >= glows[1].Radius || len(beams) != 3 || beams[0].Radius >= beams[1].Radius || beams[1].To != (Point{0, 50}) {
		t.Errorf("glows %+v, beams %+v", glows, beams)
	}
}

func TestTheWorstUserCallsBeforeTheAPWakes(t *testing.T) {
	s := sample(1)
	early := s.Shapes(0.2)
	if call := find(early, Line, unmetInk); len(call) != 1 || call[0].At != (Point{100, 50}) || call[0].To[1] <= 0 || len(find(early, Triangle, measuringInk)) != 1 {
		t.Errorf("early in the step: %+v", early)
	}
	if rings := find(s.Shapes(0.7), Circle, measuringInk); len(rings) != 4 {
		t.Errorf("want a ring on each AP and two pulses, got %+v", rings)
	}
	still := s.Shapes(1)
	if gauges := find(still, Arc, unmetInk); find(still, Line, unmetInk)[0].To != (Point{100, 0}) || len(gauges) != 1 || gauges[0].At != (Point{100, 50}) || gauges[0].Dash != 0.4 {
		t.Errorf("at rest: %+v", still)
	}
}

func TestAnyMismatchDrawsSafely(t *testing.T) {
	s := sample(3)
	s.Layout.Outlined = []int{2}
	if frames := find(s.Shapes(1), Square, optimumInk); len(frames) != 1 || frames[0].At != (Point{200, 0}) {
		t.Errorf("frames %+v", frames)
	}
	s.Layout.APs = s.Layout.APs[:1]
	if shapes := s.Shapes(0); len(shapes) > 0 {
		t.Errorf("a layout of another network draws %+v", shapes)
	}
}

func TestSurveyedPlacesShowTheirLevels(t *testing.T) {
	s := sample(0)
	s.Layout.Origin, s.Layout.PixelsPerMetre = Point{5, 100}, 2
	s.Ground = Ground{Places: []Point{{1, 1}, {10, 20}}, Levels: []byte{0, 100}}
	shapes := s.Shapes(1)
	unheard, strongest := find(shapes, Circle, asleepInk), find(shapes, Square, "heard-4")
	if len(unheard) != 1 || unheard[0].At != (Point{7, 98}) || len(strongest) != 1 || strongest[0].At != (Point{25, 60}) {
		t.Errorf("got %+v and %+v", unheard, strongest)
	}
}

func TestADayFadesFromOneSnapshotToTheNext(t *testing.T) {
	s := sample(0)
	s.Live = &Live{Users: []Point{{0, 0}, {9, 9}}, Before: Snapshot{Active: 1, Serving: []int{0}}, Now: Snapshot{Active: 2, Serving: []int{3}}}
	for progress, want := range map[float64]string{0: "0 1 | 1", 0.5: "0 0.5 300 0.5 | 2", 1: "300 1 | 2"} {
		s.Live.Progress = progress
		shapes, got := s.Shapes(1), ""
		for _, ap := range find(shapes, Triangle, servingInk) {
			got += fmt.Sprint(ap.At[0], " ", ap.Opacity, " ")
		}
		if got += fmt.Sprint("| ", len(find(shapes, Circle, userInk))); got != want {
			t.Errorf("at %g: got %q, want %q", progress, got, want)
		}
	}
}

func TestASelectedUserShowsItsOwnBeamsAndItsDisturber(t *testing.T) {
	s := sample(2)
	s.Layout.Selected = &Selection{Kind: "users", Index: 1, Named: []int{0}}
	shapes := s.Shapes(1)
	beams, rings := find(shapes, Line, servingInk), find(shapes, Circle, unmetInk)
	if len(beams) != 1 || beams[0].To != (Point{100, 50}) || len(rings) != 1 || rings[0].At != (Point{0, 50}) {
		t.Errorf("beams %+v, rings %+v", beams, rings)
	}
}

func TestAMarkForAnotherNetworkIsNotDrawn(t *testing.T) {
	s := sample(3)
	s.Layout.Hinted, s.Layout.Outlined = []int{4, -1}, []int{3, 4}
	if frames := find(s.Shapes(1), Square, optimumInk); len(frames) != 1 || frames[0].At != s.Layout.APs[3] {
		t.Errorf("got %+v", frames)
	}
}

func TestAFineSurveysDotsLeaveItsFieldInSight(t *testing.T) {
	s := sample(0)
	s.Layout.PixelsPerMetre = 1
	for i := range 200 * 200 {
		s.Ground.Places = append(s.Ground.Places, Point{float64(i % 200), float64(i / 200)})
	}
	covered := 0.0
	for _, dot := range find(s.Shapes(1), Circle, asleepInk) {
		covered += math.Pi * dot.Radius * dot.Radius / (200 * 200)
	}
	if covered == 0 || covered > 0.1 {
		t.Errorf("the dots cover %.2f of the ground", covered)
	}
}

func TestUsersOfOnePilotLookAlike(t *testing.T) {
	looks := (&Layout{Pilots: []int{0, 1, 2, 1, 0}}).looksOf(5, nil, nil)
	if looks[0] != looks[4] || looks[1] != looks[3] || looks[0].form == looks[1].form || looks[2].ink != userInk {
		t.Errorf("got %+v", looks)
	}
}

func TestASmallCellsUsersHaveItsInk(t *testing.T) {
	s := sample(2)
	s.Layout.SmallCells = true
	s.Transition.Now.Light = &Light{[]byte{20, 80}, []byte{0, 0, 1, 100, 0, 1, 0, 100}}
	for l, ink := range groupInks[:2] {
		aps, users := find(s.Shapes(1), Triangle, ink), find(s.Shapes(1), Circle, ink)
		if len(aps) != 1 || aps[0].At != s.Layout.APs[l] || len(users) != 1 || users[0].At != s.Layout.Users[1-l] {
			t.Errorf("cell %d: %+v, %+v", l, aps, users)
		}
	}
}

func TestSVGHasEachFormWhereTheShaderHasIt(t *testing.T) {
	for want, shapes := range map[string][]Shape{
		`<path d="M0 0 3 4M1 1 2 2" stroke="var(--user)" stroke-width="2"/>`: {
			{Form: Line, To: Point{3, 4}, Radius: 1, Ink: userInk, Opacity: 1},
			{Form: Line, At: Point{1, 1}, To: Point{2, 2}, Radius: 1, Ink: userInk, Opacity: 1},
		},
		`<path d="M0 -11l9.5 16.5 -19.1 0z" fill="var(--serving)" opacity="0.5"/>`: {
			{Form: Triangle, Radius: 10, Ink: servingInk, Opacity: 0.5},
		},
		`<path d="M0 -10A10 10 0 0 1 7.1 -7.1A10 10 0 0 1 10 0" stroke="var(--unmet)" stroke-width="3" stroke-linecap="butt"/>`: {
			{Form: Arc, Radius: 10, Stroke: 3, Dash: 0.25, Ink: unmetInk, Opacity: 1},
		},
	} {
		if got := SVG(shapes); got != `<g fill="none" stroke-linecap="round">`+want+"</g>" {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}
