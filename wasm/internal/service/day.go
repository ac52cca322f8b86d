package service

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"strings"
	"time"

	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/report"
	"github.com/cellwake/cellwake/core/scenario"
)

func (c *call) day(methods ...plan.Method) day.Config {
	return day.Config{Scenario: c.scenario, Decisions: day.DefaultDecisions, Methods: methods}
}

// daySetting is what the page must know to share a day out among its workers.
type daySetting struct {
	Decisions int      `json:"decisions"`
	Notes     []string `json:"notes,omitempty"`
	// Traffic is each hour's share of the busiest.
	Traffic   []float64 `json:"traffic"`
	MarginsDB []float64 `json:"margins_db"`
	// Afresh lists the methods that do not go on from the APs that are awake.
	Afresh []plan.Method `json:"afresh"`
	// Intervals is how many of a real day's each decision stands for.
	Intervals float64 `json:"intervals"`
}

func describeDay(c *call, _ nothing) (daySetting, error) {
	config := c.day()
	setting := daySetting{config.Decisions, config.Notes(), c.scenario.Traffic.Hourly(), day.MarginsDB(), []plan.Method{}, config.IntervalsPerDecision()}
	for _, method := range plan.Builtin() {
		if method.StartsAfresh(c.scenario) {
			setting.Afresh = append(setting.Afresh, method.Name)
		}
	}
	return setting, config.Validate()
}

// dayJob is a part of a day that one worker takes from its start to its end.
type dayJob struct {
	Methods    []plan.Method `json:"methods"`
	From       int           `json:"from"`
	To         int           `json:"to"`
	LowerBound bool          `json:"lower_bound,omitempty"`
	// A job with a margin of its own is for its bill alone, and gets nothing to draw.
	MarginDB *float64 `json:"margin_db,omitempty"`
	// Run tells apart the days of the visitor's method, whose code may have changed.
	Run int `json:"run,omitempty"`
}

// frame is a job's share of one moment.
type frame struct {
	// Users has x and y in turn.
	Users           []float64                `json:"users,omitempty"`
	Impossible      bool                     `json:"impossible,omitempty"`
	ImpossibleLater bool                     `json:"impossible_later,omitempty"`
	LowerBound      *lowerBound              `json:"lower_bound,omitempty"`
	Plans           map[plan.Method]planShot `json:"plans"`
}

type lowerBound struct {
	PowerW    float64 `json:"power_w"`
	AlwaysOnW float64 `json:"always_on_w"`
	Unproven  bool    `json:"unproven,omitempty"`
}

type planShot struct {
	Status     plan.Status `json:"status"`
	Measured   int         `json:"measured"`
	Serving    []int       `json:"serving"`
	Woken      []int       `json:"woken"`
	PowerW     float64     `json:"power_w"`
	WakingW    float64     `json:"waking_w"`
	Outage     bool        `json:"outage,omitempty"`
	ShortUsers []int       `json:"short_users,omitempty"`
	Light      *light      `json:"light,omitempty"`
}

func (j dayJob) frameOf(m day.Moment) frame {
	f, isDrawn := frame{Impossible: m.Impossible, ImpossibleLater: m.ImpossibleLater, Plans: map[plan.Method]planShot{}}, j.MarginDB == nil
	if j.LowerBound {
		f.LowerBound = &lowerBound{m.FloorW, m.AlwaysOnW, !m.FloorProven}
	}
	for _, user := range m.Scenario.Users.List {
		if isDrawn {
			f.Users = append(f.Users, user.X, user.Y)
		}
	}
	for method, p := range m.Plans {
		shot := planShot{p.Status, len(p.Measured), p.Serving, p.Woken, p.TotalPowerW, p.WakingPowerW, p.ShortLater, p.ShortUsers, nil}
		if isDrawn && p.RhoW != nil {
			shot.Light = lightOf(m.Network, p.Serving, p.RhoW)
		}
		f.Plans[method] = shot
	}
	return f
}

// dayRun is a job that goes on only while the page asks for more.
type dayRun struct {
	key  string
	next int
	pull func() (day.Moment, error, bool)
	stop func()
	// asker is the context of the request now pulling, through which messages get in meanwhile.
	asker *borrowed
}

type borrowed struct{ context.Context }

type dayArguments struct {
	Job dayJob `json:"job"`
	// Next is the first decision wanted.
	Next int `json:"next"`
	// Script is the visitor's method through the whole day, if the job has it.
	Script []recordedDecision `json:"script,omitempty"`
}

// runOf returns the job at the decision wanted, or before it if it must start again.
func (s *Service) runOf(c *call, a dayArguments) *dayRun {
	job, config := a.Job, c.day(a.Job.Methods...)
	if job.MarginDB != nil {
		config.Scenario.MarginDB = *job.MarginDB
	}
	key := fmt.Sprint(c.scene, job.Methods, job.From, job.To, job.LowerBound, job.Run, config.Scenario.MarginDB)
	if s.day == nil || s.day.key != key || s.day.next > a.Next {
		s.endDay()
		config.Own = c.ownMethod(a.Script)
		s.day = &dayRun{key: key, next: job.From, asker: new(borrowed)}
		s.day.pull, s.day.stop = iter.Pull2(config.Moments(s.day.asker, day.Part{From: job.From, To: job.To, Floor: job.LowerBound}))
	}
	s.day.asker.Context = c.ctx
	return s.day
}

func (s *Service) endDay() {
	if s.day != nil {
		s.day.stop()
		s.day = nil
	}
}

// dayFrames returns at least one frame from the decision wanted on, and as many more as are quick.
func dayFrames(c *call, a dayArguments) (frames []frame, err error) {
	const slice = 40 * time.Millisecond
	c.service.busy.Lock()
	defer c.service.busy.Unlock()
	run := c.service.runOf(c, a)
	for start := time.Now(); len(frames) == 0 || time.Since(start) < slice && run.next < a.Job.To; run.next++ {
		m, err, ok := run.pull()
		if !ok {
			err = errors.New("the day has ended")
		}
		if err != nil {
			c.service.endDay()
			return nil, err
		}
		if run.next >= a.Next {
			frames = append(frames, a.Job.frameOf(m))
		}
	}
	return frames, nil
}

// fixedDay is the best fixed set, if there is one, with its power at each decision.
type fixedDay struct {
	Set     *day.FixedSet `json:"set"`
	PowersW []float64     `json:"powers_w"`
}

func fixedSet(c *call, _ nothing) (fixed fixedDay, err error) {
	config := c.day()
	fixed.PowersW = make([]float64, config.Decisions)
	fixed.Set, err = day.BestFixedSet(c.ctx, config, func(decision int, powerW float64) { fixed.PowersW[decision] = powerW })
	return fixed, err
}

type dayTableArguments struct {
	Frames []frame `json:"frames"`
}

// dayTable writes a whole day's frames as CSV, which only counts users and measured APs.
func dayTable(_ *call, a dayTableArguments) (string, error) {
	var csv strings.Builder
	for d, f := range a.Frames {
		if f.LowerBound == nil {
			return "", errors.New("the day is not whole")
		}
		m := day.Moment{
			Decision: d, Hour: 24 * float64(d) / float64(len(a.Frames)), Scenario: scenario.Scenario{Users: scenario.Nodes{Count: len(f.Users) / 2}},
			AlwaysOnW: f.LowerBound.AlwaysOnW, FloorW: f.LowerBound.PowerW, FloorProven: !f.LowerBound.Unproven, Plans: map[plan.Method]day.Plan{},
		}
		for method, p := range f.Plans {
			m.Plans[method] = day.Plan{
				Status: p.Status, Measured: make([]int, p.Measured), Serving: p.Serving, Woken: p.Woken, TotalPowerW: p.PowerW, WakingPowerW: p.WakingW, ShortLater: p.Outage,
			}
		}
		if err := report.Moment(&csv, m); err != nil {
			return "", err
		}
	}
	return csv.String(), nil
}

type momentArguments struct {
	Decision int `json:"decision"`
}

// moment returns one decision of the day as a scene of its own.
func moment(c *call, arguments momentArguments) (*scene, error) {
	return c.sceneOf(c.momentOf(arguments.Decision), nil)
}
