package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/plan"
)

// Each file has 6 APs and 3 users in 2 setups, and these variables beside them.
func TestSettingsBesideTheGains(t *testing.T) {
	cases := []struct{ variables, flags, want string }{
		{"p=0.2, Pd=1", "", `pilot_power_w +0.2 +the file's p, in W\s+p_max_w +1 +the file's Pd, in W`},
		{"p=200, rho_tot=20", "", `p_max_w +0.02 +the file's rho_tot, in mW`},
		{"p=20", "", `p could be the pilots' power in mW or in dBm: give --pilot-power-w`},
		{"p=20", "--pilot-power-w 0.1", `pilot_power_w +0.1 +the flag --pilot-power-w`},
		{"p=3", "", `p is 3, which is not likely.*pilot_power_w +1 +our default`},
		{"pilot_power_dBm=20, p_max_mW=500", "", `pilot_power_w +0.1 .*p_max_w +0.5 `},
		{"noise_p=1e-12, Pp=2e11", "", `noise_ul_dbm +-90 .*pilot_power_w +0.2 +the file's Pp, over the noise`},
		{"sigma2=1e-9", "", `noise_dl_dbm +-90 +the file's sigma2, in mW`},
		{"sigma2=8e-12", "", `sigma2 could be the noise in mW or in W`},
		{"sigma2=1e-12, noise_dBm=-96", "", `sigma2 and noise_dBm could each be the noise`},
		{"sigma2=1", "", `noise_dl_dbm +-94 +our default`},
		{"N=8", "", `antennas +8 +the file's N`},
		{"N=8, H=np.ones((6, 3, 8), complex)", "", `antennas +8 +the file's N`},
		{"N=6", "", `may count each AP's antennas, or the APs`},
		{"N=6, L=6", "", `antennas +6 `},
		{"N=8, rates=np.ones((3, 8))", "", `or the trials in rates`},
		{"tau_p=2", "", `given out by cellwake's rule`},
		{"tau_p=2, pilot=[[0, 1, 2]] * 2", "", `pilot has 3 pilots, but tau_p is 2`},
		{"tau_p=2, pilot=[[1, 2, 1]] * 2", "", `"pilots":2,"pilot_index":\[0,1,0\]`},
		{"tau_p=3, pilot=[[1, 2, 1]] * 2", "", `"pilots":3,"pilot_index":\[1,2,1\]`},
		{"pilot=[[0, 1, 0], [1, 1, 0]]", "--setup 1", `"pilot_index":\[1,1,0\]`},
		{"pilot=[[0, 1, 0]] * 2", "--pilots 3", `set aside.*"pilots":3,"small`},
		{"tau_c=3, tau_p=2", "", `"coherence_symbols":3,"pilots":2`},
		{"ricianFactor=np.ones((6, 3))", "", `line of sight`},
	}
	t.Chdir(t.TempDir())
	script := "import numpy as np\nbeta = 10 ** np.linspace(-9, -8, 36).reshape(2, 6, 3)\nnp.savez('results.npz', se=np.ones((4, 9)), runs=9)\n"
	for i, c := range cases {
		script += fmt.Sprintf("np.savez('%d.npz', beta=beta, %s)\n", i, c.variables)
	}
	runScript(t, pythonWithNumpy(t), "-c", script)
	for i, c := range cases {
		stdout, stderr, _ := call("", strings.Fields(fmt.Sprintf("import --channel %d.npz %s", i, c.flags))...)
		if !regexp.MustCompile("(?s)" + c.want).MatchString(stderr + stdout) {
			t.Errorf("%s %s: %s%.900s", c.variables, c.flags, stderr, stdout)
		}
	}
	if _, stderr, code := call("", "solve", "--channel", "results.npz"); code != exitBadInput || !strings.Contains(stderr, "hold no gains") {
		t.Errorf("exit %d, %s", code, stderr)
	}
}

func TestPlacesOfTheLastSetupGoWithItAlone(t *testing.T) {
	const file = "testdata/workspaces/last-places.mat"
	if _, stderr, code := call("", "solve", "--channel", file, "--setup", "2", "--method", "paper"); code != exitBadInput || !strings.Contains(stderr, "needs places") {
		t.Errorf("exit %d, %s", code, stderr)
	}
	if trace := output(t, "", "sweep", "--channel", file, "--se", "1", "--trace"); strings.Count(trace, `"aps":7`) != 4 {
		t.Errorf("a sweep must treat its setups alike: %.300s", trace)
	}
}

func TestPilotsOfTheLastSetupGoWithItAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	runScript(t, "octave", "--eval", "beta = reshape(logspace(-9, -8, 36), 6, 3, 2); L = 6; K = 3; pilotIndex = [2; 2; 1]; save('-v7', 'kept.mat')")
	for setup, isListed := range map[string]bool{"0": false, "1": true} {
		if got := output(t, "", "import", "--channel", "kept.mat", "--setup", setup); strings.Contains(got, `"pilot_index":[1,1,0]`) != isListed {
			t.Errorf("setup %s: %s", setup, got)
		}
	}
}

func TestARowThatNumbersTheColumnsIsNoGains(t *testing.T) {
	for _, text := range []string{
		"AP,1,2\n1,-80,-81\n2,-82,-83\n",
		"AP,1.0,2.0\n1,-80,-81\n2,-82,-83\n",
		"AP,1,2,\n1,-80,-81,\n2,-82,-83,\n",
		"0.000e+00,1.000e+00\n-80,-81\n-82,-83\n",
	} {
		if got := output(t, "", "import", "--channel", write(t, "gains.csv", text)); !strings.Contains(got, `"gain_db":[[-80,-81],[-82,-83]]`) {
			t.Errorf("%q: %s", text, got)
		}
	}
}

func TestCoherentInterferenceGoesOutAndComesBackIn(t *testing.T) {
	flags := []string{"-K", "4", "-L", "5", "--pilots", "2", "--target-se", "1"}
	stats := write(t, "stats.json", output(t, "", append([]string{"stats"}, flags[:6]...)...))
	want := decode[plan.Result](t, output(t, "", append([]string{"solve", "--json", "--method", "optimal"}, flags...)...))
	got := decode[plan.Result](t, output(t, "", "solve", "--json", "--method", "optimal", "--target-se", "1", "--stats", stats))
	if got.TotalPowerW != want.TotalPowerW || fmt.Sprint(got.PilotInterference) != fmt.Sprint(want.PilotInterference) || want.PilotInterference[0] == 0 {
		t.Errorf("got %+v, want %+v", got, want)
	}
	method := write(t, "mine.py", `import json
def decide(net):
    measured, c, pilots = net.measure([3]), json.load(open("`+stats+`"))["c"], net.scenario["pilot_index"]
    b, v = measured
    for k in range(4):
        for i in range(4):
            shares = k != i and pilots[k] == pilots[i]
            assert measured.c[0][k][i] == (complex(c["re"][3][k][i], c["im"][3][k][i]) if shares else 0)
    return range(5)`)
	output(t, "", append([]string{"solve", "--python", method}, flags...)...)
	output(t, "", "solve", "--python", method, "-K", "4", "-L", "5")
}
