package program

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/program/protocol"
)

//go:embed cellwake.py
var module string

// bootstrap is plain enough for any Python to say that it is too old. It takes the
// working directory off the path, where a student's json.py would replace the real one.
const bootstrap = `import sys
sys.path[:] = [p for p in sys.path if p]
if sys.version_info < (3, 9):
    print('{"error": "it needs Python 3.9 or later, not %d.%d: set CELLWAKE_PYTHON to a newer one"}' % sys.version_info[:2])
    sys.exit()
import os
runner = sys.modules["cellwake_runner"] = type(sys)("cellwake_runner")
exec(compile(os.environ.pop("CELLWAKE_MODULE"), "<cellwake>", "exec"), vars(runner))
runner.main(sys.argv[1])`

// poolFiles let a worker of a process pool import the method's functions and the types of net, where Python does not fork.
var poolFiles = map[string]string{
	"cellwake_runner.py": module,
	"cellwake_method.py": `import os
from cellwake_runner import decode as _decode
__file__ = os.environ["CELLWAKE_METHOD"]
with open(__file__, "rb") as _file:
    exec(compile(_decode(_file.read()), __file__, "exec"))
`,
}

// takesSafePath remembers, by interpreter, whether it has the option -P of Python 3.11.
var takesSafePath sync.Map

// safePath keeps the working directory off the path of a pool's workers too, since they inherit the option.
func safePath(interpreter string) []string {
	takes, isKnown := takesSafePath.Load(interpreter)
	if !isKnown {
		takes = exec.Command(interpreter, "-P", "-S", "-c", "").Run() == nil
		takesSafePath.Store(interpreter, takes)
	}
	if takes == true {
		return []string{"-P"}
	}
	return nil
}

// Python reads [NAME=]FILE, where the file defines decide(net). The interpreter is $CELLWAKE_PYTHON, python3 or python.
func Python(text string, options Options) (*Program, error) {
	name, path, isNamed := strings.Cut(text, "=")
	if _, err := os.Stat(text); err == nil || !isNamed {
		name, path = string(protocol.NameOf(filepath.Base(text))), text
	}
	if _, err := os.ReadFile(path); err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	p := &Program{name: plan.Method(name), options: options, hint: "has " + path + " an endless loop?"}
	if _, err := plan.Find(plan.Paper, p.Definition()); err != nil {
		return nil, fmt.Errorf("%w, as in --python mine=%s", err, path)
	}
	interpreter, err := findPython()
	if err != nil {
		return nil, err
	}
	p.launch = launch{
		words: slices.Concat([]string{interpreter}, safePath(interpreter), []string{"-c", bootstrap, path}),
		// A set of strings would otherwise be in another order on each run.
		environment: []string{"CELLWAKE_MODULE=" + module, "PYTHONHASHSEED=" + cmp.Or(os.Getenv("PYTHONHASHSEED"), "0")},
		files:       poolFiles,
	}
	return p, nil
}

func findPython() (string, error) {
	if chosen := os.Getenv("CELLWAKE_PYTHON"); chosen != "" {
		if _, err := exec.LookPath(chosen); err != nil {
			return "", fmt.Errorf("no Python was found at %q, which CELLWAKE_PYTHON names", chosen)
		}
		return chosen, nil
	}
	for _, name := range []string{"python3", "python"} {
		// Windows has a stand-in of that name, which only opens its shop.
		if path, err := exec.LookPath(name); err == nil && (!strings.Contains(path, "WindowsApps") || exec.Command(path, "-c", "").Run() == nil) {
			return name, nil
		}
	}
	return "", errors.New("no Python was found: install Python 3.9 or later as python3, or set CELLWAKE_PYTHON to its path")
}
