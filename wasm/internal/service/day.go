package service

import (
	"context"
	"errors"
	"iter"
	"strings"
	"time"

	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/report"
	"github.com/cellwake/cellwake/core/scenario"
)

func (c *call) day() day.Config {
	return day.Config{Scenario: c.scenario, Decisions: day.DefaultDecisions, Methods: plan.Methods()}
}

// frame is a moment of the day, as the page plays it.
type frame struct {
	Users      []scenario.Point         `json:"users"`
	Impossible bool                     `json:"impossible,omitempty"`
	FloorW     float64                  `json:"floor_w"`
	Plans      map[plan.Method]planShot `json:"plans"`
	// Ledger is the day's up to and with this moment.
	Ledger day.Ledger `json:"ledger"`
	CSV    string     `json:"csv"`
}

type planShot struct {
	Serving []int `json:"serving"`
	Woken   []int `json:"woken"`
	// PowerW is with waking.
	PowerW float64 `json:"power_w"`
	Light  *light  `json:"light,omitempty"`
}

func frameOf(m day.Moment, ledger day.Ledger) (frame, error) {
	var csv strings.Builder
	err := report.Moment(&csv, m)
	f := frame{Impossible: m.Impossible, FloorW: m.FloorW, Plans: map[plan.Method]planShot{}, Ledger: ledger, CSV: csv.String()}
	for _, user := range m.Scenario.Users.List {
		f.Users = append(f.Users, scenario.Point{X: user.X, Y: user.Y})
	}
	for method, p := range m.Plans {
		shot := planShot{Serving: p.Serving, Woken: p.Woken, PowerW: p.TotalPowerW + p.WakingPowerW}
		if p.RhoW != nil {
			shot.Light = lightOf(m.Network, p.Serving, p.RhoW)
		}
		f.Plans[method] = shot
	}
	return f, err
}

// dayRun is a day that goes on only while the page asks for more.
type dayRun struct {
	scene, next int
	pull        func() (frame, error, bool)
	stop        func()
}

func newDayRun(c *call) *dayRun {
	errLeft, config := errors.New("the day was left"), c.day()
	run := &dayRun{scene: c.scene}
	run.pull, run.stop = iter.Pull2(func(yield func(frame, error) bool) {
		_, err := day.Run(context.Background(), config, func(m day.Moment, ledger day.Ledger) error {
			if !yield(frameOf(m, ledger)) {
				return errLeft
			}
			return nil
		})
		if err != nil && !errors.Is(err, errLeft) {
			yield(frame{}, err)
		}
	})
	return run
}

type dayArguments struct {
	From int `json:"from"`
}

type dayPart struct {
	Frames    []frame  `json:"frames"`
	Decisions int      `json:"decisions"`
	Notes     []string `json:"notes,omitempty"`
	// Traffic is each hour's share of the busiest.
	Traffic []float64 `json:"traffic"`
	Pricing pricing   `json:"pricing"`
}

// dayFrames returns at least one frame from the given decision on, and as many more as are quick.
func dayFrames(c *call, arguments dayArguments) (part dayPart, err error) {
	const slice = 25 * time.Millisecond
	s, config := c.service, c.day()
	s.busy.Lock()
	defer s.busy.Unlock()
	if s.day == nil || s.day.scene != c.scene || s.day.next > arguments.From {
		if s.day != nil {
			s.day.stop()
		}
		s.day = newDayRun(c)
	}
	part = dayPart{Decisions: config.Decisions, Notes: config.Notes(), Traffic: c.scenario.Traffic.Hourly()}
	for start := time.Now(); len(part.Frames) == 0 || time.Since(start) < slice && s.day.next < config.Decisions; s.day.next++ {
		if err := c.ctx.Err(); err != nil {
			return part, err
		}
		f, err, ok := s.day.pull()
		if !ok || err != nil {
			s.day = nil
			return part, errors.Join(err, errors.New("the day has ended"))
		}
		if s.day.next >= arguments.From {
			part.Frames = append(part.Frames, f)
		}
	}
	part.Pricing = pricingOf(part.Frames[len(part.Frames)-1].Ledger, c.scenario.IntervalS)
	return part, nil
}

// pricing is a ledger's decisions, with their waking priced at other intervals.
type pricing struct {
	IntervalsS []float64                 `json:"intervals_s"`
	KWh        map[plan.Method][]float64 `json:"kwh"`
	// CrossingS is where the optimum and the paper's method cost the same, if anywhere.
	CrossingS float64 `json:"crossing_s,omitempty"`
}

func pricingOf(l day.Ledger, intervalS float64) pricing {
	p := pricing{IntervalsS: []float64{2, 3, 4, 5, 7, 10, 14, 20, 30, 45, 60, 90, 150, 300}, KWh: map[plan.Method][]float64{}}
	for method, bill := range l.Methods {
		for _, other := range p.IntervalsS {
			p.KWh[method] = append(p.KWh[method], bill.At(other/intervalS))
		}
	}
	p.CrossingS = intervalS * l.Methods[plan.Optimal].BreakEven(l.Methods[plan.Paper])
	return p
}

type momentArguments struct {
	Decision int `json:"decision"`
}

// moment returns one decision of the day as a scene of its own.
func moment(c *call, arguments momentArguments) (*scene, error) {
	s := c.day().At(max(0, min(arguments.Decision, day.DefaultDecisions-1)))
	if c.scenario.Survey != nil {
		s.Survey, s.ShadowingDB = c.scenario.Survey, nil
	}
	return c.sceneOf(s, nil)
}
