package plan

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/plan/internal/drop"
	"github.com/cellwake/cellwake/core/plan/internal/naive"
	"github.com/cellwake/cellwake/core/plan/internal/optimal"
	"github.com/cellwake/cellwake/core/plan/internal/paper"
	"github.com/cellwake/cellwake/core/plan/internal/predictive"
	"github.com/cellwake/cellwake/core/plan/internal/ranked"
	"github.com/cellwake/cellwake/core/plan/internal/sparse"
	"github.com/cellwake/cellwake/core/scenario"
)

// Builtin lists cellwake's own methods. The command, the sweep, the day, the plots and the page take theirs from here.
func Builtin() []Definition { return slices.Clone(builtin) }

var builtin = []Definition{
	{Name: Paper, Label: "Paper's method", New: paper.New, Needs: Places, Stateless: true,
		Description: "Wakes APs near the users that miss their targets, then puts the weakest back to sleep."},
	{Name: Optimal, Label: "Optimum", New: newOptimal, Stateless: true,
		Description: "Measures every AP, and finds the least total power by branch and bound."},
	{Name: Predictive, Label: "Predictive (cellwake)", New: predictive.New, Needs: Model,
		Description: "Predicts the sleeping APs from what it has measured, and wakes one only when the likely saving exceeds the price."},
	{Name: "drop", Label: "Drop", New: drop.New, Stateless: true,
		Description: "Starts with every AP on, and puts to sleep the one whose loss saves most, until none saves."},
	{Name: "ranked", Label: "Ranked", New: ranked.New, Stateless: true,
		Description: "Ranks the APs by the power that users receive from them, and keeps as many from the top as are needed."},
	{Name: "sparse", Label: "Sparse", New: sparse.New, Stateless: true,
		Description: "Reweights P2 until the power gathers at few APs, as in group-sparse beamforming."},
	{Name: random, Label: "Random", New: naive.NewRandom, Stateless: true,
		Description: "Wakes APs in a random order until the targets can be met, then puts each to sleep if that saves power."},
	// It is not Stateless, or a warm start would prune it.
	{Name: allOn, Label: "All on", New: naive.NewAllOn,
		Description: "Serves from every AP, at the least power."},
}

func newOptimal() Decider {
	return optimal.Search{
		Baseline: optimal.Heuristic{New: paper.New, Needs: Places},
		Quick:    []optimal.Heuristic{{New: predictive.New, Needs: Model}},
		Slow:     []optimal.Heuristic{{New: drop.New}, {New: ranked.New}, {New: sparse.New}},
	}
}

// The methods that run by default, and the mark of a set chosen by hand.
const (
	// Paper wakes APs near the users that miss their targets, then prunes.
	Paper Method = "paper"
	// Optimal measures every AP and finds the least total power.
	Optimal Method = "optimal"
	// Predictive learns the path loss from what it has measured, and wakes an AP
	// only when the likely saving exceeds the price.
	Predictive Method = "predictive"
	// Manual marks the result of [Serve]. It chooses nothing, so it is not among [Methods].
	Manual Method = "manual"
)

// The naive baselines. A method of your own may have either name, and then takes its place.
const (
	random Method = "random"
	allOn  Method = "all-on"
)

// Methods lists the methods that run by default. [Builtin] has them all.
func Methods() []Method { return []Method{Paper, Optimal, Predictive} }

// Definition is a method, with what people are told of it.
type Definition struct {
	// Name is of letters and digits in any script, "-", "_" and ".". Label, for plots, is the name if empty.
	Name               Method
	Label, Description string
	// New is called for each network and each day, perhaps from several goroutines at once.
	New func() Decider
	// Needs is what the method must know beyond the statistics that it measures.
	Needs Need
	// A Stateless method knows nothing of earlier decisions. Under the scenario's WarmStart it is
	// not asked while the APs that are awake meet the targets: they are pruned by Algorithm 2.
	Stateless bool
}

// MarshalJSON writes what people are told of the method.
func (d Definition) MarshalJSON() ([]byte, error) {
	return json.Marshal(map[string]any{"name": d.Name, "label": d.Label, "description": d.Description, "title": d.Label, "origin": "", "outline": []string{}})
}

// StartsAfresh reports whether each decision of a day on s is made as if it were the first.
func (d Definition) StartsAfresh(s scenario.Scenario) bool { return d.Stateless && !s.WarmStart }

// Check returns an error if the method cannot run on s. It names the methods that can.
func (d Definition) Check(s scenario.Scenario) error {
	lack := d.Needs.Lack(s)
	if lack == "" {
		return nil
	}
	able := slices.DeleteFunc(Builtin(), func(other Definition) bool { return other.Needs.Lack(s) != "" })
	return fmt.Errorf("method %s needs %s; %s will run", d.Name, lack, names(able, "and"))
}

// ParseMethod returns the built-in method of that name.
func ParseMethod(name string) (Method, error) {
	d, err := Find(Method(name))
	return d.Name, err
}

// Find returns the method of that name, among the built-in ones and your own.
func Find(name Method, own ...Definition) (Definition, error) {
	all := slices.Clip(builtin)
	for _, d := range own {
		if d.Name == random || d.Name == allOn {
			all = slices.DeleteFunc(slices.Clone(all), func(other Definition) bool { return other.Name == d.Name })
		}
	}
	for _, d := range own {
		if err := d.validateBeside(all); err != nil {
			return Definition{}, err
		}
		if d.Label == "" {
			d.Label = string(d.Name)
		}
		all = append(all, d)
	}
	if i := slices.IndexFunc(all, func(d Definition) bool { return d.Name == name }); i >= 0 {
		return all[i], nil
	}
	return Definition{}, fmt.Errorf("method must be %s, not %s", names(all, "or"), input.Quote(string(name)))
}

func (d Definition) validateBeside(others []Definition) error {
	const longest = 40
	isFirst := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
	isUnfit := func(r rune) bool { return !isFirst(r) && !unicode.IsMark(r) && !strings.ContainsRune("-_.", r) }
	name := string(d.Name)
	switch {
	case strings.IndexFunc(name, isFirst) != 0 || strings.ContainsFunc(name, isUnfit) || utf8.RuneCountInString(name) > longest:
		return fmt.Errorf(`a method's name must be up to %d letters and digits, with any "-", "_" or "." after the first, not %s`, longest, input.Quote(name))
	case d.Name == Manual || name == "all" || slices.ContainsFunc(others, func(other Definition) bool { return other.Name == d.Name }):
		return fmt.Errorf("the name %s is taken: give your method another", name)
	case d.New == nil:
		return fmt.Errorf("method %s has no New", name)
	}
	return nil
}

func names(methods []Definition, conjunction string) string {
	var all []string
	for _, d := range methods {
		all = append(all, string(d.Name))
	}
	return strings.Join(all[:len(all)-1], ", ") + " " + conjunction + " " + all[len(all)-1]
}
