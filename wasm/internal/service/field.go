package service

import (
	"errors"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

type fieldArguments struct {
	Serving []int `json:"serving"`
	// User, if set, keeps that user's beams alone. Decision, if set, is a moment of the day.
	User     *int `json:"user,omitempty"`
	Decision *int `json:"decision,omitempty"`

	View    scenario.Region `json:"view"`
	Columns int             `json:"columns"`
	Rows    int             `json:"rows"`
	// HighDBm is the top of the scale now on show.
	HighDBm *float64 `json:"high_dbm,omitempty"`
}

// fieldPicture has a byte for each cell, from the south-west: 1 at LowDBm or under, 255 at HighDBm or over, and 0 if unknown.
type fieldPicture struct {
	Levels  []byte  `json:"levels"`
	LowDBm  float64 `json:"low_dbm"`
	HighDBm float64 `json:"high_dbm"`
}

// field paints the beams of some APs at their least power.
func field(c *call, a fieldArguments) (picture fieldPicture, err error) {
	const mostCells = 1 << 18
	if a.Columns < 1 || a.Rows < 1 || a.Columns > mostCells/a.Rows {
		return picture, errors.New("the field has too many cells, or none")
	}
	if a.Decision != nil {
		c.scenario = c.momentOf(*a.Decision)
	}
	err = c.onNetwork(func(network *channel.Network) error {
		r, err := plan.Serve(c.ctx, network, a.Serving)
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
			picture = pictureOf(f.Picture(channel.Grid{Region: a.View, Columns: a.Columns, Rows: a.Rows}), a.HighDBm, c.scenario.Survey != nil)
		}
		return err
	})
	return picture, err
}

// pictureOf tops the scale just under the strongest cells. It keeps the scale on show while that nearly fits, so that it does not flicker.
func pictureOf(dbm []float64, shownDBm *float64, isSurveyed bool) fieldPicture {
	const stepDB, patienceDB, sampleEvery, brightShare = 5, 4.5, 23, 0.005
	var sample []float64
	for cell := 0; cell < len(dbm); cell += sampleEvery {
		if !math.IsNaN(dbm[cell]) {
			sample = append(sample, dbm[cell])
		}
	}
	p, spanDB := fieldPicture{Levels: make([]byte, len(dbm))}, 30.0
	if isSurveyed { // walls take more than distance does
		spanDB = 40
	}
	if slices.Sort(sample); len(sample) == 0 || sample[len(sample)-1] <= -300 {
		return fieldPicture{}
	}
	wanted := sample[int((1-brightShare)*float64(len(sample)-1))]
	if p.HighDBm = stepDB * math.Round(wanted/stepDB); shownDBm != nil && math.Abs(wanted-*shownDBm) < patienceDB {
		p.HighDBm = *shownDBm
	}
	p.LowDBm = p.HighDBm - spanDB
	for cell, value := range dbm {
		switch level := 1.5 + 254*(value-p.LowDBm)/spanDB; {
		case level >= 255:
			p.Levels[cell] = 255
		case level >= 1:
			p.Levels[cell] = byte(level)
		case level < 1:
			p.Levels[cell] = 1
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
