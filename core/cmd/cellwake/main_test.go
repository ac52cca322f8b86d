package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

func call(stdin string, args ...string) (stdout, stderr string, code int) {
	var out, errs bytes.Buffer
	code = run(context.Background(), args, strings.NewReader(stdin), &out, &errs)
	return out.String(), errs.String(), code
}

func output(t *testing.T, stdin string, args ...string) string {
	t.Helper()
	stdout, stderr, code := call(stdin, args...)
	if code != exitAnswer {
		t.Fatalf("%v: exit %d: %s", args, code, stderr)
	}
	return stdout
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

func write(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestOutputForPeople(t *testing.T) {
	for line, parts := range map[string][]string{
		"":                                  {"Commands:", "Examples:"},
		"solve --help":                      {"Examples:", "--method", "-K, --users", "1 to 128"},
		"help import":                       {"--around", "-K, --users-count"},
		"solve --target-se 2 --seed 3":      {"5 of 15", "25 W fixed", "wake each user's nearest AP", "Achieved SE"},
		"solve --method optimal":            {"Lower bound", "measure APs 0–14"},
		"solve --method predictive":         {"plan on APs"},
		"solve --target-se 9":               {"infeasible", "miss their targets", "largest slack"},
		"solve --wake-s 2 --method optimal": {"of which 15 W for waking"},
		"solve --serve 0,1":                 {"manual", "short:", "Users that miss their targets"},
		"solve --csv users":                 {"falls_short"},
		"day --decisions 9 --target-se 20":  {"always on", "lower bound", "a target is missed: 9 of 9"},
		"day --decisions 9":                 {"Outage", "start afresh at every decision (paper, optimal)"},
		"day --decisions 9 --warm-start true --margins": {"Margin (dB)", "predictive  0.5"},
		"solve --method sparse --sleep-share 0.3":       {"rank the APs", "miss a target", "16.5 W sleeping APs"},
		"--version":                     {"cellwake "},
		"maxmin":                        {"all users can have"},
		"stats --table":                 {"b[l,k]"},
		"sweep --drops 2 --se 1,9":      {"Infeasible", "±", "Over all targets"},
		"solve --noise-dl-dbm -90 -N 2": {"every target is met"},
	} {
		got := output(t, "", strings.Fields(line)...)
		for _, part := range parts {
			if !strings.Contains(got, part) {
				t.Errorf("%q lacks %q:\n%s", line, part, got)
			}
		}
	}
}

func TestBadInputIsOneMessageAndExitTwo(t *testing.T) {
	for line, want := range map[string]string{
		"resolve":                          "one of solve, maxmin",
		"solve -K 0":                       "-K: users must be a whole number from 1 to 128",
		"solve --target-se fast":           "target_se must be a number above 0, up to 20",
		"solve --method best":              "paper, optimal, predictive, drop, ranked, sparse, random or all-on",
		"solve --time-limit 0s":            "above 0",
		"solve --nope":                     "--nope",
		"solve --csv=steps":                "aps or users",
		"solve missing.json":               "missing.json: ",
		"solve -":                          `standard input: unknown key "sed"`,
		"maxmin a b":                       "one file",
		"sweep --drops 0":                  "1 to 100000",
		"sweep --methods paper,best":       "paper, optimal, predictive, drop, ranked, sparse, random or all-on",
		"sweep --se 3:1:1":                 "FROM:TO:STEP",
		"import":                           "--aps FILE",
		"solv":                             "did you mean solve?",
		"solve --taget-se 2":               "did you mean --target-se?",
		"solve -seed 2":                    "did you mean --seed?",
		"solve -k 2":                       "did you mean -K?",
		"solve --drops 2":                  "belongs to cellwake sweep",
		"solve --serve 1,15":               "no AP 15",
		"solve --serve 1,1":                "AP 1 twice",
		"solve --serve 1 --method optimal": "does not go with --method",
		"solve ../../sites/testdata/four-sites.csv": "cellwake import --aps",
		"sweep --se 0.25:0.25:2.25":                 "write 0.25:2.25:0.25",
		"sweep --plot --csv":                        "--plot needs a directory",
		"import --aps a --aps b":                    "--aps is given twice",
		"import --aps - --users -":                  "read only once",
		"import --aps - --around 50.8 -4.6":         "--around needs a comma",
		"import --aps - --tx-dbm 3":                 "goes with --survey",
		"import --aps - --unit yd":                  "m, km, ft, deg or mercator",
		"day --json --trace":                        "one of",
		"day --decisions 0":                         "from 1 to",
		"day --traffic rush":                        "nor is there such a file",
		"import --aps - --radius 5":                 "go together",
		"import --aps - --around 95,0 --radius 5":   "beyond ±90",
	} {
		stdout, stderr, code := call(`{"sed": 1}`, strings.Fields(line)...)
		if code != exitBadInput || stdout != "" || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, %q", line, code, stderr)
		}
	}
}

func TestFlagsOverrideEachFile(t *testing.T) {
	lines := strings.Split(strings.TrimSpace(output(t, `{"aps": 4, "users": 9}`, "solve", "-", write(t, "b.json", `{"aps": 6}`), "-K", "2", "--json")), "\n")
	for i, aps := range []int{4, 6} {
		if r := decode[plan.Result](t, lines[i]); len(r.RhoW) != aps || len(r.RhoW[0]) != 2 || r.Status != plan.OK {
			t.Errorf("line %d: %+v", i, r)
		}
	}
}

func TestStatsAndMaxMinAsJSON(t *testing.T) {
	c := testcase.References(t)[0]
	stats := decode[struct {
		B [][]float64
		V [][][]float64
	}](t, output(t, string(c.File), "stats", "-"))
	if len(stats.V) != c.Scenario.APs.Len() || !testcase.Near(stats.B[0][1], c.FirstAP.B[1], 1e-9) || !testcase.Near(stats.V[0][1][2], c.FirstAP.V[1][2], 1e-9) {
		t.Errorf("got %v", stats)
	}
	if got := decode[map[string]float64](t, output(t, string(c.File), "maxmin", "-", "--json")); !testcase.Near(got["max_min_se"], c.MaxMinSE, 1e-4) {
		t.Errorf("got %v", got)
	}
}

func records(text string) [][]string {
	return testcase.Must(csv.NewReader(strings.NewReader(text)).ReadAll())
}

func TestSweepWritesCSVAndFigures(t *testing.T) {
	directory := filepath.Join(t.TempDir(), "new")
	got := records(output(t, "", "sweep", "--drops", "3", "--se", "1,9", "--methods", "optimal", "--csv", "--plot", directory))
	const header = "method,target_se,drops,measured_aps,serving_aps,total_power_w,energy_efficiency_mbit_per_j"
	if strings.Join(got[0][:7], ",") != header || strings.Join(got[1][:5], ",") != "optimal,1,3,15,2" || strings.Join(got[2], ",") != "optimal,9,0,,,,,,,,,,3,0,,,0" || strings.Join(got[1][14:], ",") != "7.5,0,0" || got[0][14] != "waking_power_w" {
		t.Errorf("got %q", got)
	}
	for _, name := range []string{"aps", "power", "power-with-waking", "efficiency"} {
		for extension, mark := range map[string]string{".svg": ">Optimum<", ".pdf": "%PDF", ".png": "PNG"} {
			if data, _ := os.ReadFile(filepath.Join(directory, name+extension)); !bytes.Contains(data, []byte(mark)) {
				t.Errorf("%s%s lacks %q", name, extension, mark)
			}
		}
	}
}

func TestImportedNamesStayText(t *testing.T) {
	file, notes, _ := call("name,x,y\n=SUM(A1),0,0\n\"-2, \"\"b\"\"\",-300,50\nplain,100,200\nlost,,", "import", "--aps", "-", "-K", "3", "--target-se", "0.5")
	if s := decode[scenario.Scenario](t, file); len(s.Users.List) != 3 || !strings.Contains(notes, "skipped 1 row") {
		t.Fatalf("got %s and %q", file, notes)
	}
	var names []string
	aps := records(output(t, file, "solve", "-", "--csv"))
	for _, record := range aps {
		names = append(names, record[1])
	}
	if want := []string{"name", "'=SUM(A1)", `'-2, "b"`, "plain"}; !reflect.DeepEqual(names, want) || aps[2][2] != "-300" {
		t.Errorf("got %q", aps)
	}
	if users := records(output(t, file, "solve", "-", "--csv=users")); len(users) != 4 || users[1][4] != "0.5" {
		t.Errorf("got %q", users)
	}
}

// One antenna sends its power evenly, so the field is that power less the path loss.
func TestTheFieldHasARowForEachY(t *testing.T) {
	r := decode[solveOutput](t, output(t, `{"aps": [{"x": 100, "y": 400}], "users": 1, "antennas": 1, "target_se": 0.5}`, "solve", "-", "--json", "--field", "2"))
	want := 10*math.Log10(r.TransmitPowerW) + 30 - 35.4 - 12*math.Log10(25*25+25*25+10*10)
	if f := r.Field; fmt.Sprint(f.XM, f.YM) != "[125 375] [125 375]" || !testcase.Near(f.DBm[1][0], want, 1e-12) {
		t.Errorf("got %+v, want %g in the north-west", f, want)
	}
	for line, want := range map[string]string{"--field 4": "goes with --json", "--json --field 0": "from 1 to 1024", "--json --field 4 --stats -": "cannot be known"} {
		if stdout, stderr, code := call(`{"b": [9], "v": [1]}`, strings.Fields("solve "+line)...); code != exitBadInput || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, %q", line, code, stderr)
		}
	}
}
