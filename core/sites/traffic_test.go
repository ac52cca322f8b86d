package sites

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

func rowsOf(header string, count int, row func(i int) string) string {
	for i := range count {
		header += row(i) + "\n"
	}
	return header
}

// In each of these, hour h is h+1 parts in 24.
var risingDays = []string{
	rowsOf("", 24, func(h int) string { return fmt.Sprint(h + 1) }),
	rowsOf("users\n", 24, func(h int) string { return fmt.Sprintf("%d,%d", (h+1)/2, (h+1)%2*5) }),
	rowsOf("Monday\nhour,count\n", 25, func(h int) string { return fmt.Sprint(h, ",", 10*(h%24+1)) }),
	rowsOf("time;load\n", 96, func(i int) string { return fmt.Sprintf("%02d:%02d;%d,5", (i/4+6)%24, i%4*15, (i/4+6)%24+i%2) }),
	rowsOf("id,when,sessions\n", 144, func(i int) string { return fmt.Sprintf("%d,2026-03-01T%02d:%02d:00Z,%d", i, i/6, i%6*10, i/6+1) }),
	rowsOf("minute\tn\n", 48, func(i int) string { return fmt.Sprint(30*i, "\t", i/2+1) }),
	strings.ReplaceAll(rowsOf("", 24, func(h int) string { return fmt.Sprint(h + 1) }), "\n", " "),
}

func TestTrafficAtAnyEvenStep(t *testing.T) {
	for _, text := range risingDays {
		traffic, notes, err := ReadTraffic(*file(text), "")
		if err != nil || !strings.Contains(notes[0], "took") {
			t.Fatalf("%.40q: %v", text, err)
		}
		for hour, share := range traffic.Shares {
			if !testcase.Near(share, float64(hour+1)/24, 1e-12) {
				t.Errorf("%.40q: hour %d has %g", text, hour, share)
			}
		}
	}
	if got, _, _ := ReadTraffic(*file("0\n40\n20\n10"), ""); got.Shares[3] != 0.5 || got.Shares[6] != 1 || got.Shares[21] != 0.125 {
		t.Errorf("every six hours: %v", got.Shares)
	}
}

func TestTrafficThatIsNoDayIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"hour,n\n0,1\n6,2\n7,3\n18,4": "even step", "time,n\n08:00,1\n09:00,2": "cover one day", "n\n3\n-1": "line 3: a count must be",
		"n\n3\nn/a\n4": "line 3: a count must be", "0\n0": "every count is 0", "7": "at least two", "no\nnumbers": "no counts",
	} {
		_, _, err := ReadTraffic(*file(text), "")
		testcase.WantError(t, err, want)
	}
}

func FuzzReadTraffic(f *testing.F) {
	for _, text := range risingDays {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s := scenario.Default()
		var err error
		if s.Traffic, _, err = ReadTraffic(File{"f", data}, ""); err == nil && s.Validate() != nil {
			t.Error(s.Validate())
		}
	})
}
