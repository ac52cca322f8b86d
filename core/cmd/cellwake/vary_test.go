package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/sweep"
)

func TestEachValueGivesTheRowsOfASweepWithThatFlag(t *testing.T) {
	for _, c := range []struct{ vary, flag, key, values, others string }{
		{"users=3,5", "--users", "users", "3 5", ""},
		{"L=8:10:2", "--aps", "aps", "8 10", "--se 1,2"},
		{"p-bb-w=0.50,1e1", "--p-bb-w", "p_bb_w", "0.50 1e1", "--preset city"},
		{"noise_dl_dbm=-100:-90:10", "--noise-dl-dbm", "noise_dl_dbm", "-100 -90", "--channel testdata/channels/train.npz"},
		{"noise_dl_dbm=-100,-90", "--noise-dl-dbm", "noise_dl_dbm", "-100 -90", "--channel testdata/channels/setups.mat"},
		{"pilots=1,2,3", "--pilots", "pilots", "1 2 3", "--channel testdata/channels/train.npz"},
		{"precoder=mr-mean,mr", "--precoder", "precoder", "mr-mean mr", ""},
	} {
		common := "sweep --csv --drops 3 " + c.others
		var want [][]string
		for _, value := range strings.Fields(c.values) {
			target := " --target-se 1.5 "
			if strings.Contains(c.others, "city") {
				target = " --target-se 1 "
			}
			rows := records(output(t, "", strings.Fields(common+target+c.flag+"="+value)...))
			if want == nil {
				want = append(want, append(rows[0], c.key))
			}
			for _, row := range rows[1:] {
				want = append(want, append(row, value))
			}
		}
		if got := records(output(t, "", strings.Fields(common+" --vary "+c.vary)...)); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: got %q, want %q", c.vary, got, want)
		}
	}
}

func TestTheTableAndTheTraceFollowTheVariedKey(t *testing.T) {
	table := output(t, `{"target_se": 2.5}`, "sweep", "-", "--vary", "users=4,12", "--drops", "30", "--methods", "paper")
	lines := strings.Split(table, "\n")
	if !strings.HasPrefix(lines[0], "users  Method") || !strings.HasPrefix(lines[2], "12 ") || strings.Contains(lines[1], "*") || !strings.Contains(lines[2], "*") {
		t.Error(table)
	}
	var got []string
	for line := range strings.Lines(output(t, "", "sweep", "--vary", "antennas=1,2", "--drops", "2", "--trace")) {
		sample := decode[struct {
			sweep.Sample
			Vary map[string]string
		}](t, line)
		got = append(got, fmt.Sprint(sample.Vary["antennas"], sample.Scenario.Antennas, sample.Drop))
	}
	if want := []string{"11 0", "11 1", "22 0", "22 1"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestWhatCannotBeVariedIsRefusedBeforeAnyWork(t *testing.T) {
	const channel = " --channel testdata/channels/train.npz"
	for flags, want := range map[string]string{
		"users":                               "give KEY=A,B,C",
		"user=3":                              "did you mean users?",
		"users=3,,4":                          "none empty",
		"users=3,3.0":                         "given twice",
		"users=3,4.5":                         "--vary users=4.5",
		"users=4:2:12":                        "FROM:TO:STEP",
		"users=1:9:0":                         "STEP above 0",
		"delta=1:1e9:1":                       "more values than the limit",
		"users=3 -K 4":                        "also set by -K",
		"target-se=1 --se 2":                  "also set by --se",
		"users=3 --vary aps=4":                "only one setting",
		"warm_start=true,perhaps":             "true or false",
		"users=3,4" + channel:                 "your own gains hold",
		"path_loss_exponent=2,3" + channel:    "gain_db gives the gains",
		"aps=8,9 --npz " + t.TempDir() + "/x": "--npz cannot hold",
	} {
		stdout, stderr, code := call("", strings.Fields("sweep --trace --vary "+flags)...)
		if code != exitBadInput || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, %q", flags, code, stderr)
		}
	}
}

func TestPlotsHaveNoTitleAndMarkAMeanOverFewNetworks(t *testing.T) {
	directory := t.TempDir()
	svgOf := func(name string) string {
		return string(testcase.Must(os.ReadFile(filepath.Join(directory, name+".svg"))))
	}
	served, _ := column(t, "drops", "--vary", "users=4,12", "--target-se", "2.5", "--drops", "30", "--plot", directory)
	for name, wants := range map[string][]string{
		"power":  {">Users, K<", ">Total power (W)<", ">" + served[3] + " of 30<", "stroke-dasharray"},
		"served": {">Users, K<", "can be served (%)"},
		"cdf":    {">at K = 12<", ">Optimum<"},
	} {
		for _, want := range wants {
			if svg := svgOf(name); !strings.Contains(svg, want) || strings.Contains(svg, "Means over") || strings.Contains(svg, "30 of 30") {
				t.Errorf("%s lacks %q, or says too much", name, want)
			}
		}
	}
	output(t, "", "sweep", "--vary", "p_bb_w=1,2", "--se", "1,2", "--drops", "2", "--plot", directory)
	if svg := svgOf("power"); !strings.Contains(svg, ">P_BB = 2 W<") || !strings.Contains(svg, "(bit/s/Hz)") {
		t.Error("each value has no curve of its own")
	}
}

func TestTheTargetHasOneColumn(t *testing.T) {
	varied := records(output(t, "", "sweep", "--csv", "--drops", "2", "--methods", "paper", "--vary", "target_se=1,2"))
	listed := records(output(t, "", "sweep", "--csv", "--drops", "2", "--methods", "paper", "--se", "1,2"))
	if !slices.EqualFunc(varied, listed, slices.Equal) {
		t.Errorf("got %q, want %q", varied, listed)
	}
}

func TestAFilesPilotsComeBackAtTheirOwnNumber(t *testing.T) {
	args := "sweep --trace --methods all-on --vary pilots=3,2,1 --channel testdata/channels/workspace.mat"
	var got [][]int
	for line := range strings.Lines(output(t, "", strings.Fields(args)...)) {
		got = append(got, decode[sweep.Sample](t, line).Scenario.PilotIndex)
	}
	if fmt.Sprint(got) != "[[] [0 1 0] []]" {
		t.Errorf("got %v", got)
	}
}
