package main

import (
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

func TestInventedFilesInTheShapesOfRealExports(t *testing.T) {
	t.Chdir("testdata/exports")
	for _, c := range decode[[]struct {
		Shape, Note, Refusal string
		Args, Names          []string
		Traffic              []float64
		GainDB               [][]*float64 `json:"gain_db"`
		ApartM               float64      `json:"apart_m"`
	}](t, string(testcase.Must(os.ReadFile("expected.json")))) {
		stdout, stderr, code := call("", append([]string{"import"}, c.Args...)...)
		said := regexp.MustCompile(`[\w-]+\.(csv|xlsx|km[lz])`).ReplaceAllString(stderr, "FILE")
		if (code == exitBadInput) != (c.Refusal != "") || !regexp.MustCompile("(?i)"+c.Note+c.Refusal).MatchString(said) {
			t.Errorf("%s: exit %d, %s", c.Shape, code, stderr)
		}
		if code != exitAnswer {
			continue
		}
		s := testcase.Must(scenario.Parse([]byte(stdout)))
		aps := s.APs.List
		sameRow := func(got []float64, want []*float64) bool {
			return slices.EqualFunc(got, want, func(got float64, want *float64) bool {
				return want == nil && math.IsInf(got, -1) || want != nil && got == *want
			})
		}
		if !slices.EqualFunc(s.Traffic.Shares, c.Traffic, func(a, b float64) bool { return math.Abs(a-b) < 0.01 }) ||
			c.GainDB != nil && !slices.EqualFunc(s.Survey.GainDB, c.GainDB, sameRow) ||
			c.Names != nil && !slices.EqualFunc(aps, c.Names, func(ap scenario.Node, name string) bool { return ap.Name == name }) ||
			c.ApartM > 0 && math.Abs(aps[0].Distance(aps[1])-c.ApartM) > 1 {
			t.Errorf("%s: got %s", c.Shape, stdout)
		}
	}
}

func TestTheFlagsOfTables(t *testing.T) {
	t.Chdir("testdata/exports")
	for line, want := range map[string]string{
		"day --decisions 1 --traffic bands.csv --traffic-columns Time,2,3": `the sum of "2.4 GHz", "5 GHz"`,
		"day --decisions 1 --traffic time-cells.xlsx#Day":                  "time-cells.xlsx#Day: took 24 counts",
		"day --decisions 1 --traffic row-per-ap.csv --where ap=Hall":       "kept 24 rows",
		"day --decisions 1 --traffic epoch-ms.csv --utc-offset=-5":         "UTC-5",
		"day --where a=b":                                                 "--where goes with --traffic FILE",
		"import --aps aps.csv --not-heard 1":                              "--not-heard goes with --survey",
		"import --aps aps.csv --where floor":                              "COLUMN=VALUE",
		"import --aps aps.csv --where floor=1":                            `no table has a column "floor"`,
		"import --aps aps.csv#APs":                                        "not a workbook",
		"import --aps site-book.xlsx#Sites":                               `no sheet "Sites", but`,
		"import --aps site-book.xlsx --survey site-book.xlsx":             `read the sheet "Levels"`,
		"import --aps aps.csv --survey levels-floors.csv":                 "--where floor=1",
		"import --aps aps.csv --survey levels-floors.csv --where floor=3": `which holds "1", "2"`,
		"import --aps aps.csv --survey levels-minus-105.csv --tx-dbm 20":  "give it as --not-heard",
		"import --aps aps.csv --survey levels.csv --not-heard -105":       "assumed to be 0 dBm",
		"import --traffic bands.csv --traffic-columns Time":               "must be two",
	} {
		if _, stderr, _ := call("", strings.Fields(line)...); !strings.Contains(stderr, want) {
			t.Errorf("%s: %s", line, stderr)
		}
	}
}

func TestAChoiceWithNoEffectIsToldOf(t *testing.T) {
	python, stats := pythonWithNumpy(t), output(t, "", "stats", "-K", "2", "-L", "4")
	inFolder(t, map[string]string{
		"stats.json": stats, "own.json": "{}", "levels.csv": "x,y,A,B\n5,5,-60,-70\n25,5,-70,-60",
		"aps.csv": "name,x,y,tx_dbm\nA,0,0,20\nB,30,0,20", "some.csv": "name,x,y,tx_dbm\nA,0,0,20\nB,30,0,",
	})
	runScript(t, python, "-c", `import json, numpy as np
np.savez("stats.npz", p_max_w=0.3, **json.load(open("stats.json")))`)
	for line, want := range map[string]string{
		"import --preset city --aps own.json":                  "--preset has no effect",
		"import --preset city --aps aps.csv":                   "",
		"import --aps aps.csv --survey levels.csv --tx-dbm 5":  "--tx-dbm has no effect",
		"import --aps some.csv --survey levels.csv --tx-dbm 5": "",
		"import --aps stats.json --unit km":                    "the one given was not used",
		"import --channel stats.npz":                           "",
		"import --channel stats.npz#Sheet":                     "the sheet or the encoding given was not used",
		"import --channel stats.npz --aps aps.csv":             "do not go with it, and were not used",
		"maxmin --stats stats.json#Sheet":                      "the sheet given was not used",
		"maxmin --stats stats.npz":                             "but --channel does:\n  p_max_w = 0.3",
	} {
		_, stderr, code := call("", strings.Fields(line)...)
		isTold := strings.Contains(stderr, "not used") || strings.Contains(stderr, "no effect")
		if code != exitAnswer || isTold != (want != "") || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, %s", line, code, stderr)
		}
	}
}
