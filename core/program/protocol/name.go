package protocol

import (
	"strings"

	"github.com/cellwake/cellwake/core/plan"
)

// NameOf returns the name of the method in a Python file: the file's, with a hyphen for whatever a name cannot have.
func NameOf(fileName string) plan.Method {
	const longest = 40
	words := strings.FieldsFunc(strings.TrimSuffix(fileName, ".py"), func(r rune) bool {
		return !(r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' || strings.ContainsRune("-_.", r))
	})
	name := strings.TrimLeft(strings.Join(words, "-"), "-_.")
	return plan.Method(name[:min(len(name), longest)])
}
