package survey

import (
	"fmt"
	"slices"

	"github.com/cellwake/cellwake/core/sites/internal/place"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

var (
	transmitterWords = table.WordSet("ap aps wap bssid mac ssid name id beacon sensor anchor cell pci site transmitter tx gateway node station")
	// Of several columns of levels, the first of these kinds is taken.
	levelTitles    = []map[string]bool{table.WordSet("rsrp rscp"), table.WordSet("rssi rss rxlev"), table.WordSet("signal strength rx received"), levelWords, linearWords}
	otherThanLevel = table.WordSet("tx txpower transmit eirp noise snr sinr rsrq std min max quality gain loss")
)

func isLevelTitle(title string) bool {
	return hasWord(title, levelWords) && !hasWord(title, otherThanLevel)
}

// findLong takes a table with a row for each reading. It returns nil unless
// a column's cells name more APs than the titles do.
func (r *Reader) findLong(rows *place.Rows) (*form, error) {
	_, inTitles := r.bestDirectory(rows.WithoutPlace(rows.Titles))
	if inTitles > 1 || inTitles == len(r.APs.Sites) {
		return nil, nil
	}
	l, best := &form{apOf: map[string]int{}}, 0
	var d *directory
	values := differentValues(rows)
	for c, names := range values {
		// Numbers name APs only under a title that says so: a floor or a channel could pass for them.
		isTitled := hasWord(table.Cell(rows.Titles, c), transmitterWords)
		if !isTitled && rows.Mostly(c, table.IsNumber) {
			continue
		}
		found, matches := r.bestDirectory(names)
		score := 2 * matches
		if isTitled {
			score++
		}
		if matches > inTitles && score > best {
			l.nameAt, d, best = c, found, score
		}
	}
	if d == nil {
		return nil, nil
	}
	names := values[l.nameAt]
	assigned, err := r.assign(d, names)
	if err != nil {
		return nil, err
	}
	if kept, _ := r.keep(d, assigned, "reading"); kept == 0 {
		return nil, fmt.Errorf("the names in %s fit no one AP in %s: give each AP a name of its own", rows.Title(l.nameAt), r.APs.Name)
	}
	levelAt, err := levelColumn(rows, l.nameAt)
	if l.levelAt = slices.Repeat([]int{levelAt}, len(r.APs.Sites)); err != nil {
		return nil, err
	}
	var unknown table.Values
	for i, name := range names {
		if l.apOf[name] = assigned[i]; assigned[i] == table.None {
			unknown.Add(name)
		}
	}
	r.list.Note("took each row as one reading, of the AP in %s at the level in %s", rows.Title(l.nameAt), rows.Title(levelAt))
	if len(unknown) > 0 {
		r.list.Note("no AP is named %s", unknown)
	}
	if unused := rows.Unused(l.nameAt, levelAt); len(unused) > 0 {
		r.list.Note("did not use %s", table.Listed(unused))
	}
	return l, nil
}

// differentValues lists what each column holds beside the places. A scan hears many strangers, so the lists are long.
func differentValues(rows *place.Rows) [][]string {
	const mostColumns, mostValues = 64, 20_000
	values, seen := make([][]string, min(rows.Width(), mostColumns)), make([]map[string]bool, mostColumns)
	for c := range values {
		if !slices.Contains(rows.PlaceColumns(), c) {
			seen[c] = map[string]bool{}
		}
	}
	rows.Scan(func(record []string) {
		for c := range values {
			if value := table.Cell(record, c); seen[c] != nil && value != "" && !seen[c][value] && len(values[c]) < mostValues {
				seen[c][value], values[c] = true, append(values[c], value)
			}
		}
	})
	return values
}

// levelColumn goes by the titles among columns of negative numbers, and else among all columns of numbers.
func levelColumn(rows *place.Rows, nameAt int) (int, error) {
	var negative, numeric []int
	for c := range rows.Width() {
		if c == nameAt || slices.Contains(rows.PlaceColumns(), c) || hasWord(table.Cell(rows.Titles, c), otherThanLevel) || rows.Share(c, table.HasDigit) == 0 {
			continue
		}
		if numeric = append(numeric, c); rows.Share(c, looksLikeLevel) > 0 {
			negative = append(negative, c)
		}
	}
	for _, candidates := range [][]int{negative, numeric} {
		for _, words := range levelTitles {
			titled := slices.DeleteFunc(slices.Clone(candidates), func(c int) bool { return !hasWord(table.Cell(rows.Titles, c), words) })
			switch {
			case len(titled) > 1:
				return 0, fmt.Errorf("the columns %s and %s both hold levels: remove one", rows.Title(titled[0]), rows.Title(titled[1]))
			case len(titled) == 1 && hasWord(rows.Titles[titled[0]], linearWords):
				return 0, fmt.Errorf("%s: %w", rows.Title(titled[0]), errLinear)
			case len(titled) == 1:
				return titled[0], nil
			}
		}
		if len(candidates) == 1 {
			return candidates[0], nil
		}
	}
	return 0, fmt.Errorf("%s names the APs, but it is not clear which column holds the levels: title it rssi", rows.Title(nameAt))
}
