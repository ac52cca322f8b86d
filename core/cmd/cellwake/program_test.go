//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/cellwake/cellwake/core/internal/kernel"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/sweep"
)

// snippet returns the block of Python in a doc that holds some text.
func snippet(t *testing.T, doc, holding string) string {
	for _, block := range regexp.MustCompile("(?s)```python[^\n]*\n(.*?)```").FindAllStringSubmatch(string(testcase.Must(os.ReadFile("../../../docs/"+doc))), -1) {
		if strings.Contains(block[1], holding) {
			return write(t, "my method.py", block[1])
		}
	}
	t.Fatalf("%s has no Python with %q", doc, holding)
	return ""
}

// shell returns a program that is a shell script.
func shell(t *testing.T, script string) string { return "mine=sh " + write(t, "mine.sh", script) }

func TestTheDocumentedMethodIsRankedBesideTheRest(t *testing.T) {
	program, plots := fmt.Sprintf("mine=python3 %q", snippet(t, "method.md", "sys.stdin")), t.TempDir()
	_, ranking, _ := strings.Cut(output(t, "", "sweep", "--methods", "all", "--program", program, "--drops", "8", "--se", "1,2,9", "--plot", plots), "Over all targets")
	if !regexp.MustCompile(`(?s)1\. predictive.*\d\. mine +[34]\.\d+ .* 0\n`).MatchString(ranking) || !strings.Contains(ranking, "\n9. ") {
		t.Errorf("got %s", ranking)
	}
	if svg := string(testcase.Must(os.ReadFile(filepath.Join(plots, "gap.svg")))); !strings.Contains(svg, ">mine<") || !strings.Contains(svg, ">Sparse<") {
		t.Error("the plot lacks a method")
	}
	if r := decode[plan.Result](t, output(t, "", "solve", "--program", program, "--json")); r.Method != "mine" || r.Status != plan.OK {
		t.Errorf("got %+v", r)
	}
	if bills := decode[dayResult](t, output(t, "", "day", "--program", program, "--decisions", "9", "--json")).Methods; len(bills) != 4 || bills["mine"].KWh == 0 || bills["mine"].Failed > 0 {
		t.Errorf("got %+v", bills)
	}
}

func TestAProgramIsToldWhatTheProtocolSays(t *testing.T) {
	log := filepath.Join(t.TempDir(), "log")
	program := shell(t, `say() { printf '%s\n' "$line" >> `+log+`; echo "$1"; }
		while read -r line; do say '{"measure": 2}'; read -r line; say '{"try": [1]}'; read -r line; say '{"serve": [1, 0]}'; done; echo bye >&2`)
	stdout, stderr, _ := call("", "day", "--program", program, "--methods", "mine", "--decisions", "2", "-K", "2", "-L", "3", "--target-se", "0.5", "--seed", "98765", "--csv")
	said := string(testcase.Must(os.ReadFile(log)))
	for _, want := range []string{
		`"awake":\[\],"decision":0,"scenario":\{.*"aps":\[\{"x":.*"type":"decide"`, `"awake":\[0,1\],"decision":1,`,
		`\{"aps":\[2\],"b":\[\[[^],]*,[^],]*\]\],"type":"measured","v":\[\[\[`, `"ap_power_w":\[[^,]*\],"feasible":true,"slacks":\[0,0\],"total_power_w":5\.\d+,"type":"tried"`,
	} {
		if !regexp.MustCompile(want).MatchString(said) {
			t.Errorf("no %s in %s", want, said)
		}
	}
	if regexp.MustCompile(`seed|98765|shadowing_db|survey|statistics`).MatchString(said) || stderr != "bye\n" || !strings.Contains(stdout, ",mine,ok,3,2,1,") {
		t.Errorf("it was told %s; got %q and %q", said, stdout, stderr)
	}
}

func always(t *testing.T, answer string) string {
	return shell(t, `while read -r line; do echo '`+answer+`'; done`)
}

func TestAProgramThatFailsIsBilledAsServingFromEveryAP(t *testing.T) {
	every := always(t, `{"serve": [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14]}`)
	sweepOf := func(program string) [][]string {
		return records(output(t, "", "sweep", "--program", program, "--methods", "mine,optimal", "--p-bb-w", "1e-6", "--drops", "3", "--se", "2,9", "--csv"))
	}
	dayOf := func(program string) dayResult {
		return decode[dayResult](t, output(t, "", "day", "--program", program, "--methods", "mine", "--p-bb-w", "1e-6", "--decisions", "6", "--json"))
	}
	want, wantDay := sweepOf(every), dayOf(every).Methods["mine"]
	for _, serve := range []string{"[]", "[0]"} {
		program := always(t, `{"serve": `+serve+`}`)
		rows, last := sweepOf(program), len(want[0])-1
		if rows[0][last] != "failed" || !slices.Equal(rows[1][:last], want[1][:last]) || rows[1][last] != "3" || rows[1][11][0] == '-' || rows[2][12] != "3" || rows[2][last] != "0" {
			t.Errorf("%s: got %q, want %q", serve, rows, want)
		}
	}
	if wantDay.Failed = 6; dayOf(always(t, `{"serve": []}`)).Methods["mine"] != wantDay {
		t.Errorf("giving up all day is not billed as %+v", wantDay)
	}
}

func TestTriedGivesEachAPsPowerInTheOrderAsked(t *testing.T) {
	log := filepath.Join(t.TempDir(), "log")
	program := shell(t, `read -r line; echo '{"try": [9, 2, 5, 0]}'; read -r line; echo "$line" > `+log+`; echo '{"serve": [0, 2, 5, 9]}'`)
	r := decode[plan.Result](t, output(t, "", "solve", "--program", program, "--target-se", "1", "--json"))
	tried := decode[struct {
		Powers []float64 `json:"ap_power_w"`
		Total  float64   `json:"total_power_w"`
	}](t, string(testcase.Must(os.ReadFile(log))))
	for j, l := range []int{9, 2, 5, 0} {
		if want := kernel.Sum(r.RhoW[l]); want == 0 || !testcase.Near(tried.Powers[j], want, 1e-9) || !testcase.Near(tried.Total, r.TotalPowerW, 1e-12) {
			t.Errorf("AP %d transmits %g, but the program is told %+v", l, want, tried)
		}
	}
}

func TestASecondServeIsAnError(t *testing.T) {
	for _, pause := range []string{"", "sleep 0.05;"} {
		program := shell(t, `while read -r line; do echo '{"serve": [0]}'; `+pause+` echo '{"serve": [1]}'; done`)
		for _, args := range [][]string{{"solve"}, {"sweep", "--drops", "2", "--se", "1"}, {"day", "--decisions", "3"}} {
			if stdout, stderr, code := call("", append(args, "--program", program)...); code != exitBadInput || stdout != "" || !strings.Contains(stderr, "only one serve") {
				t.Errorf("%s: exit %d, %q and %q", args, code, stdout, stderr)
			}
		}
	}
}

func TestAProgramOutlastsTheShortcutForImpossibleTargets(t *testing.T) {
	program := shell(t, `read -r line; for ap in 0 1 2; do echo "{\"try\": [$ap]}"; read -r line; done; echo '{"serve": [0]}'`)
	r := decode[plan.Result](t, output(t, "", "solve", "--program", program, "-K", "41", "-L", "20", "--target-se", "9", "--json"))
	if r.Status != plan.Infeasible || r.Steps[1].Reason != "hopeless" {
		t.Errorf("got %s after %+v", r.Status, r.Steps)
	}
}

func TestAProgramsFaultNamesItAndTheDecision(t *testing.T) {
	for fault, want := range map[string]string{
		`exit 3`:                           "ended without an answer (exit status 3)",
		`echo hello`:                       `it printed "hello"`,
		`echo '{"serve": [1], "try": []}'`: "it printed",
		`echo '{"serve": null}'`:           "it printed",
		`echo '{"try": [15]}'`:             "there is no AP 15",
		`echo '{"serve": [-1]}'`:           "there is no AP -1",
		`echo '{"measure": [1.5]}'`:        "there is no AP 1.5",
		`echo '{"serve": [1, 1]}'`:         "AP 1 is named twice",
		`kill -s TTIN $$`:                  "tried to use the terminal",
		`echo '{"error": "no luck"}'`:      "no luck",
		`head -c 2000000 /dev/zero`:        "over the limit of 1 MB",
	} {
		_, stderr, code := call("", "day", "--methods", "mine", "--program", shell(t, `read -r line; echo '{"serve": []}'; read -r line; `+fault+`; sleep 60`))
		if code != exitBadInput || !strings.Contains(stderr, "program mine, decision 1: ") || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, %q", fault, code, stderr)
		}
	}
	for program, want := range map[string]string{
		"mine=sleep 60": "no answer within the --time-limit of 50ms", "mine": "NAME=COMMAND", "mine=no-such-program": "mine cannot be started", `mine=sh "a`: "open quotation", "paper=sh": "is taken",
	} {
		if _, stderr, code := call("", "solve", "--program", program, "--time-limit", "50ms"); code != exitBadInput || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, %q", program, code, stderr)
		}
	}
}

// TestMain lets a test start the command as a process of its own, to kill it.
func TestMain(m *testing.M) {
	if os.Getenv("CELLWAKE_TEST_AS_COMMAND") != "" {
		main()
	}
	os.Exit(m.Run())
}

func TestNoChildOutlivesTheCommand(t *testing.T) {
	for _, ending := range []os.Signal{nil, os.Interrupt, os.Kill} {
		pids := filepath.Join(t.TempDir(), "pids")
		script := `trap '' INT TERM; sleep 600 & all="$$ $!"; `
		if runtime.GOOS == "linux" { // one that leaves the process group
			script += `setsid sleep 600 & all="$all $!"; until grep -q sleep /proc/$!/comm; do :; done; `
		}
		if script += `echo $all > ` + pids + `.new; mv ` + pids + `.new ` + pids + `; `; ending == nil {
			script += `echo '{"serve": [0]}'; `
		}
		command := exec.Command(os.Args[0], "solve", "--time-limit", "1h", "--program", shell(t, script+"wait"))
		command.Env = append(os.Environ(), "CELLWAKE_TEST_AS_COMMAND=1")
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		for _, err := os.Stat(pids); err != nil; _, err = os.Stat(pids) {
			time.Sleep(time.Millisecond)
		}
		if ending != nil {
			command.Process.Signal(ending)
		}
		if command.Wait(); (ending == os.Interrupt) != (command.ProcessState.ExitCode() == exitInterrupted) {
			t.Errorf("%v: %v", ending, command.ProcessState)
		}
		for pid := range strings.FieldsSeq(string(testcase.Must(os.ReadFile(pids)))) {
			// The limit is for a hang: a kill takes a moment to land. Z is dead, and not yet reaped.
			for limit := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
				if state, _ := os.ReadFile("/proc/" + pid + "/stat"); syscall.Kill(testcase.Must(strconv.Atoi(pid)), 0) != nil || strings.Contains(string(state), ") Z ") {
					break
				} else if time.Now().After(limit) {
					t.Fatalf("after %v, process %s lives on", ending, pid)
				}
			}
		}
	}
}

func TestATracedDropSolvesTheSame(t *testing.T) {
	building := write(t, "building.json", string(testcase.Must(testcase.Building(8, 30, 1).MarshalJSON())))
	for _, args := range [][]string{{"--location-error-m", "40", "--precoder", "l-mmse"}, {building}} {
		lines := strings.Split(strings.TrimSpace(output(t, "", append([]string{"sweep", "--trace", "--methods", "all", "--drops", "3", "--se", "1,2"}, args...)...)), "\n")
		for i, line := range lines {
			sample := decode[sweep.Sample](t, line)
			if s := sample.Scenario; len(lines) != 6 || sample.Drop != i/2 || len(sample.Plans) != len(plan.Builtin()) || s.APs.List == nil || s.Users.List == nil || s.ShadowingDB == nil {
				t.Fatalf("line %d: %s", i, line)
			}
			for method, p := range sample.Plans {
				r := decode[plan.Result](t, output(t, string(testcase.Must(sample.Scenario.MarshalJSON())), "solve", "-", "--json", "--method", string(method)))
				if fmt.Sprint(r.Status, r.Measured, r.Serving) != fmt.Sprint(p.Status, p.Measured, p.Serving) || !testcase.Near(r.TotalPowerW, p.TotalPowerW, 1e-9) {
					t.Errorf("line %d, %s: %+v, but solve has %v", i, method, p, r.Serving)
				}
			}
		}
	}
}

func TestStatisticsComeBackIn(t *testing.T) {
	answer := func(stdin string, args ...string) string {
		r := decode[plan.Result](t, output(t, stdin, append([]string{"solve", "--json"}, args...)...))
		return fmt.Sprint(r.Method, r.Serving, r.TotalPowerW)
	}
	if got, want := answer(output(t, "", "stats"), "--stats", "-"), answer(""); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	other := output(t, "", "stats", "-K", "3", "-L", "5", "--precoder", "l-mmse")
	if got, want := answer(other, "--stats", "-"), answer("", "-K", "3", "-L", "5", "--precoder", "l-mmse", "--method", "optimal"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for line, want := range map[string]string{
		"solve --method paper": "paper needs places", "solve --method predictive": "optimal, drop, ranked, sparse, random and all-on will run", "day": "a day needs the channel model",
		"solve -K 5 -L 3": "axes look swapped", "sweep --drops 2": "predictive was left out", "solve -N 2": "-N does not change",
	} {
		if _, stderr, _ := call(other, append(strings.Fields(line), "--stats", "-")...); !strings.Contains(stderr, want) {
			t.Errorf("%s: %q", line, stderr)
		}
	}
	if _, stderr, _ := call(`{"b": [2e-5, 1e-6], "v": [1e-10, 1e-12]}`, "solve", "--stats", "-"); !strings.Contains(stderr, "not divided by the noise") {
		t.Errorf("got %q", stderr)
	}
}

// Independent Rayleigh fading under maximum ratio has b² = N·gain and v = gain.
func TestTheDocumentedPythonGivesStatistics(t *testing.T) {
	directory := t.TempDir()
	python := exec.Command(pythonWithNumpy(t), snippet(t, "data.md", "einsum"))
	python.Dir = directory
	if said, err := python.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, said)
	}
	path := filepath.Join(directory, "stats.json")
	stats := decode[struct {
		B [][]float64
		V [][][]float64
	}](t, string(testcase.Must(os.ReadFile(path))))
	for k, b := range stats.B[4] {
		if v := stats.V[4][k]; !testcase.Near(v[0], b*b/4, 0.12) || !testcase.Near(v[2], b*b/4, 0.12) {
			t.Errorf("b is %g, and v %v", b, v)
		}
	}
	if r := decode[plan.Result](t, output(t, "", "solve", "--stats", path, "--json")); r.Status != plan.OK {
		t.Errorf("got %+v", r)
	}
}
