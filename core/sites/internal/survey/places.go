package survey

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/sites/internal/place"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

var floorWords = table.WordSet("floor floorid floorno storey story level etage étage stockwerk geschoss piso planta piano verdieping этаж 楼层 階 층 building buildingid")

// refuseFloors refuses a table of several floors, whose levels would be mixed on one map.
func refuseFloors(rows *place.Rows, ofLevels []int) error {
	for c, title := range rows.Titles {
		isFloor := hasWord(title, floorWords) && !hasWord(title, table.WordSet("noise battery signal rx dbm db rssi"))
		isHeight := slices.Contains(rows.Heights(), c) && !rows.List.InDegrees // a satellite's heights wander
		if !isFloor && !isHeight || slices.Contains(ofLevels, c) || rows.Mostly(c, looksLikeLevel) {
			continue
		}
		var values table.Values
		var heights []float64
		rows.Scan(func(record []string) {
			if value := table.Cell(record, c); value != "" {
				values.Add(value)
				if height, err := table.Decimal(value); err == nil {
					heights = append(heights, height)
				}
			}
		})
		const several = "the survey covers several floors or buildings, and a map has one"
		switch gaps := storeyGaps(heights); {
		case isFloor && len(values) > 1, len(gaps) > 0 && len(values) == len(gaps)+1:
			return fmt.Errorf("%s: %s holds %s; keep only the rows where %s=%s",
				several, rows.Title(c), values, input.Clip(strings.TrimSpace(title)), input.Clip(values[0]))
		case len(gaps) > 0:
			return fmt.Errorf("%s: %s has no height between %g and %g; give one floor's rows, or remove that column if they share one map",
				several, rows.Title(c), gaps[0][0], gaps[0][1])
		}
	}
	return nil
}

// storeyGaps finds the empty ranges between floors. The heights at which a hand holds a phone
// lie closer, and a few strays make no floor.
func storeyGaps(heights []float64) (gaps [][2]float64) {
	const leastStoreyM, strayShare = 2.4, 0.02
	slices.Sort(heights)
	strays := int(strayShare * float64(len(heights)))
	for i := strays + 1; i < len(heights)-strays; i++ {
		if heights[i]-heights[i-1] >= leastStoreyM {
			gaps = append(gaps, [2]float64{heights[i-1], heights[i]})
		}
	}
	return gaps
}

var noFixWords = table.WordSet("0 no none false nofix invalid v")

// fixTest returns what tells a place from a logger's stand-in for one.
func fixTest(rows *place.Rows) func(record []string, s place.Site) bool {
	fixAt := slices.IndexFunc(rows.Titles, func(title string) bool {
		return hasWord(title, table.WordSet("fix gpsfix")) && !hasWord(title, table.WordSet("id no number age time"))
	})
	return func(record []string, s place.Site) bool {
		offEarth := rows.List.InDegrees && (s.X == 0 && s.Y == 0 || math.Abs(s.X) > 180 && math.Abs(s.Y) > 90 && math.Abs(s.Y) < 1000)
		isStandIn := s.X == s.Y && slices.Contains([]float64{-999, -9999, -99999}, s.X)
		return !offEarth && !isStandIn && !noFixWords[strings.Join(nameParts(table.Cell(record, fixAt)), "")]
	}
}

// noteFarAPs tells of APs farther from the survey than it is wide: often their file has another origin or unit.
func (r *Reader) noteFarAPs() {
	const nearM = 30
	area := place.Bounds(r.list.Nodes())
	var far []string
	farthestM := 0.0
	for _, s := range r.APs.Sites {
		outM := math.Hypot(max(0, area.X-s.X, s.X-area.X-area.Width), max(0, area.Y-s.Y, s.Y-area.Y-area.Height))
		if outM > max(math.Hypot(area.Width, area.Height), nearM) {
			far, farthestM = append(far, input.Quote(s.Name)), max(farthestM, outM)
		}
	}
	if len(far) > 0 {
		r.list.Note("found %s far outside the surveyed places, by up to %s: %s; do both files have the same origin and unit?", table.Counted(len(far), "AP"), place.Length(farthestM), table.Listed(far))
	}
}
