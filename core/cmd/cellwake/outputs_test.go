//go:build unix

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/cellwake/cellwake/core/cmd/cellwake/internal/outfile"
	"github.com/cellwake/cellwake/core/internal/testcase"
)

const smallSweep = "sweep --drops 2 --se 1 "

func TestAnOutputNeverReplacesAnInput(t *testing.T) {
	files := map[string]string{"in.npz": contentOf("testdata/channels/train.npz"), "in.json": "{}", "mine.py": servesFromAll}
	inFolder(t, files)
	os.Symlink("in.npz", "soft.npz")
	os.Link("in.npz", "hard.npz")
	for _, flags := range []string{
		"--channel in.npz --npz ./in.npz", "--channel in.npz --npz soft.npz", "--channel hard.npz --npz in.npz", "in.json --npz in.json", "--python mine.py --npz mine.py",
	} {
		if _, stderr, code := call("", strings.Fields(smallSweep+flags)...); code != exitBadInput || !strings.Contains(stderr, "is an input") {
			t.Errorf("%s: exit %d, %q", flags, code, stderr)
		}
	}
	for path, text := range files {
		if contentOf(path) != text {
			t.Errorf("%s was changed", path)
		}
	}
}

func TestLinksAndPipesStayWhatTheyAre(t *testing.T) {
	inFolder(t, map[string]string{"old": "old", "twin": "old"})
	if err := errors.Join(os.Symlink("old", "soft"), os.Symlink("new", "dangling"), os.Link("twin", "hard"), syscall.Mkfifo("pipe", 0o666)); err != nil {
		t.Fatal(err)
	}
	piped := make(chan string)
	go func() { piped <- contentOf("pipe") }()
	for path, kind := range map[string]fs.FileMode{"soft": fs.ModeSymlink, "dangling": fs.ModeSymlink, "hard": 0, "pipe": fs.ModeNamedPipe} {
		output(t, "", strings.Fields(smallSweep+"--npz "+path)...)
		if got := testcase.Must(os.Lstat(path)).Mode().Type(); got != kind {
			t.Fatalf("%s became %v", path, got)
		}
	}
	for _, got := range []string{contentOf("old"), contentOf("new"), contentOf("twin"), <-piped} {
		if !strings.HasPrefix(got, "PK") {
			t.Errorf("got %.20q", got)
		}
	}
	if left, _ := filepath.Glob(".cellwake*"); left != nil {
		t.Errorf("%v were left", left)
	}
}

func TestAPathThatCannotBeWrittenIsFoundBeforeTheWork(t *testing.T) {
	inFolder(t, map[string]string{"file": "", "plots/cdf.pdf/x": "", "plots/bill.png/x": "", "mine.py": "open('asked', 'w')\n" + servesFromAll})
	for _, flags := range []string{"sweep --npz absent/x", "sweep --npz plots", "sweep --plot file", "sweep --plot plots", "day --plot plots"} {
		_, stderr, code := call("", strings.Fields(flags+" --python mine.py")...)
		if _, err := os.Stat("asked"); code != exitBadInput || err == nil {
			t.Errorf("%s: exit %d, %q", flags, code, stderr)
		}
	}
}

func TestAFileThatFailsAtTheEndCostsNothingElse(t *testing.T) {
	inFolder(t, map[string]string{"old": "old", "mine.py": "import os\nos.mkdir('out.npz')\nos.mkdir('plots/aps.svg')\n" + servesFromAll})
	stdout, stderr, code := call("", strings.Fields(smallSweep+"--python mine.py --npz out.npz --plot plots")...)
	if code != exitFailure || !strings.Contains(stdout, "Over all targets") || strings.Count(stderr, "cannot be written") != 2 || contentOf("plots/power.svg") == "" {
		t.Errorf("exit %d, %q, %q", code, stdout, stderr)
	}
	err := outfile.Write("old", func(w io.Writer) error {
		fmt.Fprint(w, "half")
		return syscall.ENOSPC
	})
	if !errors.Is(err, syscall.ENOSPC) || contentOf("old") != "old" {
		t.Errorf("got %v and %q", err, contentOf("old"))
	}
}

type closedPipe struct{}

func (closedPipe) Write([]byte) (int, error) { return 0, syscall.EPIPE }

func TestAReaderWhoLeavesLosesNoFile(t *testing.T) {
	inFolder(t, nil)
	for flags, path := range map[string]string{smallSweep + "--trace --npz a": "a", smallSweep + "--plot b": "b/power.png", "day --decisions 90 --csv --plot c": "c/day.pdf"} {
		var stderr bytes.Buffer
		if code := run(context.Background(), strings.Fields(flags), nil, closedPipe{}, &stderr); code != exitAnswer || contentOf(path) == "" {
			t.Errorf("%s: exit %d, %q", flags, code, &stderr)
		}
	}
}

func TestTheArraysHoldTheirInputsAndReadBack(t *testing.T) {
	python := pythonWithNumpy(t)
	inFolder(t, map[string]string{"beta.py": "def decide(net):\n  return []"})
	const flags = " -K 2 -L 3 --se 1,9 "
	want, _ := column(t, "total_power_w", strings.Fields("--drops 3 --npz out.npz --methods paper,beta --python beta.py"+flags)...)
	got, _ := column(t, "total_power_w", strings.Fields("--channel out.npz --methods paper --se 1,9")...)
	if got[0][:10] != want[0][:10] {
		t.Errorf("got %v, want %v", got, want)
	}
	output(t, "", strings.Fields("sweep --drops 3 --npz varied.npz --vary precoder=mr,mr-mean"+flags)...)
	runScript(t, python, "-c", `import numpy as np
f, v = np.load("out.npz"), np.load("varied.npz")
assert f["gain_db"].shape == (3, 3, 2) and f["ap_pos"].shape == (3, 3, 2) and f["ue_pos"].shape == (3, 2, 2)
assert f["beta_failed"].tolist() == [[True, False]] * 3 and not f["paper_failed"].any()
assert v["vary_precoder"].tolist() == ["mr"] * 3 + ["mr-mean"] * 3 and (v["gain_db"][3:] == f["gain_db"]).all()
assert (v["paper_rho_w"][:3] == f["paper_rho_w"]).all()
gains = f["gain_db"].copy()
gains[0] = gains[1] = -np.inf
np.savez("silent.npz", gain_db=gains, ap_pos=f["ap_pos"], ue_pos=f["ue_pos"])
np.savez("zeros.npz", beta=10 ** (gains / 10), ap_pos=f["ap_pos"], ue_pos=f["ue_pos"])`)
	for _, file := range []string{"silent.npz", "zeros.npz"} {
		infeasible, notes := column(t, "infeasible", "--channel", file, "--se", "1", "--methods", "all")
		if strings.Join(infeasible, "") != "22222222" || !strings.Contains(notes, "no link is heard in setup 0, setup 1") {
			t.Errorf("%s: %v, %s", file, infeasible, notes)
		}
	}
}
