package plan

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
)

// Builtin lists cellwake's own methods. The command, the sweep, the day, the plots and the page take theirs from here.
func Builtin() []Definition {
	return []Definition{
		paper(),
		optimal(),
		predictive(),
		drop(),
		ranked(),
		sparse(),
	}
}

// Method is the name of a way to choose APs.
type Method string

// The methods that run by default, and the mark of a set chosen by hand.
const (
	// Paper wakes APs near the users that fall short, then prunes.
	Paper Method = "paper"
	// Optimal measures every AP and finds the least total power.
	Optimal Method = "optimal"
	// Predictive learns the path loss from what it has measured, and wakes an AP
	// only when the likely saving exceeds the price.
	Predictive Method = "predictive"
	// Manual marks the result of [Serve]. It chooses nothing, so it is not among [Methods].
	Manual Method = "manual"
)

// Methods lists the methods that run by default. [Builtin] has them all.
func Methods() []Method { return []Method{Paper, Optimal, Predictive} }

// Decider is a method at work.
type Decider interface {
	// Decide returns the APs that are to serve, or none to give up. In a day one
	// Decider makes every decision in turn, so it may keep what it learns.
	Decide(*Probe) (serving []int, err error)
}

// Definition is a method, with what people are told of it.
type Definition struct {
	// Name is of letters, digits, "-", "_" and ".". Label, for plots, is the name if empty.
	Name               Method
	Label, Description string
	// New is called for each network and each day, perhaps from several goroutines at once.
	New func() Decider

	traits
}

// traits is what only built-in methods declare.
type traits struct {
	// The page's short name for the method, the words under it, and its lines under "How it works".
	title, origin string
	outline       []line

	needs need
	// A stateless method knows nothing of earlier decisions, unless it is given a warm start.
	stateless bool
}

// line is part of an algorithm, and the steps that carry it out.
type line struct {
	Text  string     `json:"text"`
	Steps []StepKind `json:"steps"`
}

func says(text string, steps ...StepKind) line { return line{text, steps} }

// need is what a method must know beyond the statistics that it measures.
type need int

const (
	needsPlaces need = iota + 1
	needsModel
)

// lack names what is needed and not there, or returns "".
func (n need) lack(hasModel, hasPlaces bool) string {
	switch {
	case n == needsModel && !hasModel:
		return "the channel model, which statistics replace"
	case n == needsPlaces && !hasPlaces:
		return "places, which statistics do not give unless aps and users list them"
	}
	return ""
}

// decideFunc is a method that keeps nothing.
type decideFunc func(*Probe) ([]int, error)

func (f decideFunc) Decide(p *Probe) ([]int, error) { return f(p) }
func (f decideFunc) new() Decider                   { return f }

// MarshalJSON writes what people are told of the method.
func (d Definition) MarshalJSON() ([]byte, error) {
	return json.Marshal(map[string]any{
		"name": d.Name, "label": d.Label, "description": d.Description, "title": d.title, "origin": d.origin, "outline": d.outline,
	})
}

// StartsAfresh reports whether each decision of a day on s is made as if it were the first.
func (d Definition) StartsAfresh(s scenario.Scenario) bool { return d.stateless && !s.WarmStart }

// Check returns an error if the method cannot run on s. It names the methods that can.
func (d Definition) Check(s scenario.Scenario) error {
	lack := func(d Definition) string { return d.needs.lack(s.Statistics == nil, s.HasPlaces()) }
	if lack(d) == "" {
		return nil
	}
	able := slices.DeleteFunc(Builtin(), func(other Definition) bool { return lack(other) != "" })
	return fmt.Errorf("method %s needs %s; %s will run", d.Name, lack(d), names(able, "and"))
}

// ParseMethod returns the built-in method of that name.
func ParseMethod(name string) (Method, error) {
	d, err := Find(Method(name))
	return d.Name, err
}

// Find returns the method of that name, among the built-in ones and your own.
func Find(name Method, own ...Definition) (Definition, error) {
	all := Builtin()
	for _, d := range own {
		if err := d.validateBeside(all); err != nil {
			return Definition{}, err
		}
		if d.Label == "" {
			d.Label = string(d.Name)
		}
		d.traits = traits{}
		all = append(all, d)
	}
	if i := slices.IndexFunc(all, func(d Definition) bool { return d.Name == name }); i >= 0 {
		return all[i], nil
	}
	return Definition{}, fmt.Errorf("method must be %s, not %s", names(all, "or"), input.Quote(string(name)))
}

func (d Definition) validateBeside(others []Definition) error {
	const longest, letters = 40, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
	name := string(d.Name)
	switch {
	case strings.IndexAny(name, letters) != 0 || strings.Trim(name, letters+"-_.") != "" || len(name) > longest:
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
