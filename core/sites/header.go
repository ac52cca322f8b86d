package sites

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/cellwake/cellwake/core/internal/input"
)

// role is what a column holds.
type role int

const (
	roleNone role = iota
	roleLat
	roleLon
	roleX
	roleY
	roleName
	roleTarget
	roleCount
)

// heading is the meaning of a column's title. Among columns of one role the
// highest rank wins; a tie is ambiguous.
type heading struct {
	role   role
	rank   int
	metres float64 // in one unit of an x or y column
}

var (
	roleOfWord = map[string]role{
		"lat": roleLat, "latitude": roleLat, "latitud": roleLat, "latitudine": roleLat, "breitengrad": roleLat,
		"lon": roleLon, "lng": roleLon, "long": roleLon, "longitude": roleLon, "longitud": roleLon, "longitudine": roleLon, "längengrad": roleLon,
		"x": roleX, "easting": roleX, "east": roleX, "xcoord": roleX, "xpos": roleX, "posx": roleX,
		"y": roleY, "northing": roleY, "north": roleY, "ycoord": roleY, "ypos": roleY, "posy": roleY,
		"name": roleName, "label": roleName, "title": roleName, "sitename": roleName, "username": roleName, "apname": roleName,
		"target": roleTarget, "se": roleTarget, "targetse": roleTarget,
	}
	metresIn = map[string]float64{
		"m": 1, "metre": 1, "metres": 1, "meter": 1, "meters": 1,
		"km": 1000, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "feet": 0.3048,
	}
	degreeWords = []string{"deg", "degree", "degrees", "dd", "decimal", "wgs", "wgs84", "84", "gps", "geo", "n", "e"}
	// subjects say whose value it is; alone, they head a column of names.
	subjects = []string{"site", "ap", "user"}
	fillers  = []string{"in", "point", "pos", "position", "coord", "coordinate", "location", "utm", "bit", "bits", "bps", "s", "hz"}
)

// readHeading understands a title made of one known word and any qualifiers, so
// that "X (m)" is x while "max x" and "street name" are other columns.
func readHeading(title string) heading {
	h := heading{rank: 100, metres: 1}
	if len(title) > 60 {
		return heading{}
	}
	words, inDegrees := titleWords(title), false
	for _, word := range words {
		r, known := roleOfWord[word]
		switch {
		case known && (h.role == roleNone || h.role == r):
			h.role = r
			if r == roleName && !strings.HasSuffix(word, "name") {
				h.rank -= 10
			}
		case known && h.role+r == roleLat+roleY && min(h.role, r) == roleLat: // "Latitude (Y)"
			h.role = roleLat
		case known && h.role+r == roleLon+roleX && min(h.role, r) == roleLon:
			h.role = roleLon
		case metresIn[word] > 0:
			h.metres = metresIn[word]
		case slices.Contains(degreeWords, word):
			inDegrees = true
		case slices.Contains(subjects, word):
			if len(words) == 1 {
				return heading{role: roleName, rank: 1}
			}
			h.rank--
		case !slices.Contains(fillers, word):
			return heading{}
		}
	}
	if inDegrees && (h.role == roleX || h.role == roleY) {
		return heading{}
	}
	return h
}

// titleWords splits at punctuation and at camelCase humps, in lower case.
func titleWords(title string) []string {
	if whole := strings.ToLower(strings.TrimSpace(title)); roleOfWord[whole] != roleNone {
		return []string{whole}
	}
	var spaced strings.Builder
	previous := ' '
	for _, r := range strings.ReplaceAll(title, "°", " deg ") {
		if unicode.IsLower(previous) && unicode.IsUpper(r) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// header maps each role to its column.
type header struct {
	titles   []string
	headings [roleCount]heading
	column   [roleCount]int
	rival    [roleCount]string // the title of a second column just as good
}

func readHeader(titles []string) header {
	h := header{titles: slices.Clone(titles)}
	for column, title := range titles {
		found := readHeading(title)
		switch best := h.headings[found.role].rank; {
		case found.rank > best:
			h.headings[found.role], h.column[found.role], h.rival[found.role] = found, column, ""
		case found.rank == best:
			h.rival[found.role] = title
		}
	}
	return h
}

func (h *header) has(roles ...role) bool {
	return !slices.ContainsFunc(roles, func(r role) bool { return h.headings[r].rank == 0 })
}

func (h *header) title(r role) string { return input.Quote(strings.TrimSpace(h.titles[h.column[r]])) }

func (h *header) checkUnique(roles ...role) error {
	for _, r := range roles {
		if h.rival[r] != "" {
			return fmt.Errorf("the columns %s and %s mean the same: remove or rename one", h.title(r), input.Quote(h.rival[r]))
		}
	}
	return nil
}

// cell returns a record's value for a role, or "".
func (h *header) cell(record []string, r role) string {
	if h.headings[r].rank == 0 || h.column[r] >= len(record) {
		return ""
	}
	return strings.TrimSpace(record[h.column[r]])
}
