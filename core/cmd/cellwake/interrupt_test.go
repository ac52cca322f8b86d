//go:build unix

package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

// interrupted runs a command with a program that answers so many times, and presses Ctrl-C when it is asked again.
func interrupted(t *testing.T, answers int, args string) (stdout, stderr string) {
	t.Helper()
	bell, log := filepath.Join(t.TempDir(), "bell"), filepath.Join(t.TempDir(), "log")
	if err := syscall.Mkfifo(bell, 0o600); err != nil {
		t.Fatal(err)
	}
	program := shell(t, fmt.Sprintf(`while read -r line; do
		echo >> %[1]s; [ $(wc -l < %[1]s) -gt %[2]d ] && { echo > %[3]s; read -r line; exit; }
		echo '{"serve": [0, 1, 2, 3, 4, 5]}'
	done`, log, answers, bell))
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		os.ReadFile(bell)
		cancel()
	}()
	var out, errs bytes.Buffer
	line := append(strings.Fields(args+" -L 6 --time-limit 1h --keep-going --methods paper,mine --program"), program)
	if code := run(ctx, line, nil, &out, &errs); code != exitInterrupted ||
		!strings.Contains(errs.String(), "is partial") {
		t.Errorf("%s: exit %d: %s", args, code, &errs)
	}
	return out.String(), errs.String()
}

func TestAnInterruptedSweepPrintsWhatHasFinished(t *testing.T) {
	table, _ := interrupted(t, 7, "sweep --drops 5 --vary users=2,3,4")
	rows := regexp.MustCompile(`(?m)^(\d) +(\w+) +1.5 +(\d) `).FindAllStringSubmatch(table, -1)
	var got []string
	for _, row := range rows {
		got = append(got, strings.Join(row[1:], " "))
	}
	if fmt.Sprint(got) != "[2 paper 5 2 mine 5 3 mine 2]" || !strings.Contains(table, "Partial:") ||
		strings.Contains(table, "Over all") {
		t.Errorf("got\n%s", table)
	}

	earlier := write(t, "earlier.npz", "a whole run")
	csv, notes := interrupted(t, 3, "sweep --drops 5 --se 1 --csv --npz "+earlier)
	if rows := records(csv); len(rows) != 2 || rows[1][2] != "3" || rows[1][16] != "0" {
		t.Errorf("got %q", rows)
	}
	if kept, _ := os.ReadFile(earlier); string(kept) != "a whole run" ||
		!strings.Contains(notes, "nothing was written for --npz") {
		t.Errorf("the file holds %q, after %s", kept, notes)
	}
}

func TestAnInterruptedDayPrintsItsBillSoFar(t *testing.T) {
	text, _ := interrupted(t, 5, "day --decisions 20 --json")
	if got := decode[dayResult](t, text); !got.Partial || got.Decisions != 5 || got.Fixed != nil ||
		got.Methods["mine"].KWh == 0 {
		t.Errorf("got %+v", got)
	}
	text, _ = interrupted(t, 5, "day --decisions 20")
	if !strings.Contains(text, "Partial: it has the first 5 of 20") || !strings.Contains(text, "for 6 hours") {
		t.Errorf("got\n%s", text)
	}
	text, _ = interrupted(t, 22, "day --decisions 20 --margins --json")
	if got := decode[dayResult](t, text); !got.Partial || got.Decisions != 20 || got.Fixed == nil || got.TradeOff != nil {
		t.Errorf("in its margins, got %+v", got)
	}
}
