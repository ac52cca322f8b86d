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

		// What is not used is shown, and can be assigned.
		{"M=8, T=150, z=1+2j, eps=np.nan, on=True", "", `not used.*M = 8, T = 150, z = 1\+2i, eps = NaN, on = 1\n`},
		{"N=1, Nm=6, p=0.2", "", `KEY=NAME:\n  Nm = 6\n`},
		{"N=1, Nm=6", "--array antennas=Nm", `antennas +6 +the file's Nm\n.*KEY=NAME:\n  N = 1\n`},
		{"N=6, Nm=2", "", `or give --antennas\nthese numbers.*N = 6, Nm = 2`},
		{"N=6", "--array antennas=N", `"antennas":6`},
		{"N=50", "--array coherence_symbols=N", `"antennas":4,.*"coherence_symbols":50`},
		{"M=8", "--array antennas=M -N 2", `antennas +2 +the flag --antennas, in place of the file's M`},
		{"M=8.5", "--array antennas=M", `whole number from 1 to 64, not 8.5, as M has it: give --antennas`},
		{"M=[1, 2]", "--array antennas=M", `M \(2\) was named for antennas, but is not one real number`},
		{"M=3, K=6", "", `axes setup,user,ap`},
		{"M=3", "--array antennas=M", `axes setup,ap,user.*"antennas":3`},
		{"M=8", "--array antenas=M", `did you mean antennas`},
		{"Pmax=0.1, P_DL=400", "--array p_max_w=P_DL", `p_max_w +0.4 +the file's P_DL, in mW.*Pmax = 0.1`},
		{"Pmax=0.1, rho_tot=400", "", `--array p_max_w=NAME, or give --p-max-w`},
		{"Q_dBm=20, S_mW=20, T_W=20", "--array pilot_power_w=Q_dBm --array p_bb_w=S_mW --array p_max_w=T_W",
			`"p_bb_w":0.02,"delta":2,"p_max_w":20,.*"pilot_power_w":0.1,`},
		{"P_new=20", "--array p_max_w=P_new", `P_new could be the cap in mW or in W`},
		{"Q=3", "--array pilot_power_w=Q", `Q is 3, which is not likely.*give --pilot-power-w`},
		{"Pc=0.825, eta=2.5", "--array p_bb_w=Pc --array delta=eta", `"p_bb_w":0.825,"delta":2.5`},
		{"N0=1e-9", "--array noise_ul_dbm=N0", `"noise_dl_dbm":-94,"noise_ul_dbm":-90`},
		{"M=8, R=np.ones((2, 6, 3, 1, 1)) * np.eye(2)", "--array antennas=M", `named for antennas, which has no use`},
		{"antennas=12, R=np.ones((2, 6, 3, 1, 1)) * np.eye(2)", "", `antennas +2 +the file's R.*antennas = 12`},
		{"pilots_dBm=20", "", `pilots_dBm = 20.*"pilots":0`},

		// A variable named as a key is that key, unless the field has other uses for the word.
		{"noise_dl_dBm=-70, sigma2=1e-9, p_max_w=200", "", `"p_max_w":200,"noise_dl_dbm":-70,"noise_ul_dbm":-90`},
		{"antennas=2, N=6, small_cells=True, antenna_w=0", "", `"antennas":2,.*"small_cells":true`},
		{"delta=0.01, seed=7, precoder='l-mmse'", "", `delta = 0.01, seed = 7\n.*"delta":2,.*"seed":1,.*"precoder":"mr"`},
		{"kind='l-mmse'", "--array precoder=kind", `"precoder":"l-mmse"`},
		{"target_se=[1, 2, 3]", "", `target_se has several values.*give --target-se`},
		{"sleep_share=2", "", `sleep_share must be.*give --sleep-share`},
		{"sleep_share=2", "--sleep-share 0.5", `"sleep_share":0.5`},
		{"gain_db=np.full((6, 3), -77.0)", "", `passed over beta.*"gain_db":\[\[-77,`},

		// Pilots.
		{"pilot=[[0, 1, 0]] * 2, pilot_alloc=[[0, 1, 1]] * 2", "", `different pilots: choose with --array pilot_index=NAME`},
		{"pilot=[[0, 1, 0], [0, 1, 1]], pilot_alloc=[0, 1, 0]", "", `different pilots`},
		{"pilot_alloc=[1, 0, 0], pilot=[[0, 1, 0], [0, 1, 1]]", "", `"pilot_index":\[0,1,0\]`},
		{"pilot_index=[0, 1, 1], pilot_index_all=[[0, 1, 0], [0, 1, 1]]", "", `"pilot_index":\[0,1,0\]`},
		{"pilot=[[0, 1, 0]] * 2, best=[0, 1, 1]", "--array pilot_index=best", `"pilot_index":\[0,1,1\]`},
		{"pilot=[0, 1, 0], pilot_index=[0, 1, 1]", "", `"pilot_index":\[0,1,1\]`},
		{"S=[[1, 0, 1], [0, -1, 0]]", "--array pilot_index=S", `"pilot_index":\[0,1,0\]`},
		{"S=[[1, 0, 0.6], [0, 1, 0.8]]", "--array pilot_index=S", `S \(2×3\) must give each user`},
		{"Phii=[[1, 0, 0.6], [0, 1, 0.8]]", "", `Phii overlap in part`},
		{"phi=np.arange(18).reshape(6, 3)", "", `fade independently\n[^\n]*passed over phi`},

		// Places.
		{"SE_cell=beta, ap_pos=line(6), ue_pos=line(3)", "", `2 setups of 6 APs and 3 users`},
		{"ap_pos=line(6) / 1000, ue_pos=line(3) / 1000", "--setup 1", `in km or another unit, give the --unit`},
		{"ap_pos=line(6) * 1000, ue_pos=line(3) * 1000", "--setup 1", `in km or another unit`},
		{"ap_pos=line(6) / 1000, ue_pos=line(3) / 1000", "--setup 1 --unit km",
			`in kilometres.*"aps":\[{"x":0,"y":0},{"x":100,"y":50}`},
		{"ap_pos=line(6) / 1e5, ue_pos=line(3) / 1e5", "--setup 1 --unit deg",
			`"aps":\[{"x":0,"y":0},{"x":111.3\d*,"y":55.2`},
		{"ap_pos=line(6), ue_pos=line(3)", "--setup 1 --unit deg", `latitude 100 is beyond`},
		{"", "--unit km", `the unit given was not used`},
		{"", "--unit furlong", `the unit must be`},
		{"", "--encoding gbk", `the encoding given was not used`},
		{"", "--columns 1,2", `the columns or the circle given were not used`},
		{"", "--around 1,2 --radius 3", `the columns or the circle given were not used`},
	}
	t.Chdir(t.TempDir())
	script := "import numpy as np\nbeta = 10 ** np.linspace(-9, -8, 36).reshape(2, 6, 3)\nnp.savez('results.npz', se=np.ones((4, 9)), runs=9)\n"
	script += "line = lambda count: np.arange(count)[:, None] * [100, 50]\n"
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
	got := output(t, "", "import", "--channel", "kept.mat", "--array", "pilot_index=pilotIndex")
	if !strings.Contains(got, `"pilot_index":[1,1,0]`) {
		t.Errorf("a list that is named holds for every setup: %s", got)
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
