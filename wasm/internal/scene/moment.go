// Package scene describes the map once, as a list of shapes. The canvas paints that
// list with ebiten, and [SVG] writes the same list for every other picture.
package scene

import "slices"

// APState is what an AP is doing.
type APState = byte

// The states. The page knows these numbers.
const (
	Asleep APState = iota
	Measuring
	Serving
	// Rested is measured, and put back to sleep.
	Rested
)

// Moment is the network once a step is done. The solver works it out, and everything else only reads it.
type Moment struct {
	// States has an APState for each AP.
	States []byte `json:"states"`
	// Rates has each user's rate in percent of its target, rounded down; none if they are unknown.
	Rates []byte `json:"rates,omitempty"`
	// Light is that of the APs that serve, in ascending order.
	Light *Light `json:"light,omitempty"`
	// Woken is the APs that this step woke: at the call of the user Caller, or of every user if AllCall.
	Woken   []int `json:"woken,omitempty"`
	Caller  *int  `json:"caller,omitempty"`
	AllCall bool  `json:"all_call,omitempty"`
	// Planned is the APs that the method has its eye on, and Tested the one that it has just tried to do without.
	Planned []int `json:"planned,omitempty"`
	Tested  *int  `json:"tested,omitempty"`
}

// Transition is one step: the moment before it, and the one after. With no states before, every AP slept.
type Transition struct {
	Before Moment `json:"before"`
	Now    Moment `json:"now"`
}

// Light is the power in a plan. Bytes keep the message short and quick to read.
type Light struct {
	// Glows has a percent for each of the plan's APs, growing with its transmit power.
	Glows []byte `json:"glows"`
	// Beams has four bytes for each: the AP (high, low), the user, and the AP's percent of that user's signal.
	Beams []byte `json:"beams"`
}

// InState returns the APs that are in a state, ascending.
func (m *Moment) InState(state APState) []int {
	aps := []int{}
	for l, s := range m.States {
		if s == state {
			aps = append(aps, l)
		}
	}
	return aps
}

func (m *Moment) stateOf(l int) APState {
	if l < len(m.States) {
		return m.States[l]
	}
	return Asleep
}

// beam is a link along which an AP sends a share of a user's signal.
type beam struct {
	ap, user int
	share    float64
}

func (light *Light) eachBeam(visit func(beam)) {
	if light == nil {
		return
	}
	for b := range slices.Chunk(light.Beams, 4) {
		visit(beam{int(b[0])<<8 | int(b[1]), int(b[2]), float64(b[3]) / 100})
	}
}
