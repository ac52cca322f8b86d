package protocol

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/cellwake/cellwake/core/plan"
)

// NameOf returns the name of the method in a Python file: the file's, with a hyphen for whatever a name cannot have.
func NameOf(fileName string) plan.Method {
	const longest = 40
	isFirst := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
	words := strings.FieldsFunc(strings.TrimSuffix(fileName, ".py"), func(r rune) bool {
		return !isFirst(r) && !unicode.IsMark(r) && !strings.ContainsRune("-_.", r)
	})
	name := []rune(strings.TrimLeftFunc(strings.Join(words, "-"), func(r rune) bool { return !isFirst(r) }))
	return plan.Method(cmp.Or(string(name[:min(len(name), longest)]), "method"))
}
