package channel

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/sites/internal/array"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// Roles lists what an array can be taken for.
var Roles = []string{"gain", "covariance", "aps", "users", "cells", "b", "v", "c"}

// usualNames match a name in lower case with nothing but its letters and digits.
var usualNames = map[string]*regexp.Regexp{
	"gain":       regexp.MustCompile(`gain|beta|lsf|largescale|pathloss|^loss|^pl(db)?$|^snr|^rs(s|si|rp)(dbm)?$`),
	"covariance": regexp.MustCompile(`^r(\d*|ap|lk|all|tot)$|^cov|covariance|^corr|correlation`),
	"aps":        regexp.MustCompile(`^(aps?|bs|tx|transmitters?|accesspoints?)(pos|loc|xy|coord|$)|^(pos|loc|xy|coord)[a-z]*(aps?|bs|tx)$`),
	"users":      regexp.MustCompile(`^(ues?|users?|rx|ms|terminals?)(pos|loc|xy|coord|$)|^(pos|loc|xy|coord)[a-z]*(ues?|users?|rx)$|^ter$`),
	"cells":      regexp.MustCompile(`cell|grid|cent(er|re)`),
	"b":          regexp.MustCompile(`^b$`),
	"c":          regexp.MustCompile(`^c$`),
	"v":          regexp.MustCompile(`^v$`),
}

func plainName(a *array.Array) string {
	return strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= '0' && r <= '9' {
			return r
		}
		return -1
	}, strings.ToLower(a.Name))
}

// workspace is a file's arrays, and those that a person has named.
type workspace struct {
	all   []*array.Array
	named map[string]*array.Array
}

func newWorkspace(all []*array.Array, names map[string]string) (*workspace, error) {
	w := &workspace{all, map[string]*array.Array{}}
	for role, name := range names {
		if !slices.Contains(Roles, role) {
			return nil, fmt.Errorf("an array's role must be one of %s, not %s", strings.Join(Roles, ", "), input.Quote(role))
		}
		at := slices.IndexFunc(all, func(a *array.Array) bool { return a.Name == input.Clip(name) })
		if at < 0 {
			return nil, fmt.Errorf("it has no array %s, but %s", input.Quote(name), listed(all))
		} else if all[at].Unusable != "" {
			return nil, all[at].Load()
		} else if all[at].Len() == 0 {
			return nil, fmt.Errorf("%s is empty", all[at])
		}
		w.named[role] = all[at]
	}
	return w, nil
}

// where returns the arrays of several numbers that pass.
func (w *workspace) where(passes func(*array.Array) bool) []*array.Array {
	return slices.DeleteFunc(slices.Clone(w.all), func(a *array.Array) bool { return a.Unusable != "" || a.Len() == 0 || !passes(a) })
}

// candidates returns the array named for a role, or else those whose names suggest it.
func (w *workspace) candidates(role string) []*array.Array {
	if a := w.named[role]; a != nil {
		return []*array.Array{a}
	}
	return w.where(func(a *array.Array) bool {
		for _, other := range w.named {
			if other == a {
				return false
			}
		}
		return (a.Len() > 1 || a.IsComplex) && usualNames[role].MatchString(plainName(a))
	})
}

var countNames = map[byte][]string{
	'l': {"L", "M", "numaps", "naps"}, 'k': {"K", "numusers", "numues", "nusers"}, 's': {"nbrofsetups", "numsetups", "nsetups"},
}

// counts reports whether a variable with one of an axis's usual names gives it this length.
func (w *workspace) counts(axis byte, length int) bool {
	return len(w.where(func(a *array.Array) bool {
		isNamed := slices.Contains(countNames[axis], a.Name) || len(a.Name) > 1 && slices.Contains(countNames[axis], plainName(a))
		return isNamed && a.Len() == 1 && a.Load() == nil && a.Real(0) == float64(length)
	})) > 0
}

// hasAny reports whether an array with such a name holds anything but 0.
func (w *workspace) hasAny(names *regexp.Regexp) bool {
	return len(w.where(func(a *array.Array) bool { return names.MatchString(plainName(a)) && isAnywhereSet(a) })) > 0
}

func isAnywhereSet(a *array.Array) bool {
	if a.Load() != nil {
		return false
	}
	for i := range a.Len() {
		if a.Complex(i) != 0 {
			return true
		}
	}
	return false
}

func listed(arrays []*array.Array) string {
	var names []string
	for _, a := range arrays {
		if a.Unusable == "" {
			names = append(names, a.String())
		} else {
			names = append(names, fmt.Sprintf("%s (%s)", a.Name, a.Unusable))
		}
	}
	if names == nil {
		return "nothing"
	}
	return table.Listed(names)
}

func errSeveral(role, noun string, arrays []*array.Array) error {
	return fmt.Errorf("%s could each be the %s: choose the array for %s=NAME", listed(arrays), noun, role)
}
