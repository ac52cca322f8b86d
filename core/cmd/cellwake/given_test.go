package main

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/day"
	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/scenario"
)

func TestWhatHasNoEffectIsNoted(t *testing.T) {
	imported := output(t, "", "import", "--aps", "../../sites/testdata/four-sites.csv")
	for line, want := range map[string]string{
		"solve - --area-m 5000":                        "--area-m does not change this network",
		"solve --seed 1 --seed 2":                      "the last counts: 2",
		"solve --time-limit 1s":                        "--time-limit has no effect",
		"solve --traffic office":                       "--traffic has no effect on cellwake solve",
		"maxmin --target-se 2":                         "--target-se has no effect",
		"sweep --drops 1 --se 1 --target-se 2":         "--target-se has no effect beside --se",
		"solve ../../sites/testdata/scenario-gbk.json": "read as Windows-1252",
		"solve - --seed 2":                             "",
	} {
		if _, stderr, code := call(imported, strings.Fields(line)...); code != exitAnswer || !strings.Contains(stderr, want) || want == "" && stderr != "" {
			t.Errorf("%s: exit %d, %q", line, code, stderr)
		}
	}
	if got := records(output(t, "", "sweep", "--drops", "1", "--target-se", "2", "--csv")); len(got) != 4 || got[1][1] != "2" {
		t.Errorf("got %q", got)
	}
}

func TestAPipeIsNeitherWaitedForNorIgnoredInSilence(t *testing.T) {
	for _, c := range []struct {
		content       string
		closed, noted bool
	}{{"{}", true, true}, {"", false, true}, {"", true, false}} {
		stdin, w, _ := os.Pipe()
		if w.WriteString(c.content); c.closed {
			w.Close()
		}
		var stderr bytes.Buffer
		if code := run(t.Context(), []string{"solve"}, stdin, io.Discard, &stderr); code != exitAnswer || strings.Contains(stderr.String(), "cellwake solve -") != c.noted {
			t.Errorf("%+v: exit %d, %q", c, code, &stderr)
		}
		if w.Close(); string(testcase.Must(io.ReadAll(stdin))) != c.content {
			t.Errorf("%+v: the input was eaten", c)
		}
	}
}

func TestTheFirstInterruptEndsEveryCommand(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	silent, w := io.Pipe()
	defer w.Close()
	for _, line := range []string{"solve -", "import --aps -", "stats -K 128 -L 1024 -N 64 --json", "stats -L 1024 --table", "day", "sweep -", "maxmin"} {
		var stdout bytes.Buffer
		if code := run(ctx, strings.Fields(line), silent, &stdout, io.Discard); code != exitInterrupted || stdout.Len() > 0 {
			t.Errorf("%s: exit %d", line, code)
		}
	}
}

func TestPlotsHaveFallbackFontsAndSayWhenEmpty(t *testing.T) {
	directory := t.TempDir()
	output(t, "", "sweep", "--drops", "2", "--se", "9", "--plot", directory)
	output(t, "", "day", "--decisions", "8", "--plot", directory)
	for name, want := range map[string]string{"power": "every network is infeasible", "day": "Lower bound", "bill": "Always on"} {
		svg := string(testcase.Must(os.ReadFile(filepath.Join(directory, name+".svg"))))
		if !strings.Contains(svg, want) || !strings.Contains(svg, "sans-serif") || strings.Contains(svg, "e-300") {
			t.Errorf("%s.svg is %.300s", name, svg)
		}
	}
}

func TestADayOnAnImportedSurvey(t *testing.T) {
	aps, counts := write(t, "aps.csv", "name,x,y\na,0,0\nb,20,0"), write(t, "counts.csv", "time,users\n00:00,2\n12:00,4")
	file := output(t, "x,y,a,b\n1,1,-40,-70\n10,5,-60,-60\n19,1,,-45", "import", "--aps", aps, "--survey", "-", "--tx-dbm", "20", "-K", "4", "--target-se", "0.5")
	if s := decode[scenario.Scenario](t, file); s.Survey.GainDB[1][2] != -65 || s.Users.Count != 4 {
		t.Fatalf("got %s", file)
	}
	args := []string{"day", "-", "--decisions", "4", "--traffic", counts, "--methods", "paper,predictive"}
	ledger, rows := decode[day.Ledger](t, output(t, file, append(args, "--json")...)), records(output(t, file, append(args, "--csv")...))
	noon := decode[day.Moment](t, strings.Split(output(t, file, append(args, "--trace")...), "\n")[2])
	if len(ledger.Methods) != 2 || len(rows) != 9 || rows[1][2] != "2" || noon.Hour != 12 || len(noon.Scenario.ShadowingDB[0]) != 4 || noon.Plans[plan.Paper].Status != plan.OK {
		t.Errorf("got %+v, %q, %+v", ledger, rows, noon)
	}
}
