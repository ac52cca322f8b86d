package service

import (
	"errors"
	"math"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
	drawn "github.com/cellwake/cellwake/wasm/internal/scene"
)

type fieldArguments struct {
	// Sending is the APs that transmit.
	Sending []int `json:"sending"`
	// User, if set, keeps that user's beams alone. Decision, if set, is a moment of the day.
	User     *int `json:"user,omitempty"`
	Decision *int `json:"decision,omitempty"`

	View    scenario.Region `json:"view"`
	Columns int             `json:"columns"`
	Rows    int             `json:"rows"`
	// AsPNG asks for a bitmap, for an SVG map, in place of the levels.
	AsPNG bool `json:"as_png,omitempty"`
}

// fieldPicture has a byte for each cell, from the south-west: 1 at LowDBm or under, 255 at HighDBm or over, and 0
// if unknown.
type fieldPicture struct {
	Levels  []byte  `json:"levels,omitempty"`
	PNG     []byte  `json:"png,omitempty"`
	LowDBm  float64 `json:"low_dbm"`
	HighDBm float64 `json:"high_dbm"`
}

// field paints the beams of some APs at their least power, or as near to the targets as they can come.
func field(c *call, a fieldArguments) (picture fieldPicture, err error) {
	const mostCells = 1 << 18
	if a.Columns < 1 || a.Rows < 1 || a.Columns > mostCells/a.Rows {
		return picture, errors.New("the field has too many cells, or none")
	}
	if a.Decision != nil {
		c.scenario = c.momentOf(*a.Decision)
	}
	err = c.onNetwork(func(network *channel.Network) error {
		r, err := plan.Closest(c.ctx, network, a.Sending)
		if err != nil {
			return err
		}
		for _, row := range r.RhoW {
			for k := range row {
				if a.User != nil && k != *a.User {
					row[k] = 0
				}
			}
		}
		f, err := network.Field(c.ctx, r.RhoW)
		if err == nil {
			grid := channel.Grid{Region: a.View, Columns: a.Columns, Rows: a.Rows}
			picture = pictureOf(f.Picture(grid), c.scenario.NoiseDownDBm)
		}
		return err
	})
	if err == nil && a.AsPNG {
		picture.Levels, picture.PNG = nil, (&drawn.Field{Columns: a.Columns, Levels: picture.Levels}).PNG()
	}
	return picture, err
}

// pictureOf starts the scale 20 dB under the noise, where the beams of a plan that misses its targets often lie.
// It depends on no plan, so more power always looks like more.
func pictureOf(dbm []float64, noiseDBm float64) fieldPicture {
	const stepDB, spanDB = 5, 80
	p := fieldPicture{Levels: make([]byte, len(dbm)), LowDBm: stepDB * (math.Round(noiseDBm/stepDB) - 4)}
	p.HighDBm = p.LowDBm + spanDB
	for cell, value := range dbm {
		if !math.IsNaN(value) {
			p.Levels[cell] = byte(max(1, min(255, 1.5+254*(value-p.LowDBm)/spanDB)))
		}
	}
	return p
}

// momentOf returns one decision of the day, with its survey if it has one.
func (c *call) momentOf(decision int) scenario.Scenario {
	s := c.day().At(max(0, min(decision, day.DefaultDecisions-1)))
	if c.scenario.Survey != nil {
		s.Survey, s.ShadowingDB = c.scenario.Survey, nil
	}
	return s
}
