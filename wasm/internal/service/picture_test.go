package service

import (
	"bytes"
	"fmt"
	"image/color"
	"image/png"
	"slices"
	"strings"
	"testing"

	drawn "github.com/cellwake/cellwake/wasm/internal/scene"
)

func TestEachAPsStateFollowsTheSteps(t *testing.T) {
	a := ask[answer](t, New(), "solve", "target_se=2&seed=3437", `{"method": "paper"}`)
	var got []string
	for _, after := range a.After {
		m := after.Moment
		got = append(got, fmt.Sprint(len(m.InState(drawn.Measuring)), len(m.InState(drawn.Serving)), len(m.InState(drawn.Rested))))
	}
	if want := []string{"4 0 0", "5 0 0", "6 0 0", "0 6 0", "0 5 1", "0 5 1", "0 5 1"}; !slices.Equal(got, want) {
		t.Errorf("measuring, serving and rested are %q, want %q", got, want)
	}
	wake, after := a.Result.Steps[1], a.After[1]
	if *after.Moment.Caller != *wake.User || after.Moment.Woken[0] != *wake.AP || slices.Contains(after.Heard, *wake.AP) {
		t.Errorf("the first call is %+v", after)
	}
}

func fieldOf(t *testing.T, scene, more string) fieldPicture {
	const grid = `"view": {"x": 0, "y": 0, "width": 500, "height": 500}, "columns": 20, "rows": 10`
	return ask[fieldPicture](t, New(), "field", scene, `{"sending": [0, 1, 2, 3, 4, 5], `+grid+more+`}`)
}

func TestMorePowerLooksLikeMoreOnOneScale(t *testing.T) {
	var last fieldPicture
	for i, target := range []float64{0.1, 0.5, 1, 9} { // no user reaches the last
		p := fieldOf(t, fmt.Sprint("target_se=", target), "")
		if i > 0 && (p.LowDBm != last.LowDBm || p.HighDBm != last.HighDBm || slices.Max(p.Levels) <= slices.Max(last.Levels)) {
			t.Errorf("at %g the field peaks at %d up to %g dBm, after %d up to %g",
				target, slices.Max(p.Levels), p.HighDBm, slices.Max(last.Levels), last.HighDBm)
		}
		last = p
	}
}

func TestTheBitmapIsTheFieldNorthUp(t *testing.T) {
	levels := fieldOf(t, "target_se=1", "").Levels
	bitmap, err := png.Decode(bytes.NewReader(fieldOf(t, "target_se=1", `, "as_png": true`).PNG))
	if err != nil {
		t.Fatal(err)
	}
	colours := drawn.FieldColours()
	for cell, level := range levels {
		c := colours[level]
		if got := bitmap.At(cell%20, 9-cell/20); got != (color.NRGBA{c[0], c[1], c[2], c[3]}) {
			t.Fatalf("cell %d is %v, want %v", cell, got, c)
		}
	}
}

func TestAPuzzleAtAnImpossibleTargetSaysSo(t *testing.T) {
	request := Request{Operation: "puzzle", Scene: "target_se=9&aps=4&users=5", Body: []byte("{}")}
	if _, err := New().Accept(t.Context(), request)(); err == nil || !strings.Contains(err.Error(), "impossible") {
		t.Errorf("got %v", err)
	}
}
