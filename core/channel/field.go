package channel

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/scenario"
)

// Field is the mean power that a listener at each point receives from a plan's beams:
//
//	field(x) = Σ_l tr(R_l(x) Q_l)        Q_l = Σ_k ρ[l,k] E{w_lk w_lkᴴ}
//
// R_l(x) has the path loss, or a survey's gain at the nearest place, and no shadowing. This is what
// one more user at x would suffer as interference: it leaves out a beam's coherent gain at its own user.
// A field is not safe for concurrent use, with itself or with its network.
type Field struct {
	scenario  scenario.Scenario
	array     *array
	sources   []source
	unheardDB float64
	lags      []float64
	places    *placeTree
}

// source is an AP that transmits. Its pattern toward an angle is that angle's lags times folded.
type source struct {
	ap     int
	at     scenario.Node
	folded []float64
}

// FieldUnknown says why the field of a scenario cannot be known, or returns "".
func FieldUnknown(s scenario.Scenario) string {
	if given := s.Fixed(); given != "" {
		return given + " tell nothing of the space between the users"
	}
	return ""
}

// Field returns the field when AP l spends rhoW[l][k] watts on user k. It measures the APs that transmit.
func (n *Network) Field(ctx context.Context, rhoW [][]float64) (*Field, error) {
	if why := FieldUnknown(n.scenario); why != "" {
		return nil, errors.New("there is no field: " + why)
	}
	if len(rhoW) != len(n.aps) {
		return nil, errors.New("a field needs a row of powers for each AP")
	}
	if n.precoder == nil {
		n.precoder = newPrecoder(&n.scenario, false)
	}
	width := 2*n.scenario.Antennas - 1
	f := &Field{scenario: n.scenario, array: n.precoder.geometry(), unheardDB: n.unheardDB, lags: make([]float64, width)}
	if survey := n.scenario.Survey; survey != nil {
		if n.places == nil || !slices.Equal(n.places.places, survey.Places) {
			n.places = newPlaceTree(survey.Places)
		}
		f.places = n.places
	}
	for l, powers := range rhoW {
		if len(powers) != len(n.users) {
			return nil, errors.New("a field needs a power for each user")
		} else if !(kernel.Sum(powers) > 0) {
			continue
		}
		if _, err := n.MeasureContext(ctx, l); err != nil {
			return nil, err
		}
		folded := make([]float64, width)
		for k, rho := range powers {
			kernel.AddScaled(folded, rho, n.rows[l].beams[k*width:])
		}
		f.sources = append(f.sources, source{l, n.aps[l], folded})
	}
	return f, nil
}

// patternW is the power that a source radiates toward an angle, as an antenna with no gain would have to.
func (f *Field) patternW(s *source, angle float64) float64 {
	f.array.lags(f.lags, angle)
	return max(0, kernel.Dot(f.lags, s.folded))
}

// silenceDBm stands for no power at all, which JSON could not hold in dB.
const silenceDBm = -300

// DBm returns the field at a point, and no less than −300.
func (f *Field) DBm(x, y float64) float64 {
	watts, survey, place := 0.0, f.scenario.Survey, 0
	if survey != nil {
		place = f.places.nearest(x, y)
	}
	for i := range f.sources {
		s := &f.sources[i]
		gainDB := f.scenario.PathGainDB(math.Hypot(x-s.at.X, y-s.at.Y))
		if survey != nil {
			gainDB = max(survey.GainDB[s.ap][place], f.unheardDB)
		}
		watts += fromDB(gainDB) * f.patternW(s, math.Atan2(y-s.at.Y, x-s.at.X))
	}
	return max(silenceDBm, 10*math.Log10(watts)+30)
}

// Grid is equal cells over a rectangle. Its rows run north from the south edge.
type Grid struct {
	scenario.Region
	Columns, Rows int
}

// Centre returns the middle of a cell.
func (g Grid) Centre(column, row int) (x, y float64) {
	return g.X + (float64(column)+0.5)*g.Width/float64(g.Columns), g.Y + (float64(row)+0.5)*g.Height/float64(g.Rows)
}
