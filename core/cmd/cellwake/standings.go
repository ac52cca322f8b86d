package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/report"
	"github.com/cellwake/cellwake/core/sweep"
)

// printSweepRows has a first column for each key that was varied, and returns the rows of every value.
func printSweepRows(t io.Writer, keys []string, sweeps []report.Varied) (all []sweep.Row) {
	cells := func(first []string, rest string) string {
		return strings.Join(slices.Concat(first, []string{rest}), "\t")
	}
	fmt.Fprintln(t, cells(keys, "Method\tSE\tNetworks\tInfeasible\tUnproven\tAPs measured\tAPs serving\tPower (W)\tEfficiency (Mbit/J)\tWaking (W)\tGap"))
	for _, varied := range sweeps {
		for _, row := range varied.Rows {
			fmt.Fprintln(t, cells(varied.Values, rowCells(row)))
		}
		all = append(all, varied.Rows...)
	}
	fmt.Fprint(t, "\nMeans ± 95% confidence, over the networks that were neither infeasible nor unproven.\n")
	if slices.ContainsFunc(all, isPartial) {
		fmt.Fprint(t, "* This power is a mean over only some of the networks, which flatters a hard setting.\n")
	}
	fmt.Fprint(t, "Power leaves waking out. Gap: mean power above the optimum's.\n")
	fmt.Fprint(t, "Failed: networks that could be served and were not; each is billed as serving from every AP.\n")
	return all
}

func printSweep(w io.Writer, keys []string, sweeps []report.Varied) error {
	t := newTable(w)
	all, over := printSweepRows(t, keys, sweeps), "targets"
	if keys != nil {
		over = "values"
	}
	fmt.Fprintf(t, "\nOver all %s, by power with waking\tAPs measured\tAPs serving\tGap\tPower with waking (W)\tFailed\n", over)
	for _, s := range standings(all) {
		fmt.Fprintf(t, "%d. %s\t%.2f\t%.2f\t%s\t%.4g\t%d\n", s.rank, s.method, s.measured/s.rows, s.serving/s.rows, s.meanGap(), s.score(), s.failed)
	}
	if slices.ContainsFunc(all, func(row sweep.Row) bool { return row.Unproven > 0 }) {
		fmt.Fprint(t, "The optimum and the gaps leave out the unproven networks, which are the hardest: raise --time-limit.\n")
	}
	return t.Flush()
}

func isPartial(row sweep.Row) bool { return row.Drops > 0 && row.Infeasible+row.Unproven > 0 }

func rowCells(row sweep.Row) string {
	cell := func(e sweep.Estimate) string {
		switch row.Drops {
		case 0:
			return "–"
		case 1:
			return fmt.Sprintf("%.4g", e.Mean)
		}
		return fmt.Sprintf("%.4g ± %.2g", e.Mean, e.CI95)
	}
	power, gap := cell(row.TotalPowerW), "–"
	if isPartial(row) {
		power += " *"
	}
	if row.Gap != nil {
		gap = fmt.Sprintf("%.2f%% ± %.2f", 100**row.Gap, 100*row.GapCI95)
	}
	counts := fmt.Sprintf("%s\t%g\t%d\t%d\t%d", row.Method, row.TargetSE, row.Drops, row.Infeasible, row.Unproven)
	return strings.Join([]string{counts, cell(row.Measured), cell(row.Serving), power, cell(row.EnergyEfficiency), cell(row.WakingPowerW), gap}, "\t")
}

// standing is one method's means, summed over its rows.
type standing struct {
	method                                                   plan.Method
	rows, measured, serving, withWakingW, gaps, gap, gapCI95 float64
	failed, rank                                             int
}

func (s standing) score() float64 { return s.withWakingW / s.rows }

// meanGap takes the mean of the rows' intervals, which holds however they are correlated.
func (s standing) meanGap() string {
	if s.gaps == 0 {
		return "–"
	}
	return fmt.Sprintf("%.2f%% ± %.2f", 100*s.gap/s.gaps, 100*s.gapCI95/s.gaps)
}

// standings ranks the methods by their mean power with waking. An optimum that is nowhere proven
// at some value would be spared the hardest rows, so it is then not ranked.
func standings(rows []sweep.Row) (all []standing) {
	isSpared := slices.ContainsFunc(rows, func(row sweep.Row) bool { return row.Drops == 0 && row.Unproven > 0 })
	for _, row := range rows {
		if row.Drops == 0 || isSpared && row.Method == plan.Optimal {
			continue
		}
		at := slices.IndexFunc(all, func(s standing) bool { return s.method == row.Method })
		if at < 0 {
			at, all = len(all), append(all, standing{method: row.Method})
		}
		s := &all[at]
		s.rows++
		s.measured += row.Measured.Mean
		s.serving += row.Serving.Mean
		s.withWakingW += row.WithWakingW.Mean
		s.failed += row.Failed
		if row.Gap != nil {
			s.gaps, s.gap, s.gapCI95 = s.gaps+1, s.gap+*row.Gap, s.gapCI95+row.GapCI95
		}
	}
	slices.SortStableFunc(all, func(a, b standing) int { return cmp.Compare(a.score(), b.score()) })
	var scores []float64
	for _, s := range all {
		scores = append(scores, s.score())
	}
	for i, rank := range sweep.Ranks(scores) {
		all[i].rank = rank
	}
	return all
}
