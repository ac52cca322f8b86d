package day

import (
	"math"
	"math/rand/v2"

	"github.com/cellwake/cellwake/core/scenario"
)

// The draws here are frozen, as the scenario's are: links to a day depend on them.

// Each kind of draw has a stream of its own.
const (
	streamHeading = iota + 1
	streamField
)

// draws returns uniform numbers in [0, 1) that depend on the arguments alone.
func draws(seed int64, stream, index int) func() float64 {
	const golden = 0x9e3779b97f4a7c15 // spreads neighbouring seeds over the generator's state
	source := rand.NewPCG(uint64(seed)*golden, uint64(stream<<32+index)*golden)
	return func() float64 { return float64(source.Uint64()>>11) / (1 << 53) }
}

func seedIndex(nodes []scenario.Node, i int) int {
	if nodes[i].SeedIndex != nil {
		return *nodes[i].SeedIndex
	}
	return i
}

// timeline is what happens in a day, whatever the methods do. Any moment can be computed alone.
type timeline struct {
	scenario   scenario.Scenario
	decisions  int
	aps, users []scenario.Node
	shares     []float64
	low, high  scenario.Point // the corners within which users walk
	fields     []*field
	unheardDB  float64
}

func newTimeline(s scenario.Scenario, decisions int) *timeline {
	w := &timeline{scenario: s, decisions: decisions, aps: s.Place(scenario.AP), users: s.Place(scenario.User), shares: s.Traffic.Hourly()}
	area := s.Area()
	w.low, w.high = scenario.Point{X: area.X, Y: area.Y}, scenario.Point{X: area.X + area.Width, Y: area.Y + area.Height}
	if s.Survey != nil {
		w.low, w.high, w.unheardDB = s.Survey.Places[0], s.Survey.Places[0], s.Survey.UnheardDB()
		for _, place := range s.Survey.Places {
			w.widenAreaTo(place.X, place.Y)
		}
	} else {
		for l := range w.aps {
			w.fields = append(w.fields, new(newField(draws(s.Seed, streamField, seedIndex(w.aps, l)), s.ShadowingDistanceM)))
		}
	}
	for _, user := range w.users {
		w.widenAreaTo(user.X, user.Y)
	}
	return w
}

func (w *timeline) widenAreaTo(x, y float64) {
	w.low, w.high = scenario.Point{X: min(w.low.X, x), Y: min(w.low.Y, y)}, scenario.Point{X: max(w.high.X, x), Y: max(w.high.Y, y)}
}

func (w *timeline) hour(decision int) float64 { return 24 * float64(decision) / float64(w.decisions) }

// active counts the users at a decision. Traffic runs straight from one full hour to the next.
func (w *timeline) active(decision int) int {
	hour, part := math.Modf(w.hour(decision))
	now, next := w.shares[int(hour)], w.shares[(int(hour)+1)%24]
	return max(1, int(math.Round(float64(len(w.users))*(now+float64(part*(next-now))))))
}

// walked returns a user after so many intervals, to the millimetre.
func (w *timeline) walked(k int, intervals float64) scenario.Node {
	user := w.users[k]
	metres := w.scenario.SpeedMS * w.scenario.IntervalS * intervals
	if metres == 0 {
		return user
	}
	sin, cos := math.Sincos(2 * math.Pi * draws(w.scenario.Seed, streamHeading, seedIndex(w.users, k))())
	user.X, user.Y = bounce(user.X+metres*cos, w.low.X, w.high.X), bounce(user.Y+metres*sin, w.low.Y, w.high.Y)
	return user
}

// bounce folds a straight walk between two walls.
func bounce(position, low, high float64) float64 {
	if high == low {
		return low
	}
	folded := low + math.Abs(math.Remainder(position-low, 2*(high-low)))
	return max(low, min(math.Round(folded*1000)/1000, high, scenario.MaxCoordinateM))
}

// at returns a moment with its APs, users and shadowing listed, a share of the interval after its decision.
func (w *timeline) at(decision int, after float64) scenario.Scenario {
	const widestDB = 200
	s := w.scenario
	users := make([]scenario.Node, w.active(decision))
	s.APs, s.Users, s.Survey = scenario.Nodes{List: w.aps}, scenario.Nodes{List: users}, nil
	s.ShadowingDB = make([][]float64, len(w.aps))
	for l := range w.aps {
		s.ShadowingDB[l] = make([]float64, len(users))
	}
	for k := range users {
		users[k] = w.walked(k, float64(decision)+after)
		shadowing := func(l int) float64 {
			return w.fields[l].shadowingDB(s.ShadowingStdDB, users[k].X-w.low.X, users[k].Y-w.low.Y)
		}
		if survey := w.scenario.Survey; survey != nil {
			place := survey.Nearest(users[k].X, users[k].Y)
			shadowing = func(l int) float64 {
				return max(survey.GainDB[l][place], w.unheardDB) - s.PathGainDB(w.aps[l].Distance(users[k]))
			}
		}
		for l, row := range s.ShadowingDB {
			row[k] = max(-widestDB, min(shadowing(l), widestDB))
		}
	}
	if s.Pilots > 0 {
		s.PilotIndex = w.pilotsAt(decision)
	}
	return s
}

// pilotsAt gives the pilots out at a decision. They hold until the next.
func (w *timeline) pilotsAt(decision int) []int {
	s, users := w.scenario, make([]scenario.Node, w.active(decision))
	if s.PilotIndex != nil {
		return s.PilotIndex[:len(users)]
	}
	for k := range users {
		users[k] = w.walked(k, float64(decision))
	}
	s.Users = scenario.Nodes{List: users}
	return s.UserPilots()
}

// among returns the timeline of some of the APs, each of which keeps its channels.
func (w *timeline) among(aps []int) *timeline {
	part := *w
	part.aps, part.fields = nil, nil
	if survey := w.scenario.Survey; survey != nil {
		part.scenario.Survey = &scenario.Survey{Places: survey.Places}
	}
	for _, l := range aps {
		ap := w.aps[l]
		ap.SeedIndex = new(seedIndex(w.aps, l))
		part.aps = append(part.aps, ap)
		if survey := part.scenario.Survey; survey != nil {
			survey.GainDB = append(survey.GainDB, w.scenario.Survey.GainDB[l])
		} else {
			part.fields = append(part.fields, w.fields[l])
		}
	}
	return &part
}
