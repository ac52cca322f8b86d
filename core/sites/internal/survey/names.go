package survey

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/sites/internal/place"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// levelWords are added to an AP's name in a title, and are no part of it.
var levelWords = table.WordSet("dbm db rssi rss rsrp rscp rx rxlev signal strength level power mean avg average median")

// linearWords are units that levels must not be in.
var linearWords = table.WordSet("mw w uw µw μw nw pw watt watts milliwatt milliwatts linear")

// nameParts cuts a name into its runs of letters and of digits, in lower case.
func nameParts(name string) (parts []string) {
	for _, word := range strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		for word != "" {
			isNumber := word[0] <= '9'
			end := strings.IndexFunc(word+"\x00", func(r rune) bool { return r == 0 || r <= '9' != isNumber })
			parts, word = append(parts, word[:end]), word[end:]
		}
	}
	return parts
}

// joined keeps a mark only between two numbers, where it tells AP-1-12 from AP-11-2. A MAC address needs none.
func joined(parts []string) string {
	if whole := strings.Join(parts, ""); len(whole) == 12 && strings.Trim(whole, "0123456789abcdef") == "" {
		return whole
	}
	var name strings.Builder
	for i, part := range parts {
		if i > 0 && part[0] <= '9' && parts[i-1][0] <= '9' {
			name.WriteByte('-')
		}
		name.WriteString(part)
	}
	return name.String()
}

func withoutLevelWords(name string) []string {
	return slices.DeleteFunc(nameParts(name), func(part string) bool { return levelWords[part] || linearWords[part] })
}

// spellings reduce a name, each further than the last, to what survives a trip through another tool.
var spellings = [...]func(name string) string{
	strings.TrimSpace,
	func(name string) string { return joined(nameParts(name)) }, // R turns "AP-1" into "AP.1"
	func(name string) string { // people add "(dBm)"
		return joined(slices.DeleteFunc(nameParts(name), func(part string) bool { return levelWords[part] || part == "mw" }))
	},
	func(name string) string { // spreadsheets drop leading zeros, and R puts an X before a number
		parts := withoutLevelWords(name)
		if len(parts) > 1 && parts[0] == "x" && parts[1][0] <= '9' {
			parts = parts[1:]
		}
		if whole := joined(parts); len(whole) == 12 && !strings.Contains(whole, "-") {
			return whole
		}
		for i, part := range parts {
			parts[i] = cmp.Or(strings.TrimLeft(part, "0"), "0")
		}
		return joined(parts)
	},
}

// exactSpellings is how many of the spellings cannot have merged two names.
const exactSpellings = 3

// directory finds APs by one of their labels.
type directory struct {
	label int
	aps   [len(spellings)]map[string][]int
}

func newDirectory(aps []place.Site, label int) *directory {
	d := &directory{label: label}
	for i, spell := range spellings {
		d.aps[i] = map[string][]int{}
		for l, s := range aps {
			if name := spell(s.Label(label)); name != "" {
				d.aps[i][name] = append(d.aps[i][name], l)
			}
		}
	}
	return d
}

// find returns the APs that a name fits under the closest spelling, and which spelling that is.
func (d *directory) find(name string) (aps []int, spelling int) {
	for i, spell := range spellings {
		if aps = d.aps[i][spell(name)]; aps != nil {
			return aps, i
		}
	}
	return nil, len(spellings)
}

// count returns the number of APs that the names tell apart.
func (d *directory) count(names []string) int {
	found := map[int]bool{}
	for _, name := range names {
		if aps, _ := d.find(name); aps != nil {
			found[aps[0]] = true
		}
	}
	return len(found)
}

// bestDirectory returns that of the APs' labels which most names repeat. It need not be called "name".
func (r *Reader) bestDirectory(names []string) (best *directory, matches int) {
	if r.directories == nil {
		for label := table.None; label < max(len(r.APs.LabelTitles), len(r.APs.Sites[0].Labels)); label++ {
			r.directories = append(r.directories, newDirectory(r.APs.Sites, label))
		}
	}
	best = r.directories[0]
	for _, d := range r.directories {
		if count := d.count(names); count > matches {
			best, matches = d, count
		}
	}
	return best, matches
}

// assign returns the AP of each name, or table.None. A loose fit yields to a closer one.
func (r *Reader) assign(d *directory, names []string) ([]int, error) {
	assigned, spellingOf, closest := make([]int, len(names)), make([]int, len(names)), map[int]int{}
	for i, name := range names {
		aps, spelling := d.find(name)
		if assigned[i], spellingOf[i] = table.None, spelling; len(aps) > 1 && spelling < exactSpellings {
			return nil, fmt.Errorf("%s fits more than one AP in %s: give each AP a name of its own", input.Quote(name), r.APs.Name)
		} else if len(aps) == 1 {
			if before, ok := closest[aps[0]]; !ok || spelling < before {
				closest[aps[0]] = spelling
			}
			assigned[i] = aps[0]
		}
	}
	for i, ap := range assigned {
		if spellingOf[i] >= exactSpellings && closest[ap] < spellingOf[i] {
			assigned[i] = table.None
		}
	}
	return assigned, nil
}

// keep leaves out the APs that were assigned nothing, since nothing is known of them, and renumbers the rest.
func (r *Reader) keep(d *directory, assigned []int, lacking string) (kept int, missing []string) {
	var sites []place.Site
	numbers := map[int]int{table.None: table.None}
	for l, s := range r.APs.Sites {
		if s.Name = s.Label(d.label); slices.Contains(assigned, l) {
			numbers[l], sites = len(sites), append(sites, s)
		} else if s.Name == "" {
			missing = append(missing, fmt.Sprint("number ", l+1))
		} else {
			missing = append(missing, input.Quote(s.Name))
		}
	}
	for i, ap := range assigned {
		assigned[i] = numbers[ap]
	}
	if r.APs.Sites = sites; len(missing) > 0 {
		r.list.Note("left out %s with no %s: %s", table.Counted(len(missing), "AP"), lacking, table.Listed(missing))
	}
	return len(sites), missing
}

func hasWord(title string, words map[string]bool) bool {
	return slices.ContainsFunc(slices.Concat(table.Words(title), nameParts(title)), func(word string) bool { return words[word] })
}
