package scene

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

var palette = Palette{Asleep: Colour{1}, Measuring: Colour{2}, Serving: Colour{3}, Glow: Colour{4}, Rested: Colour{5}, User: Colour{6}, Unmet: Colour{7}, Optimum: Colour{8}}

// Four APs and two users. AP 0 is woken at once, AP 1 by user 1, and AP 0 then sleeps.
func sample() *Scene {
	s := &Scene{Layout: Layout{APs: []Point{{0, 0}, {100, 0}, {200, 0}, {300, 0}}, Users: []Point{{0, 50}, {100, 50}}, Unit: 10, Palette: palette}}
	s.Tell(Replay{APs: 4, Users: 2,
		Steps: []Step{
			{Kind: "access", APs: []int{0}},
			{Kind: "wake", AP: 1, User: 1},
			{Kind: "feasible", APs: []int{0, 1}},
			{Kind: "sleep", AP: 0, APs: []int{1}},
		},
		Rates:  [][]byte{{100, 0}, {100, 40}, {100, 100}, {100, 100}},
		Lights: []*Light{nil, nil, {Glows: []byte{20, 80}, Beams: []byte{0, 0, 0, 30, 0, 1, 0, 70, 0, 1, 1, 100}}, {Glows: []byte{90}, Beams: []byte{0, 1, 0, 100, 0, 1, 1, 100}}},
	})
	return s
}

func find(shapes []Shape, form Form, colour Colour) []Shape {
	return slices.DeleteFunc(slices.Clone(shapes), func(s Shape) bool { return s.Form != form || s.Colour != colour })
}

func TestStatesFollowTheSteps(t *testing.T) {
	for step, want := range [][]apState{
		{measuring, asleep, asleep, asleep}, {measuring, measuring, asleep, asleep}, {serving, serving, asleep, asleep}, {rested, serving, asleep, asleep},
	} {
		if got := sample().replay.after(step).states; !slices.Equal(got, want) {
			t.Errorf("step %d: got %v, want %v", step, got, want)
		}
	}
}

func TestStatesDifferByShapeAlone(t *testing.T) {
	seen := map[string]apState{}
	for _, state := range []apState{asleep, measuring, serving, rested} {
		s, look := sample(), ""
		s.addAP(0, state, 1)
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
	shapes := sample().Shapes(2, 1)
	glows, beams := find(shapes, Glow, palette.Glow), find(shapes, Line, palette.Serving)
	if len(glows) != 2 || glows[0].Radius >= glows[1].Radius || len(beams) != 3 || beams[0].Radius >= beams[1].Radius || beams[1].To != (Point{0, 50}) {
		t.Errorf("glows %+v, beams %+v", glows, beams)
	}
}

func TestTheWorstUserCallsBeforeTheAPWakes(t *testing.T) {
	s := sample()
	early := s.Shapes(1, 0.2)
	if call := find(early, Line, palette.Unmet); len(call) != 1 || call[0].At != (Point{100, 50}) || call[0].To[1] <= 0 || len(find(early, Triangle, palette.Measuring)) != 1 {
		t.Errorf("early in the step: %+v", early)
	}
	if rings := find(s.Shapes(1, 0.7), Circle, palette.Measuring); len(rings) != 4 {
		t.Errorf("want a ring on each AP and two pulses, got %+v", rings)
	}
	still := s.Shapes(1, 1)
	if gauges := find(still, Arc, palette.Unmet); find(still, Line, palette.Unmet)[0].To != (Point{100, 0}) || len(gauges) != 1 || gauges[0].At != (Point{100, 50}) || gauges[0].Dash != 0.4 {
		t.Errorf("at rest: %+v", still)
	}
}

func TestAnyMismatchDrawsSafely(t *testing.T) {
	s := sample()
	s.Layout.Outlined = []int{2}
	if frames := find(s.Shapes(99, 1), Square, palette.Optimum); len(frames) != 1 || frames[0].At != (Point{200, 0}) {
		t.Errorf("frames %+v", frames)
	}
	s.Layout.APs = s.Layout.APs[:1]
	if shapes := s.Shapes(-1, 0); len(shapes) > 0 {
		t.Errorf("a layout of another network draws %+v", shapes)
	}
}

func TestSurveyedPlacesShowTheirLevels(t *testing.T) {
	s := sample()
	s.Layout.Origin, s.Layout.PixelsPerMetre = Point{5, 100}, 2
	s.Ground = Ground{Places: []Point{{1, 1}, {10, 20}}, Levels: []byte{0, 100}}
	shapes := s.Shapes(0, 1)
	unheard, strongest := find(shapes, Circle, palette.Asleep), find(shapes, Square, palette.Unmet)
	if len(unheard) != 1 || unheard[0].At != (Point{7, 98}) || len(strongest) != 1 || strongest[0].At != (Point{25, 60}) {
		t.Errorf("got %+v and %+v", unheard, strongest)
	}
}

func TestADayFadesFromOneSnapshotToTheNext(t *testing.T) {
	s := sample()
	s.Live = &Live{Users: []Point{{0, 0}, {9, 9}}, Before: Snapshot{Active: 1, Serving: []int{0}}, Now: Snapshot{Active: 2, Serving: []int{3}}}
	for progress, want := range map[float64]string{0: "0 1 | 1", 0.5: "0 0.5 300 0.5 | 2", 1: "300 1 | 2"} {
		s.Live.Progress = progress
		shapes, got := s.Shapes(0, 1), ""
		for _, ap := range find(shapes, Triangle, palette.Serving) {
			got += fmt.Sprint(ap.At[0], " ", ap.Opacity, " ")
		}
		if got += fmt.Sprint("| ", len(find(shapes, Circle, palette.User))); got != want {
			t.Errorf("at %g: got %q, want %q", progress, got, want)
		}
	}
}

func TestASelectedUserShowsItsOwnBeamsAndItsDisturber(t *testing.T) {
	s := sample()
	s.Layout.Selected = &Selection{Kind: "users", Index: 1, Named: []int{0}}
	shapes := s.Shapes(2, 1)
	beams, rings := find(shapes, Line, palette.Serving), find(shapes, Circle, palette.Unmet)
	if len(beams) != 1 || beams[0].To != (Point{100, 50}) || len(rings) != 1 || rings[0].At != (Point{0, 50}) {
		t.Errorf("beams %+v, rings %+v", beams, rings)
	}
}

func TestTheFieldRunsThroughItsRamp(t *testing.T) {
	f := Field{Levels: []byte{0, 1, 128, 255}}
	if got := f.Pixels([]Colour{{0, 0, 0}, {1, 0, 0}, {1, 1, 1}}); fmt.Sprint(got) != "[0 0 0 0 0 0 0 255 255 0 0 255 255 255 255 255]" {
		t.Errorf("got %v", got)
	}
}

func TestAMarkForAnotherNetworkIsNotDrawn(t *testing.T) {
	s := sample()
	s.Layout.Hinted, s.Layout.Outlined = []int{4, -1}, []int{3, 4}
	if frames := find(s.Shapes(3, 1), Square, palette.Optimum); len(frames) != 1 || frames[0].At != s.Layout.APs[3] {
		t.Errorf("got %+v", frames)
	}
}

func TestAFineSurveysDotsLeaveItsFieldInSight(t *testing.T) {
	s := sample()
	s.Layout.PixelsPerMetre = 1
	for i := range 200 * 200 {
		s.Ground.Places = append(s.Ground.Places, Point{float64(i % 200), float64(i / 200)})
	}
	covered := 0.0
	for _, dot := range find(s.Shapes(0, 1), Circle, palette.Asleep) {
		covered += math.Pi * dot.Radius * dot.Radius / (200 * 200)
	}
	if covered == 0 || covered > 0.1 {
		t.Errorf("the dots cover %.2f of the ground", covered)
	}
}
