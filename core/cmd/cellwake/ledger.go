package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/plan"
)

// dayResult is what day --json prints.
type dayResult struct {
	day.Ledger
	Fixed *day.FixedSet `json:"fixed"`
	// With --margins: each method's bill at each of MarginsDB.
	MarginsDB []float64                  `json:"margins_db,omitempty"`
	TradeOff  map[plan.Method][]day.Bill `json:"trade_off,omitempty"`
	// Partial tells that the day was interrupted.
	Partial bool `json:"partial,omitempty"`
}

// cutShort drops what was unfinished, and a fixed set whose whole day could not be set beside a part of one.
func (l *dayResult) cutShort(c day.Config) {
	l.Partial, l.MarginsDB, l.TradeOff = true, nil, nil
	if l.Decisions < c.Decisions {
		l.Fixed = nil
	}
}

func (l dayResult) whatIsMissing(c day.Config) string {
	switch {
	case l.Decisions < c.Decisions:
		return fmt.Sprintf("it has the first %d of %d decisions", l.Decisions, c.Decisions)
	case l.Fixed == nil:
		return "the day is whole, but its fixed set and any margins are missing"
	}
	return "the day is whole, but its margins are missing"
}

func percent(part, whole float64) string {
	if whole == 0 {
		return "–"
	}
	return fmt.Sprintf("%.1f%%", 100*part/whole)
}

// outage is a dash if no instant could be checked.
func (l dayResult) outage(share float64) string {
	if l.Checked == 0 {
		return "–"
	}
	return percent(share, 1)
}

func printLedger(w io.Writer, c day.Config, methods []plan.Definition, l dayResult) error {
	s, t := c.Scenario, newTable(w)
	fmt.Fprintf(t, "A day of %d decisions, %g s apart, with %d APs and %d users in the busy hour.\n",
		c.Decisions, s.IntervalS, s.APs.Len(), s.Users.Len())
	if l.Partial {
		fmt.Fprintf(t, "Partial: %s.\n", l.whatIsMissing(c))
	}
	fmt.Fprintln(t)
	fmt.Fprint(t, "Method\tEnergy (kWh)\tOutage\tServing\tWaking\tWake-ups a day\tAbove the lower bound\tSaving against always on\tAgainst the fixed set\n")
	fixedKWh := 0.0
	if l.Fixed != nil {
		fixedKWh = l.Fixed.KWh
	}
	row := func(name, outage string, b day.Bill) {
		fmt.Fprintf(t, "%s\t%.4g\t%s\t%.4g\t%.4g\t%.0f\t%s\t%s\t%s\n", name, b.KWh, outage, b.ServingKWh, b.WakingKWh, b.WakesPerDay,
			percent(b.KWh-l.FloorKWh, l.FloorKWh), percent(l.AlwaysOnKWh-b.KWh, l.AlwaysOnKWh), percent(fixedKWh-b.KWh, fixedKWh))
	}
	row("always on", l.outage(0), day.Bill{KWh: l.AlwaysOnKWh, ServingKWh: l.AlwaysOnKWh})
	remarks := []string{
		"Outage: the share of decisions whose APs cannot meet the targets a little later, when the users have walked on.",
		fmt.Sprintf("The lower bound is the optimum with free waking. Waking an AP is assumed to cost %g s of its fixed power.", s.WakeS),
		fmt.Sprintf("A sleeping AP is assumed to draw %s. Energy and wake-ups are for %.3g hours with a decision every %g s.",
			watts(s.PowerModel().AsleepW()), 24*float64(l.Decisions)/float64(c.Decisions), s.IntervalS),
	}
	if f := l.Fixed; f != nil {
		row("fixed set", percent(f.ShortShare, 1), day.Bill{KWh: f.KWh, ServingKWh: f.KWh})
		remarks = append(remarks, "The fixed set is the cheapest found, with hindsight, that has at most 1% outage when left on all day: "+namedAPs(f.Serving)+".")
		if f.Failed > 0 {
			remarks = append(remarks, fmt.Sprintf("The fixed set misses a target at %d of the decisions themselves. "+
				"Those count as outage, and are billed as serving from every AP.", f.Failed))
		}
	}
	var afresh []plan.Method
	for _, method := range methods {
		b := l.Methods[method.Name]
		if row(string(method.Name), l.outage(b.ShortShare), b); b.Failed > 0 {
			remarks = append(remarks, fmt.Sprintf("%s failed at %d decisions, and is billed there as serving from every AP.", method.Name, b.Failed))
		}
		if method.StartsAfresh(s) {
			afresh = append(afresh, method.Name)
		}
	}
	if len(afresh) > 0 {
		remarks = append(remarks, fmt.Sprintf("Some methods start afresh at every decision (%s): --warm-start lets them go on from the APs that are awake.", joined(afresh, ", ")))
	}
	if s.MarginDB > 0 {
		remarks = append(remarks, fmt.Sprintf("Sets are chosen with a margin of %g dB.", s.MarginDB))
	}
	lowerBound := "lower bound"
	if !l.FloorProven {
		lowerBound = "lower bound (not proven)"
		remarks = append(remarks, fmt.Sprintf("Not proven: at %d decisions the lower bound is the best plan found in bounded work.", l.Unproven))
	}
	row(lowerBound, "–", day.Bill{KWh: l.FloorKWh, ServingKWh: l.FloorKWh})
	remarks = append(remarks, fmt.Sprintf("Impossible moments, at which every AP is on and a target is missed: %d of %d.", l.Impossible, l.Decisions))
	if l.Checked == 0 {
		remarks = append(remarks, "No outage is given, since even every AP misses a target at each instant checked.")
	}
	fmt.Fprintf(t, "\n%s\n", strings.Join(remarks, "\n"))
	if l.TradeOff != nil {
		printTradeOff(t, c.Methods, l)
	}
	return t.Flush()
}

func printTradeOff(t io.Writer, methods []plan.Method, l dayResult) {
	fmt.Fprint(t, "\nMethod\tMargin (dB)\tAbove the lower bound\tOutage\n")
	for _, method := range methods {
		for i, b := range l.TradeOff[method] {
			fmt.Fprintf(t, "%s\t%g\t%s\t%s\n", method, l.MarginsDB[i], percent(b.KWh-l.FloorKWh, l.FloorKWh),
				l.outage(b.ShortShare))
		}
	}
}
