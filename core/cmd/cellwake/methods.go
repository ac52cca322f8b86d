package main

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

// contest is the methods that a command runs.
type contest struct {
	methods   []plan.Method
	own       []plan.Definition
	timeLimit time.Duration
	// isDefault tells that no flag named the methods.
	isDefault bool
	// isAll tells that they were asked for as "all", which is all that can run.
	isAll bool
}

// defineContest adds the flags that choose methods: --methods if there may be several, else --method.
// It returns what reads them. exactIsTimed tells whether --time-limit also bounds the exact search.
func defineContest(flags *pflag.FlagSet, several, exactIsTimed bool) func(*invocation) (contest, error) {
	flag, usual, help := "method", []plan.Method{plan.Paper}, "the `name`: "+joined(builtinNames(), ", ")+", or a program's"
	if several {
		flag, usual, help = "methods", plan.Methods(), "the `names` with commas, or all: "+joined(builtinNames(), ", ")+", and any program's"
	}
	names := flags.String(flag, joined(usual, ","), help)
	enter := definePrograms(flags)
	limitHelp := "the `duration` that a program may take over an answer"
	if exactIsTimed {
		limitHelp += ", and after which an exact search returns its best plan"
	}
	limit := flags.String("time-limit", plan.DefaultTimeLimit.String(), limitHelp)

	return func(in *invocation) (c contest, err error) {
		if c.timeLimit, err = time.ParseDuration(*limit); err != nil || c.timeLimit <= 0 {
			return c, badInput{fmt.Errorf("--time-limit must be a duration above 0, such as 10s or 500ms, not %s", input.Quote(*limit))}
		}
		if c.own, err = enter(in, c.timeLimit); err != nil {
			return c, badInput{err}
		}
		entered := namesOf(c.own)
		switch c.isDefault = !in.given(flag); {
		case several && c.isDefault:
			c.methods = slices.Concat(usual, entered)
		case several:
			c.methods, c.isAll = parseMethods(*names, entered), *names == "all"
		case c.isDefault && len(entered) > 0:
			c.methods = entered[:1]
		default:
			c.methods = []plan.Method{plan.Method(*names)}
		}
		for _, name := range entered {
			if !slices.Contains(c.methods, name) {
				in.noteAtEnd(fmt.Sprintf("the program %s was not run: name it in --%s", name, flag))
			}
		}
		if in.given("time-limit") && len(entered) == 0 && !(exactIsTimed && slices.Contains(c.methods, plan.Optimal)) {
			in.noteAtEnd("--time-limit has no effect here: it bounds only programs, and the method optimal outside a day")
		}
		return c, nil
	}
}

func parseMethods(text string, entered []plan.Method) (methods []plan.Method) {
	for field := range strings.SplitSeq(text, ",") {
		named := []plan.Method{plan.Method(strings.TrimSpace(field))}
		if named[0] == "all" {
			named = slices.Concat(builtinNames(), entered)
		}
		for _, method := range named {
			if !slices.Contains(methods, method) {
				methods = append(methods, method)
			}
		}
	}
	return methods
}

// fitTo leaves out those of the default methods that cannot run on s, and says so.
func (c *contest) fitTo(in *invocation, s scenario.Scenario) {
	if !c.isDefault && !c.isAll {
		return
	}
	c.methods = slices.DeleteFunc(slices.Clone(c.methods), func(name plan.Method) bool {
		err := c.definition(name).Check(s)
		if err != nil {
			in.noteAtEnd(fmt.Sprintf("%s was left out: %v", name, err))
		}
		return err != nil
	})
	if len(c.methods) == 0 {
		c.methods = []plan.Method{plan.Optimal}
	}
}

// definition takes a valid name.
func (c contest) definition(name plan.Method) plan.Definition {
	d, _ := plan.Find(name, c.own...)
	return d
}

func (c contest) definitions() (all []plan.Definition) {
	for _, name := range c.methods {
		all = append(all, c.definition(name))
	}
	return all
}

func builtinNames() []plan.Method { return namesOf(plan.Builtin()) }

func namesOf(definitions []plan.Definition) (names []plan.Method) {
	for _, d := range definitions {
		names = append(names, d.Name)
	}
	return names
}

func joined(methods []plan.Method, separator string) (text string) {
	for _, method := range methods {
		text += separator + string(method)
	}
	return strings.TrimPrefix(text, separator)
}
