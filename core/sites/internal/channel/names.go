package channel

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/sites/internal/array"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

var arrayRoles = []string{"gain", "covariance", "aps", "users", "cells", "b", "v", "c", "pilot_index"}

// Roles lists what a variable can be taken for.
var Roles = slices.Concat(arrayRoles, Keys())

// usualNames match a name in lower case with nothing but its letters and digits.
var usualNames = map[string]*regexp.Regexp{
	"gain":          regexp.MustCompile(`gain|beta|lsf|largescale|pathloss|^loss|^pl(db)?$|^snr|^rs(s|si|rp)(dbm)?$`),
	"covariance":    regexp.MustCompile(`^r(\d*|ap|lk|all|tot)$|^cov|covariance|^corr|correlation`),
	"aps":           regexp.MustCompile(`^(aps?|bs|tx|transmitters?|accesspoints?)(pos|loc|xy|coord|$)|^(pos|loc|xy|coord)[a-z]*(aps?|bs|tx)$`),
	"users":         regexp.MustCompile(`^(ues?|users?|rx|ms|terminals?)(pos|loc|xy|coord|$)|^(pos|loc|xy|coord)[a-z]*(ues?|users?|rx)$|^ter$`),
	"cells":         regexp.MustCompile(`cell|grid|cent(er|re)`),
	"b":             regexp.MustCompile(`^b$`),
	"c":             regexp.MustCompile(`^c$`),
	"v":             regexp.MustCompile(`^v$`),
	"plans":         regexp.MustCompile(`.totalpowerw$`),
	"distances":     regexp.MustCompile(`^dist`),
	"wrapping":      regexp.MustCompile(`wrap`),
	"line of sight": regexp.MustCompile(`rician|ricean|^kappa|kfactor|^hmean|^hbar|^hlos|problos`),
	"pilots":        regexp.MustCompile(`^pilots?(ind|idx|assign|alloc|ids?$|$)`),
	"sequences":     regexp.MustCompile(`^phii|^phi(cf)?$|^pilots?(seq|matrix)`),
}

func plainName(a *array.Array) string {
	isMark := func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') }
	return strings.Join(strings.FieldsFunc(strings.ToLower(a.Name), isMark), "")
}

// find returns the variable of a name, or nil.
func (f *File) find(name string) *array.Array {
	if at := slices.IndexFunc(f.Arrays, func(a *array.Array) bool { return a.Name == name }); at >= 0 {
		return f.Arrays[at]
	}
	return nil
}

// assign takes the variables that a person has named, by their roles.
func (f *File) assign(names map[string]string) error {
	f.named = map[string]*array.Array{}
	for _, role := range slices.Sorted(maps.Keys(names)) {
		switch a := f.find(input.Clip(names[role])); {
		case !slices.Contains(Roles, role):
			return fmt.Errorf("an array's role must be one of %s or a setting's key, not %s: did you mean %s?",
				strings.Join(arrayRoles, ", "), input.Quote(role), input.Nearest(role, Roles))
		case a == nil:
			return fmt.Errorf("it has no array %s, but %s", input.Quote(names[role]), listed(f.Arrays))
		case a.Unusable != "" && (role != "precoder" || a.Word() == ""):
			return a.Load()
		case a.Len() == 0:
			return fmt.Errorf("%s is empty", a)
		default:
			f.named[role] = a
		}
	}
	return nil
}

func (f *File) isAssigned(a *array.Array) bool {
	return slices.Contains(slices.Collect(maps.Values(f.named)), a)
}

// took reports whether an array has one of the roles.
func (f *File) took(a *array.Array) bool {
	return slices.ContainsFunc(Roles, func(role string) bool { return f.Taken[role] == a.Name })
}

// where returns the arrays of numbers that pass.
func (f *File) where(passes func(*array.Array) bool) []*array.Array {
	return slices.DeleteFunc(slices.Clone(f.Arrays), func(a *array.Array) bool { return a.Unusable != "" || a.Len() == 0 || !passes(a) })
}

// candidates returns the array named for a role, or else those whose names suggest it.
func (f *File) candidates(role string) []*array.Array {
	if a := f.named[role]; a != nil {
		return []*array.Array{a}
	}
	return slices.DeleteFunc(f.like(role), func(a *array.Array) bool { return a.Len() == 1 && !a.IsComplex })
}

// like returns the arrays with a usual name for something, unless a person has said what they are.
func (f *File) like(kind string) []*array.Array {
	return f.where(func(a *array.Array) bool { return usualNames[kind].MatchString(plainName(a)) && !f.isAssigned(a) })
}

var countNames = map[byte][]string{
	'l': {"L", "M", "numaps", "naps"}, 'k': {"K", "numusers", "numues", "nusers"}, 's': {"nbrofsetups", "numsetups", "nsetups"},
}

// counts reports whether a variable with one of an axis's usual names gives it this length.
func (f *File) counts(axis byte, length int) bool {
	return len(f.where(func(a *array.Array) bool {
		isNamed := slices.Contains(countNames[axis], a.Name) || len(a.Name) > 1 && slices.Contains(countNames[axis], plainName(a))
		return isNamed && !f.isAssigned(a) && a.Len() == 1 && a.Load() == nil && a.Real(0) == float64(length)
	})) > 0
}

func isAnywhereSet(a *array.Array) bool { return a.Has(func(z complex128) bool { return z != 0 }) }

func listed(arrays []*array.Array) string {
	var names []string
	for _, a := range arrays {
		names = append(names, a.String())
	}
	return cmp.Or(table.Listed(names), "nothing")
}

func errSeveral(role, noun string, arrays []*array.Array) error {
	return fmt.Errorf("%s could each be the %s: choose the array for %s=NAME", listed(arrays), noun, role)
}
