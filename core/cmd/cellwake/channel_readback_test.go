package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
)

func TestASweepsArraysReadBackToItsOwnFigures(t *testing.T) {
	workspace := contentOf("testdata/channels/workspace.mat")
	inFolder(t, map[string]string{
		"workspace.mat": workspace, "listed.json": `{"aps": 5, "users": 4, "pilots": 2, "pilot_index": [0, 0, 0, 1]}`,
	})
	const common = " --se 0.5 --methods paper,predictive,optimal,random"
	for _, flags := range []string{
		"--drops 3 --preset city -K 4 -L 6",
		"--drops 3 -K 4 -L 4 -N 2 --pilots 2 --coherence-symbols 20 --noise-ul-dbm -88 --p-max-w 0.3 --delta 3 --small-cells",
		"--drops 3 -K 3 -L 5 --precoder l-mmse --channel-draws 16 --seed 9 --location-error-m 80 --angular-spread-deg 5",
		"--channel workspace.mat",
		"--drops 2 listed.json",
	} {
		want, _ := column(t, "total_power_w", strings.Fields(flags+common+" --npz out.npz")...)
		got, notes := column(t, "total_power_w", strings.Fields("--channel out.npz"+common)...)
		if !slices.EqualFunc(got, want, func(a, b string) bool {
			return testcase.Near(decode[float64](t, a), decode[float64](t, b), 1e-9)
		}) || strings.Contains(notes, "give the") {
			t.Errorf("%s: got %v, want %v, with %s", flags, got, want, notes)
		}
	}
}

func TestOneNetworkOfASweepReadsBackWithItsSeed(t *testing.T) {
	inFolder(t, nil)
	const radio = " -K 3 -L 5 --precoder l-mmse --channel-draws 16 --target-se 2"
	output(t, "", strings.Fields("sweep --drops 3 --seed 9 --npz out.npz"+radio)...)
	want := decode[plan.Result](t, output(t, "", strings.Fields("solve --json --seed 11"+radio)...))
	got := decode[plan.Result](t, output(t, "", strings.Fields("solve --json --channel out.npz --setup 2")...))
	if !testcase.Near(got.TransmitPowerW, want.TransmitPowerW, 1e-6) {
		t.Errorf("got %g W, want %g W", got.TransmitPowerW, want.TransmitPowerW)
	}
}

func TestAVariedSettingIsNotReadBackAsOneValue(t *testing.T) {
	inFolder(t, nil)
	output(t, "", strings.Fields("sweep -K 2 -L 3 --drops 2 --vary p_bb_w=1,2 --npz out.npz")...)
	stdout, stderr, _ := call("", "import", "--channel", "out.npz")
	if !strings.Contains(stderr, "vary_p_bb_w has several values") || !strings.Contains(stdout, `"p_bb_w":5,`) {
		t.Errorf("%s%.400s", stderr, stdout)
	}
}

func TestASweepSaysThatItsTargetsAreNotTheFiles(t *testing.T) {
	inFolder(t, nil)
	output(t, "", strings.Fields("sweep -K 2 -L 3 --drops 2 --se 1 --npz out.npz")...)
	for line, isTold := range map[string]bool{"sweep": true, "sweep --se 1": false, "solve": false} {
		_, stderr, _ := call("", strings.Fields(line+" --channel out.npz")...)
		if strings.Contains(stderr, "target_se was not used") != isTold {
			t.Errorf("%s: %s", line, stderr)
		}
	}
}
