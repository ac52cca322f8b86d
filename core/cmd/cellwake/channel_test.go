package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

func sameGains(got, want [][]float64) bool {
	return slices.EqualFunc(got, want, func(got, want []float64) bool {
		return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 0.001 })
	})
}

// The least powers come from an independent model.
func TestInventedFilesInTheShapesOfResearchersArrays(t *testing.T) {
	for _, folder := range []string{"channels", "workspaces"} {
		t.Run(folder, func(t *testing.T) {
			t.Chdir("testdata/" + folder)
			checkExpectedImports(t)
		})
	}
}

func checkExpectedImports(t *testing.T) {
	const radio = "--json --pilots 0 --target-se 0.75 --noise-dl-dbm -94 --noise-ul-dbm -94 --pilot-power-w 1 --p-max-w 1 --coherence-symbols 0 --method all-on"
	for _, c := range decode[[]struct {
		Shape, Note, Refusal string
		NoNote               string `json:"no_note"`
		OrRefusal            string `json:"or_refusal"`
		Keys                 map[string]float64
		SamePilot            []int `json:"same_pilot"`
		Args                 []string
		ChannelDB            [][]float64 `json:"channel_db"`
		ApartM               float64     `json:"apart_m"`
		LeastW               float64     `json:"least_w"`
		At                   [][3]any
	}](t, string(testcase.Must(os.ReadFile("expected.json")))) {
		stdout, stderr, code := call("", append([]string{"import"}, c.Args...)...)
		said := regexp.MustCompile(`[\w-]+\.(csv|txt|mat|np[yz])`).ReplaceAllString(stderr, "FILE")
		if code != exitAnswer {
			c.Refusal += c.OrRefusal
		}
		if c.NoNote != "" && regexp.MustCompile(c.NoNote).MatchString(said) || (code == exitBadInput) != (c.Refusal != "") || !regexp.MustCompile("(?i)"+c.Note+c.Refusal).MatchString(said) {
			t.Errorf("%s: exit %d, %s", c.Shape, code, stderr)
		}
		if code != exitAnswer {
			continue
		}
		s := testcase.Must(scenario.Parse([]byte(stdout)))
		if c.ChannelDB != nil && !sameGains(s.GainDB, c.ChannelDB) || c.ApartM > 0 && math.Abs(s.APs.List[0].Distance(s.APs.List[1])-c.ApartM) > 1 {
			t.Errorf("%s: got %s", c.Shape, stdout)
		}
		for key, want := range c.Keys {
			if got := gjson.Get(stdout, key).Num; math.Abs(got-want) > 0.01 {
				t.Errorf("%s: %s is %g, not %g", c.Shape, key, got, want)
			}
		}
		for k, first := range c.SamePilot {
			if slices.Index(s.PilotIndex, s.UserPilots()[k]) != first {
				t.Errorf("%s: the pilots are %v", c.Shape, s.PilotIndex)
			}
		}
		for _, at := range c.At {
			place := slices.IndexFunc(s.Survey.Places, func(p scenario.Point) bool { return math.Hypot(p.X-at[0].(float64), p.Y-at[1].(float64)) < 0.01 })
			for ap, want := range at[2].([]any) {
				if gain, isHeard := want.(float64); place < 0 || isHeard && math.Abs(s.Survey.GainDB[ap][place]-gain) > 0.01 {
					t.Errorf("%s: AP %d at %v", c.Shape, ap, at)
				}
			}
		}
		if c.LeastW > 0 {
			if got := decode[plan.Result](t, output(t, stdout, strings.Fields("solve - "+radio)...)).TransmitPowerW; !testcase.Near(got, c.LeastW, 1e-3) {
				t.Errorf("%s: %g W, not %g", c.Shape, got, c.LeastW)
			}
		}
	}
}

func runScript(t *testing.T, name string, args ...string) {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil {
		t.Skipf("it needs %s, which make test installs", name)
	}
	if said, err := exec.Command(name, args...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, said)
	}
}

func TestEveryContainerGivesTheSameGains(t *testing.T) {
	t.Chdir(t.TempDir())
	runScript(t, pythonWithNumpy(t), "-c", `import numpy as np
g = np.array([[-80., -91], [-85, -72], [-99, -77]])
np.save("big-endian.npy", g.astype(">f8")); np.save("fortran.npy", np.asfortranarray(g)); np.save("half.npy", g.astype("f2"))
np.save("whole.npy", g.astype("i2")); np.save("linear.npy", 10 ** (g / 10)); np.savez_compressed("packed.npz", gain_db=g, title="text")
np.savetxt("plain.txt", g); np.savetxt("commas.csv", 10 ** (g / 10), delimiter=",")`)
	runScript(t, "octave", "--eval", `gain_db = [-80 -91; -85 -72; -99 -77]; words = {"a", 1}; options.seed = 3; flags = [true false]; few = sparse(3, 2);
save -v6 six.mat; save -v7 seven.mat; gain_db = single(gain_db); save -v7 single.mat`)
	files := testcase.Must(filepath.Glob("*.*"))
	if len(files) != 11 {
		t.Fatalf("got %v", files)
	}
	for _, name := range files {
		if s := testcase.Must(scenario.Parse([]byte(output(t, "", "import", "--channel", name)))); !sameGains(s.GainDB, [][]float64{{-80, -91}, {-85, -72}, {-99, -77}}) {
			t.Errorf("%s: got %v", name, s.GainDB)
		}
	}
}

func TestASweepTakesEachSetupAndWritesArraysForNumpy(t *testing.T) {
	train, labels := "testdata/channels/train.npz", filepath.Join(t.TempDir(), "labels.npz")
	output(t, "", "sweep", "--channel", train, "--se", "0.75,19", "--methods", "paper,optimal", "--npz", labels)
	script := fmt.Sprintf(`import numpy as np
f = np.load(%q)
assert f["target_se"].tolist() == [0.75, 19] and f["paper_rho_w"].shape == (5, 2, 6, 3) and f["paper_serving"].dtype == bool
assert np.isnan(f["optimal_total_power_w"][:, 1]).all() and not f["optimal_serving"][:, 1].any()
`, labels)
	for setup := range 5 {
		r := decode[plan.Result](t, output(t, "", "solve", "--channel", train, "--setup", fmt.Sprint(setup), "--target-se", "0.75", "--json"))
		list := func(aps []int) string { return strings.ReplaceAll(fmt.Sprint(aps), " ", ",") }
		script += fmt.Sprintf(`at = %d, 0
assert np.flatnonzero(f["paper_serving"][at]).tolist() == %s and np.flatnonzero(f["paper_measured"][at]).tolist() == %s
assert np.isclose(f["paper_total_power_w"][at], %v, 1e-9) and np.isclose(f["paper_rho_w"][at][%d, 2], %v, 1e-9, 0)
`, setup, list(r.Serving), list(r.Measured), r.TotalPowerW, r.Serving[0], r.RhoW[r.Serving[0]][2])
	}
	runScript(t, pythonWithNumpy(t), "-c", script)
}

func TestStatisticsComeInTheSameContainers(t *testing.T) {
	t.Chdir(t.TempDir())
	os.WriteFile("stats.json", []byte(output(t, "", "stats", "--seed", "3")), 0o666)
	runScript(t, pythonWithNumpy(t), "-c", `import json, numpy as np
s = json.load(open("stats.json")); np.savez("stats.npz", b=s["b"], v=s["v"]); np.savez("renamed.npz", mean=s["b"], rest=s["v"])`)
	runScript(t, "octave", "--eval", `s = jsondecode(fileread("stats.json")); b = s.b; v = s.v; save -v7 stats.mat b v`)
	want := decode[plan.Result](t, output(t, "", "solve", "--seed", "3", "--method", "optimal", "--json"))
	for _, given := range []string{"stats.npz", "stats.mat", "renamed.npz --array b=mean --array v=rest"} {
		got := decode[plan.Result](t, output(t, "", strings.Fields("solve --method optimal --json --stats "+given)...))
		if !slices.Equal(got.Serving, want.Serving) || !testcase.Near(got.TotalPowerW, want.TotalPowerW, 1e-9) {
			t.Errorf("%s: %v at %g W", given, got.Serving, got.TotalPowerW)
		}
	}
}

func TestNoMethodLearnsTheGainsOfAnAPThatItLeftAsleep(t *testing.T) {
	s := testcase.Network(4, 12, 1, 5)
	s.APs, s.Users = scenario.Nodes{List: s.Place(scenario.AP)}, scenario.Nodes{List: s.Place(scenario.User)}
	s.GainDB = make(scenario.Gains, 12)
	for l, ap := range s.APs.List {
		for k, user := range s.Users.List {
			s.GainDB[l] = append(s.GainDB[l], -35-24*math.Log10(10+ap.Distance(user))+float64((3*l+5*k)%7))
		}
	}
	solve := func(s scenario.Scenario, method string) plan.Result {
		return decode[plan.Result](t, output(t, string(testcase.Must(s.MarshalJSON())), "solve", "-", "--json", "--method", method))
	}
	for _, method := range []string{"paper", "predictive"} {
		before, other := solve(s, method), s
		other.GainDB = slices.Clone(s.GainDB)
		for l := range other.GainDB {
			if !slices.Contains(before.Measured, l) {
				other.GainDB[l] = []float64{-40, -140, -40, -140}
			}
		}
		if after := solve(other, method); len(before.Measured) == 12 || !slices.Equal(after.Measured, before.Measured) || after.TotalPowerW != before.TotalPowerW {
			t.Errorf("%s measured %v, and then %v", method, before.Measured, after.Measured)
		}
	}
}
