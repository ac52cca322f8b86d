package sites

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
)

func TestPlacesAreNoTrafficWhateverTheirName(t *testing.T) {
	for _, entry := range testcase.Must(os.ReadDir("testdata")) {
		if entry.IsDir() {
			continue
		}
		if testcase.Must(IsTraffic(*sample(entry.Name()), true)) {
			t.Errorf("%s is taken for traffic", entry.Name())
		}
	}
}

func TestExportsAreToldApartWithNoSuggestion(t *testing.T) {
	const directory = "../cmd/cellwake/testdata/exports/"
	var cases []struct {
		Args    []string
		Traffic []float64
	}
	if err := json.Unmarshal(testcase.Must(os.ReadFile(directory+"expected.json")), &cases); err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		for i, flag := range c.Args {
			want := flag == "--traffic" && c.Traffic != nil
			if !want && !slices.Contains([]string{"--aps", "--survey"}, flag) {
				continue
			}
			name, _, _ := strings.Cut(c.Args[i+1], "#")
			if got := testcase.Must(IsTraffic(File{name, testcase.Must(os.ReadFile(directory + name))}, false)); got != want {
				t.Errorf("%s %s: traffic is %v", flag, name, got)
			}
		}
	}
}

func TestASuggestionSettlesOnlyWhatAFileLeavesOpen(t *testing.T) {
	for text, want := range map[string][2]bool{
		"hour,devices\n0,5\n6,9\n12,40\n18,22":    {true, true},
		strings.Repeat("5\n9\n40\n", 8):           {false, true},
		"date,visits\n2026-03-02,5\n2026-03-03,9": {false, true},
		"": {false, true},
		"time,lat,lon,count\n08:00,50,4,3\n09:00,50.1,4,5": {false, false},
		"x,y\n1,2\n3,east": {false, false},
		`{"type": "MultiPoint", "coordinates": [[4, 50], [5, 50]]}`: {false, false},
	} {
		file := File{"file", []byte(text)}
		if got := [2]bool{testcase.Must(IsTraffic(file, false)), testcase.Must(IsTraffic(file, true))}; got != want {
			t.Errorf("%q: got %v without and with a suggestion", text, got)
		}
	}
}
