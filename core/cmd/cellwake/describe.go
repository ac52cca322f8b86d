package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

func newTable(w io.Writer) *tabwriter.Writer { return tabwriter.NewWriter(w, 0, 0, 2, ' ', 0) }

// printResult writes a result for people: its figures, steps, APs and users.
func printResult(w io.Writer, s scenario.Scenario, r plan.Result) error {
	t := newTable(w)
	missed := "short: the method gave up or missed a target, so it is billed as serving from every AP"
	if r.Method == plan.Manual {
		missed = "short: these APs miss some targets, and serve the other users"
	}
	impossible := "infeasible: even every AP together cannot meet the targets (see cellwake maxmin)"
	if r.ChoiceUnproven {
		impossible = "infeasible: no plan was found, even with every AP on"
	}
	fmt.Fprintf(t, "Method\t%s\nStatus\t%s\n", r.Method, map[plan.Status]string{
		plan.OK:         "ok: every target is met",
		plan.TimeLimit:  "time_limit: every target is met, but the plan is not proven best",
		plan.Short:      missed,
		plan.Infeasible: impossible,
	}[r.Status])
	if r.ChoiceUnproven {
		fmt.Fprint(t, "Not proven\tthe search for each user's AP was cut short, so a better choice may exist\n")
	}
	fmt.Fprintf(t, "APs measured\t%d of %d\n", len(r.Measured), s.APs.Len())
	if len(r.ShortUsers) > 0 {
		fmt.Fprintf(t, "Users that miss their targets\t%s\n", indices(r.ShortUsers))
	}
	if r.Status != plan.Infeasible {
		fmt.Fprintf(t, "APs serving\t%d of %d\n", len(r.Serving), s.APs.Len())
		fmt.Fprintf(t, "Total power\t%s = %s\n", watts(r.TotalPowerW), partsOf(r))
		fmt.Fprintf(t, "With waking\t%s, of which %s for waking (%g s of fixed power an AP, every %g s)\n", watts(r.TotalPowerW+r.WakingPowerW), watts(r.WakingPowerW), s.WakeS, s.IntervalS)
		if r.LowerBoundW > 0 {
			fmt.Fprintf(t, "Lower bound\t%s\n", watts(r.LowerBoundW))
		}
		fmt.Fprintf(t, "Energy efficiency\t%.4g Mbit/J\n", r.EnergyEfficiency)
	}
	fmt.Fprintf(t, "Time\t%.2f ms statistics + %.2f ms solve\n\nStep\tWhat happened\n", 1e3*r.Seconds.Statistics, 1e3*r.Seconds.Solve)
	for i, step := range r.Steps {
		fmt.Fprintf(t, "%d\t%s\n", i+1, describe(step))
	}
	if r.Status != plan.Infeasible {
		printNodes(t, s, r)
	}
	return t.Flush()
}

// partsOf leaves out the parts of the bill that are not charged.
func partsOf(r plan.Result) string {
	text := watts(r.FixedPowerW) + " fixed + " + watts(r.AmplifierPowerW) + " amplifiers"
	for _, part := range []struct {
		powerW float64
		name   string
	}{{r.SleepingPowerW, "sleeping APs"}, {r.FronthaulPowerW, "fronthaul"}, {r.CentralPowerW, "central unit"}} {
		if part.powerW > 0 {
			text += " + " + watts(part.powerW) + " " + part.name
		}
	}
	return text
}

func printNodes(t io.Writer, s scenario.Scenario, r plan.Result) {
	place := func(index int, n scenario.Node) string {
		name := strings.TrimSpace(fmt.Sprint(index, " ", input.Clip(n.Name)))
		if !s.HasPlaces() {
			return name + "\t–\t–"
		}
		return fmt.Sprintf("%s\t%.1f\t%.1f", name, n.X, n.Y)
	}
	aps, received := s.Place(scenario.AP), make([]float64, s.Users.Len())
	fmt.Fprint(t, "\nServing AP\tx (m)\ty (m)\tTransmits\n")
	for _, l := range r.Serving {
		kernel.AddScaled(received, 1, r.RhoW[l])
		fmt.Fprintf(t, "%s\t%s\n", place(l, aps[l]), watts(kernel.Sum(r.RhoW[l])))
	}
	fmt.Fprint(t, "\nUser\tx (m)\ty (m)\tTarget SE\tAchieved SE\tPower spent on it")
	if s.Pilots > 0 {
		fmt.Fprint(t, "\tPilot")
	}
	if s.SmallCells {
		fmt.Fprint(t, "\tIts AP")
	}
	fmt.Fprintln(t)
	targets := s.Targets()
	for k, user := range s.Place(scenario.User) {
		fmt.Fprintf(t, "%s\t%.4g\t%.4g\t%s", place(k, user), targets[k], r.AchievedSE[k], watts(received[k]))
		if s.Pilots > 0 {
			fmt.Fprintf(t, "\t%d", r.PilotIndex[k])
		}
		if ap := slices.IndexFunc(r.RhoW, func(row []float64) bool { return row[k] > 0 }); s.SmallCells && ap >= 0 {
			fmt.Fprintf(t, "\t%d", ap)
		}
		fmt.Fprintln(t)
	}
}

func describe(step plan.Step) string {
	switch step.Kind {
	case plan.StepAccess:
		return "wake each user's nearest AP: " + indices(step.APs)
	case plan.StepWake:
		return fmt.Sprintf("user %d has the largest slack, %.3g: wake AP %d, %.0f m away", *step.User, step.Slacks[*step.User], *step.AP, *step.DistanceM)
	case plan.StepFeasible:
		return "every target can be met, at " + watts(step.TotalPowerW)
	case plan.StepSleep:
		if step.Reason == "random" {
			return fmt.Sprintf("AP %d can be spared, and sleeps: %s", *step.AP, watts(step.TotalPowerW))
		}
		return fmt.Sprintf("AP %d is the least useful, and sleeps: %s", *step.AP, watts(step.TotalPowerW))
	case plan.StepKeep:
		if step.TotalPowerW > 0 {
			return fmt.Sprintf("AP %d transmits least, but stays: without it the total is %s", *step.AP, watts(step.TotalPowerW))
		}
		return fmt.Sprintf("AP %d transmits least, but stays: the targets need it", *step.AP)
	case plan.StepPredict:
		return fmt.Sprintf("%splan on APs %s, expecting %s%s", learnt(step.Law), indices(step.APs), watts(step.TotalPowerW), weighed(step.Odds))
	case plan.StepStop:
		return learnt(step.Law) + "wake no more: " + map[string]string{
			"all": "every AP is measured", "no_better": "no sleeping AP promises a saving", "settled": "the awake APs serve well, and little has changed",
			"not_worth": "APs " + indices(step.APs) + " are the best candidate" + weighed(step.Odds),
		}[step.Reason]
	case plan.StepRank:
		return "rank the APs, best first: " + strings.Trim(fmt.Sprint(step.APs), "[]")
	case plan.StepTry:
		if step.Reason != "" {
			return fmt.Sprintf("with %s, users miss a target", namedAPs(step.APs))
		}
		return fmt.Sprintf("with %s, every target is met, at %s", namedAPs(step.APs), watts(step.TotalPowerW))
	case plan.StepShort:
		if step.Reason != "" {
			return "the method has no plan, so every AP serves, at " + watts(step.TotalPowerW)
		}
		return fmt.Sprintf("these APs miss a target: the largest slack is %.3g", slices.Max(step.Slacks))
	case plan.StepMeasure:
		if step.Reason == "random" {
			return "wake " + namedAPs(step.APs) + ", chosen at random"
		}
		return "measure " + namedAPs(step.APs)
	case plan.StepInfeasible:
		return fmt.Sprintf("even with every AP on, the largest slack is %.3g", slices.Max(step.Slacks))
	}
	return "serve from APs " + indices(step.APs)
}

func learnt(law *plan.Law) string {
	if law == nil {
		return ""
	}
	return fmt.Sprintf("with a path loss exponent of %.1f and a spread of %.0f dB, ", law.PathLossExponent, law.SpreadDB)
}

func weighed(odds *plan.Odds) string {
	if odds == nil {
		return ""
	}
	return fmt.Sprintf(" (likely saving %s, price of waking %s)", watts(odds.SavingW), watts(odds.PriceW))
}

func namedAPs(aps []int) string {
	if len(aps) == 1 {
		return "AP " + indices(aps)
	}
	return "APs " + indices(aps)
}

// indices lists ascending indices, with long runs as ranges.
func indices(values []int) string {
	var parts []string
	for i := 0; i < len(values); i++ {
		part, end := strconv.Itoa(values[i]), i
		for end+1 < len(values) && values[end+1] == values[end]+1 {
			end++
		}
		if end-i >= 3 {
			part, i = fmt.Sprintf("%d–%d", values[i], values[end]), end
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ", ")
}

func watts(value float64) string {
	switch {
	case value == 0 || value >= 1:
		return fmt.Sprintf("%.6g W", value)
	case value >= 1e-3:
		return fmt.Sprintf("%.4g mW", value*1e3)
	}
	return fmt.Sprintf("%.4g µW", value*1e6)
}
