package sites_test

import (
	"fmt"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites"
)

func ExampleImport() {
	aps := &sites.File{Name: "aps.csv", Data: []byte("x,y\n0,0\n30,40")}
	s, notes, err := sites.Import(sites.Request{Base: scenario.Default(), APs: aps})
	fmt.Println(s.APs.Len(), notes, err)
	// Output: 2 [aps.csv: took 2 APs from "x" (east) and "y" (north), in metres, spanning 30 m by 40 m] <nil>
}
