package scenario

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
)

// Precoder is how an AP forms its beams from its own channel estimates.
type Precoder string

// The precoders.
const (
	// MR is the paper's: maximum ratio, with every beam of unit norm.
	MR Precoder = "mr"
	// MRMean is maximum ratio, with beams of unit norm on average.
	MRMean Precoder = "mr-mean"
	// LocalMMSE also steers each beam away from the other users.
	LocalMMSE Precoder = "l-mmse"
)

const defaultDraws = 1024

func (p Precoder) validate() error {
	if !slices.Contains([]Precoder{MR, MRMean, LocalMMSE}, p) {
		return fmt.Errorf("precoder must be %s, %s or %s, not %s", MR, MRMean, LocalMMSE, input.Quote(string(p)))
	}
	return nil
}

func readPrecoder(text string) (Precoder, error) {
	p := Precoder(strings.ToLower(strings.TrimSpace(text)))
	return p, p.validate()
}

// pilotLength is the symbols that the pilots take of each block, if they take time.
func (s Scenario) pilotLength() int { return cmp.Or(s.Pilots, s.Users.Len()) }

func (s Scenario) validateCoherence() error {
	switch length := s.pilotLength(); {
	case s.CoherenceSymbols == 0 || s.CoherenceSymbols > length:
		return nil
	case s.Pilots > 0:
		return fmt.Errorf("coherence_symbols must be 0 or above the number of pilots: %d pilots take %d symbols, which leaves none of %d for data", length, length, s.CoherenceSymbols)
	default:
		return fmt.Errorf("coherence_symbols must be 0 or above the number of users: the pilots of %d users take %d symbols, which leaves none of %d for data", length, length, s.CoherenceSymbols)
	}
}

// DataShare returns the share of the time that is left for data once the pilots are sent.
func (s Scenario) DataShare() float64 {
	if s.CoherenceSymbols == 0 {
		return 1
	}
	return 1 - float64(s.pilotLength())/float64(s.CoherenceSymbols)
}

// DataTargets returns the spectral efficiency that each user needs while data is
// sent: [Scenario.Targets] over [Scenario.DataShare]. These are what package power takes.
func (s Scenario) DataTargets() []float64 {
	const unreachable = 200 // no channel carries this, and its SINR is still a finite number
	targets, share := s.Targets(), s.DataShare()
	for k := range targets {
		targets[k] = min(targets[k]/share, unreachable)
	}
	return targets
}

// PilotNoise returns the noise on a channel estimate, over the downlink noise.
func (s Scenario) PilotNoise() float64 {
	energy := s.PilotPowerW
	if s.CoherenceSymbols > 0 {
		energy *= float64(s.pilotLength())
	}
	return math.Exp((s.NoiseUpDBm-s.NoiseDownDBm)*(math.Ln10/10)) / energy
}
