package belief

import (
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/scenario"
)

// Instants is how many stand for the interval until the next decision, each in the middle of its part.
const Instants = 3

// Outlook is what may become of measured APs' channels before the next decision. It takes each user to walk
// on as it has since the last, into the shadowing that is measured here and remembered there.
// The zero value is ready for a day's first decision.
type Outlook struct {
	belief *Belief
	before []scenario.Node // the users at the last decision
	// ahead has the users where they should be at each instant.
	ahead [Instants]channel.Network
	links map[[2]int][]link    // by AP and instant, until the belief learns more
	built map[[2]int]*builtRow // by AP and sample
	// version counts up whenever the belief changes, which makes what was built stale.
	version, learnt int
}

// Begin turns to a decision's belief, which must have a memory.
func (o *Outlook) Begin(b *Belief) error {
	if o.belief == nil {
		o.links, o.built = map[[2]int][]link{}, map[[2]int]*builtRow{}
	}
	before, area := o.before, b.scenario.Area()
	o.belief, o.before, o.learnt = b, b.users, -1
	for instant := range o.ahead {
		s := b.scenario
		s.LocationErrorM, s.Users.List = 0, slices.Clone(b.users)
		for k := range min(len(before), len(b.users)) { // a newcomer's heading is unknown
			s.Users.List[k] = walkOn(before[k], b.users[k], (float64(instant)+0.5)/Instants, s.SpeedMS*s.IntervalS, area)
		}
		if err := o.ahead[instant].Update(s); err != nil {
			return err
		}
	}
	return nil
}

// walkOn returns a user after a share of its next stride. It may have turned at
// the area's edge during the last, which then looks too short, and will turn there again.
func walkOn(from, user scenario.Node, share, strideM float64, area scenario.Region) scenario.Node {
	const slackM = 0.01
	start := from
	for _, x := range [...]float64{from.X, 2*area.X - from.X, 2*(area.X+area.Width) - from.X} {
		for _, y := range [...]float64{from.Y, 2*area.Y - from.Y, 2*(area.Y+area.Height) - from.Y} {
			if mirrored := (scenario.Node{X: x, Y: y}); start == from && from.Distance(user) < strideM-slackM && math.Abs(mirrored.Distance(user)-strideM) < slackM {
				start = mirrored
			}
		}
	}
	along := func(from, now, low, length float64) float64 {
		next := now + share*(now-from)
		if now >= low && now <= low+length && length > 0 {
			next = low + math.Abs(math.Remainder(next-low, 2*length))
		}
		return max(-scenario.MaxCoordinateM, min(next, scenario.MaxCoordinateM))
	}
	user.X, user.Y = along(start.X, user.X, area.X, area.Width), along(start.Y, user.Y, area.Y, area.Height)
	return user
}

// Now returns an AP's row as the outlook would have it if no time had passed.
// Its error is the outlook's too, so differences from it are better than the rows themselves.
func (o *Outlook) Now(ap int) *channel.Row {
	o.refresh()
	return o.belief.build(ap, o.slot(ap, -1), o.version, o.belief.links[ap], o.belief.foretold, link.mean)
}

// Sample returns an AP's row at an instant, in one Monte Carlo sample. They come in mirrored pairs.
func (o *Outlook) Sample(ap, instant, sample int) *channel.Row {
	links, deviations := o.linksAt(ap, instant), newDeviations(ap, sample, instant+1)
	return o.belief.build(ap, o.slot(ap, sample*Instants+instant), o.version, links, o.ahead[instant].Predict, deviations.draw)
}

func (o *Outlook) refresh() {
	if b := o.belief; o.learnt != b.learnt {
		o.version, o.learnt = o.version+1, b.learnt
		clear(o.links)
	}
}

func (o *Outlook) linksAt(ap, instant int) []link {
	b, key := o.belief, [2]int{ap, instant}
	if o.refresh(); o.links[key] == nil {
		_, users := o.ahead[instant].Places()
		links := slices.Clone(b.links[ap])
		for k, user := range users {
			now := reading{b.users[k].X, b.users[k].Y, links[k].decades, links[k].offsetDB}
			r := b.memory.krige(ap, user, b.decorrelationM(), now)
			links[k].offsetDB = b.fit.levelDB + b.fit.slopeDB*links[k].decades + r.residualDB(b.fit)
			links[k].spreadDB = b.fit.spreadDB * math.Sqrt(r.open())
		}
		o.links[key] = links
	}
	return o.links[key]
}

func (o *Outlook) slot(ap, index int) *builtRow {
	key := [2]int{ap, index}
	if o.built[key] == nil {
		o.built[key] = new(builtRow)
	}
	return o.built[key]
}
