package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/sweep"
)

const examples = "../../../assets/examples/"

func TestThePapersMethodInPythonGivesTheBuiltInAnswers(t *testing.T) {
	if lines := strings.Count(string(testcase.Must(os.ReadFile(examples+"beerten.py"))), "\n"); lines >= 30 {
		t.Errorf("it has %d lines", lines)
	}
	for _, flags := range []string{"--se 0.25:3.25:0.5", "--precoder l-mmse --se 2,4", "--area-m 4000 --p-bb-w 0.02 --sleep-share 0.3 --se 1,2 --location-error-m 50"} {
		for line := range strings.Lines(output(t, "", strings.Fields("sweep --trace --drops 12 --methods paper,beerten --python "+examples+"beerten.py "+flags)...)) {
			plans := decode[sweep.Sample](t, line).Plans
			if got, want := plans["beerten"], plans[plan.Paper]; fmt.Sprint(got.Status, got.Measured, got.Serving) != fmt.Sprint(want.Status, want.Measured, want.Serving) || !testcase.Near(got.TotalPowerW, want.TotalPowerW, 1e-9) {
				t.Errorf("%s: got %+v, want %+v", flags, got, want)
			}
		}
	}
}

func TestAPythonMethodsStepsHaveTheirLines(t *testing.T) {
	var steps []string
	path := write(t, "Jo Smith.py", "def decide(net):\n    net.measure([3])\n    net.check([3])\n    net.check([3, 2, 1, 0])\n    if net.users:\n        return {0, 1, 2, 3, 4}\n    return []\n")
	r := decode[plan.Result](t, output(t, "", "solve", "--python", path, "--json"))
	for _, step := range r.Steps {
		steps = append(steps, fmt.Sprint(step.Kind, step.APs, step.Line))
	}
	if want := []string{"measure[3] 2", "try[3] 3", "measure[0 1 2] 4", "try[3 2 1 0] 4", "measure[4] 6", "serve[0 1 2 3 4] 0"}; r.Method != "Jo-Smith" || !slices.Equal(steps, want) {
		t.Errorf("%s: got %q", r.Method, steps)
	}
}

func TestPythonKeepsItsGlobalsAndMayPrintAndImport(t *testing.T) {
	path := write(t, "mine.py", `import dataclasses, os, helper
@dataclasses.dataclass
class Seen:
    decisions: "int" = 0
seen = Seen()
def decide(net):
    assert seen.decisions == net.decision and net.awake == ([] if net.decision == 0 else helper.EVERY)
    assert net.users[0].target_se == net.scenario["target_se"] == 0.5 and len(net.measure([2, 0]).v) == 2
    seen.decisions += 1
    print('{"serve": []}')
    os.write(1, b"raw\n")
    yield from helper.EVERY
if __name__ == "__main__":
    raise SystemExit
`)
	os.WriteFile(filepath.Join(filepath.Dir(path), "helper.py"), []byte("EVERY = [0, 1, 2]"), 0o666)
	t.Chdir(filepath.Dir(write(t, "json.py", "raise SystemExit")))
	stdout, stderr, _ := call("", "day", "--python", "own="+path, "--methods", "own", "--decisions", "3", "-K", "2", "-L", "3", "--target-se", "0.5", "--json")
	if stderr != strings.Repeat("{\"serve\": []}\nraw\n", 3) || decode[dayResult](t, stdout).Methods["own"].Failed > 0 {
		t.Errorf("got %q and %q", stdout, stderr)
	}
}

func TestAMistakeInPythonIsToldByItsFileAndLine(t *testing.T) {
	for source, want := range map[string]string{
		"x = 1\ndef decide(net)\n  pass":                                            ", line 2: SyntaxError",
		"import nothing_such":                                                       ", line 1: ModuleNotFoundError",
		"def choose(net): pass":                                                     " has no function decide",
		"def f():\n  1 / 0\ndef decide(net):\n  f()":                                ", line 2: ZeroDivisionError",
		"def decide(net):\n  if net:\n    return\n  pass":                           ", line 3: TypeError: decide returned None",
		"\ndef decide():\n  pass":                                                   ", line 2: TypeError: decide() takes 0",
		"def decide(net):\n  net.check([15])":                                       ", line 2: IndexError: there is no AP 15",
		"def decide(net):\n  x = 1\n  return [-1]":                                  ", line 3: IndexError: there is no AP -1",
		"def decide(net):\n  return [1, 1]":                                         ", line 2: ValueError: AP 1 is named twice",
		"def decide(net):\n  return [True, False]":                                  ", line 2: TypeError: AP numbers are whole numbers",
		"def decide(net):\n  return {0: True, 1: False}":                            ", line 2: TypeError: decide must return a list of AP numbers, such as [0, 3], but this is a dict",
		"def decide(net):\n  net.check([1] + [0] * 14)":                             ", line 2: TypeError: net.check takes a list of AP numbers, such as [0, 3], but this is a mask",
		"{\n \"cells\": [], \"nbformat\": 4}":                                       " is a notebook: export it",
		"d\x00e\x00f\x00":                                                           " seems to be UTF-16 with no byte-order mark, which Python cannot read: save it as UTF-8",
		"import pickle\ndef decide(net):\n  pickle.dumps(net)":                      ", line 3: TypeError: net works only in the process",
		"def decide(net):\n  return 3":                                              ", line 2: TypeError: decide must return a list",
		"def decide(net):\n  net.distance(0, 7)":                                    ", line 2: IndexError: there is no user 7",
		"def decide(net):\n  input()":                                               ", line 2: EOFError",
		"import sys\ndef decide(net):\n  sys.exit(0)":                               ", line 3: SystemExit",
		"k = []\ndef decide(net):\n  k.append(net)\n  k[0].check([0])\n  return []": ", line 4: RuntimeError: this net's decision is over",
	} {
		path := write(t, "mine.py", source)
		_, stderr, code := call("", "day", "--methods", "mine", "--decisions", "2", "--python", path)
		if code != exitBadInput || !strings.Contains(stderr, path+want) || strings.Count(stderr, "\n") != 1 {
			t.Errorf("%q: exit %d, %q", source, code, stderr)
		}
	}
	for path, want := range map[string]string{"absent.py": "absent.py: no such file", "paper=" + examples + "central.py": "--python mine="} {
		if _, stderr, code := call("", "solve", "--python", path); code != exitBadInput || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, %q", path, code, stderr)
		}
	}
	t.Setenv("PATH", t.TempDir())
	for _, chosen := range []string{"", "/no/python"} {
		t.Setenv("CELLWAKE_PYTHON", chosen)
		if _, stderr, code := call("", "solve", "--python", examples+"central.py"); code != exitBadInput || !strings.Contains(stderr, "no Python was found") {
			t.Errorf("exit %d, %q", code, stderr)
		}
	}
}

func TestNumpysIntegersAndArraysAreAPNumbers(t *testing.T) {
	t.Setenv("CELLWAKE_PYTHON", pythonWithNumpy(t))
	path := write(t, "mine.py", "import numpy as np\ndef decide(net):\n  net.distance(np.int8(1), np.int64(2))\n  net.check([np.uint16(7)])\n  return np.arange(4)")
	if r := decode[plan.Result](t, output(t, "", "solve", "--python", path, "--json")); fmt.Sprint(r.Status, r.Measured, r.Serving) != "ok[0 1 2 3 7] [0 1 2 3]" {
		t.Errorf("got %+v", r)
	}
}

func TestNumpysMasksAreToldApartFromAPNumbers(t *testing.T) {
	t.Setenv("CELLWAKE_PYTHON", pythonWithNumpy(t))
	for answer, want := range map[string]string{"np.where(mask)": "write np.where(mask)[0]", "mask": "this is a mask", "mask * 1": "this is a mask", "mask * 1.0": "this is a mask"} {
		path := write(t, "mine.py", "import numpy as np\ndef decide(net):\n  mask = np.arange(15) < 5\n  return "+answer)
		if _, stderr, code := call("", "solve", "--python", path); code != exitBadInput || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, %q", answer, code, stderr)
		}
	}
	both := write(t, "both.py", "def decide(net):\n  return [1, 0]")
	if r := decode[plan.Result](t, output(t, "", "solve", "-L", "2", "--target-se", "0.2", "--python", both, "--json")); r.Status != plan.OK || len(r.Serving) != 2 {
		t.Errorf("both of two APs are no mask, but got %+v", r)
	}
}

func TestPythonSeesWhatFailsAndEachUsersOwnTarget(t *testing.T) {
	path := write(t, "mine.py", `def decide(net):
    assert [user.target_se for user in net.users] == [0.25, 3]
    assert not net.check([0]) and net.check(range(15))
    return range(15)`)
	output(t, `{"target_se": 3, "antennas": 2, "users": [{"x": 9, "y": 9, "target_se": 0.25}, {"x": 400, "y": 400}]}`, "solve", "-", "--python", path)
}

func pythonWithNumpy(t *testing.T) string {
	interpreter, found := testcase.PythonWithNumpy()
	if !found {
		t.Skip("it needs numpy, which make test installs")
	}
	return interpreter
}

func TestKeepGoingCountsACrashOrAHangAsFailed(t *testing.T) {
	failures := func(flags ...string) (failed []string, stderr string) {
		stdout, stderr, code := call("", append([]string{"sweep", "--keep-going", "--csv", "--drops", "2", "--se", "0.5,1"}, flags...)...)
		if code != exitAnswer {
			t.Fatalf("exit %d: %s", code, stderr)
		}
		for _, row := range records(stdout)[1:] {
			failed = append(failed, row[len(row)-1])
		}
		return failed, stderr
	}
	sometimes := func(name, fault string) string {
		return write(t, name, "import os\ndef decide(net):\n  if net.users[0].target_se < 1:\n    "+fault+"\n  return range(15)")
	}
	failed, stderr := failures("--methods", "raises,dies,broken,central", "--python", sometimes("raises.py", "1 / 0"), "--python", sometimes("dies.py", "os._exit(3)"),
		"--python", write(t, "broken.py", "def"), "--python", examples+"central.py")
	if strings.Join(failed, "") != "20202200" || !strings.Contains(stderr, "raises crashed or hung at 2 ") || !strings.Contains(stderr, "line 4: ZeroDivisionError") {
		t.Errorf("failed %v; %s", failed, stderr)
	}
	failed, stderr = failures("--methods", "hangs", "--drops", "8", "--time-limit", "20ms", "--python", write(t, "hangs.py", "while True: pass"))
	if strings.Join(failed, "") != "88" || !strings.Contains(stderr, "asked no more") {
		t.Errorf("failed %v; %s", failed, stderr)
	}
}
