package place

import (
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/sites/internal/table"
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
	roleHeight
)

// part tells which piece of an angle a column holds.
type part int

const (
	partWhole part = iota
	partMinutes
	partSeconds
	partHemisphere
)

// Among columns of one role the highest rank wins. Each word not understood costs one more.
const (
	rankPlain = 100 // every word is understood
	rankLoose = 50
)

// heading is the meaning of a column's title.
type heading struct {
	role  role
	rank  int
	part  part
	words []string
	// unit is the one that the title names, if any.
	unit Unit
}

var (
	roleOfWord = table.WordMap(map[string]role{
		"lat latitude latitud latitudine lattitude breitengrad breite breedtegraad широта ylat":             roleLat,
		"lon lng long longitude longitud longitudine longtitude längengrad länge lengtegraad долгота xlong": roleLon,
		"x easting eastings east xcoord xpos posx coordx utmx rechtswert ostwert ecoord":                    roleX,
		"y northing northings north ycoord ypos posy coordy utmy hochwert nordwert ncoord":                  roleY,
		"name label title sitename username apname":                                                         roleName,
		"target se targetse spectral":                                        roleTarget,
		"z height alt altitude elevation ele elev floor storey höhe hauteur": roleHeight,
	})
	// These scripts put no spaces between words.
	roleOfSigns = table.WordMap(map[string]role{
		"纬度 緯度 北纬 北緯 위도": roleLat, "经度 経度 經度 东经 東経 東經 경도": roleLon,
		"名称 名稱 名前 站名 이름 명칭": roleName, "高度 海拔 標高 고도 높이": roleHeight,
	})
	partOfWord = table.WordMap(map[string]part{
		"min mins minute minutes mn 分 분": partMinutes, "sec secs second seconds sc 秒 초": partSeconds,
		"ns ew we hemisphere hem hemi dir direction ref": partHemisphere,
	})
	// subjects say whose value it is; alone, they head a column of names.
	subjects = strings.Fields("site ap user")
	fillers  = strings.Fields("in point pos position coord coordinate location utm bit bits bps s hz n e w d rate efficiency 坐标 座標 坐標 좌표")
	// With one of these a title is about something else: "max x", "latitude error".
	contrary = strings.Fields("max err error accuracy acc std sd sigma offset delta size speed velocity vel scale pixel px " +
		"achieved sinr snr db dbm mbps kbps gbps mbit kbit street road file")
)

func (h heading) has(words ...string) bool {
	return slices.ContainsFunc(h.words, func(word string) bool { return slices.Contains(words, word) })
}

// readHeading understands a title by one known word and its qualifiers.
func readHeading(title string) heading {
	if len(title) > 80 {
		return heading{}
	}
	h := heading{rank: rankPlain, words: titleWords(title)}
	strange := 0
	for _, word := range h.words {
		r := roleOfWord[word]
		for signs, meant := range roleOfSigns {
			if word[0] >= 0x80 && strings.Contains(word, signs) && (r == roleNone || meant < r) {
				r = meant
			}
		}
		switch u, isUnit := unitOfWord[word]; {
		case r != roleNone:
			if !h.takeRole(r, word) {
				return heading{words: h.words}
			}
		case isUnit:
			if h.unit.name == "" || u.name == mercator.name || !u.inDegrees() && h.unit.inDegrees() {
				h.unit = u
			}
		case partOfWord[word] != partWhole:
			h.part = partOfWord[word]
		case slices.Contains(subjects, word):
			if len(h.words) == 1 {
				return heading{role: roleName, rank: rankPlain - 20}
			}
			h.rank--
		case slices.Contains(contrary, word):
			return heading{words: h.words}
		case !slices.Contains(fillers, word):
			strange++
		}
	}
	if h.role == roleNone && h.has("hz") && h.has("bit", "bits", "bps", "b") {
		h.role = roleTarget
	}
	if isAxis := h.has("coord", "coordinate", "pos", "position", "utm") || h.unit.metres > 0; h.role == roleNone && isAxis && h.has("e") != h.has("n") && strange == 0 && !h.has("s", "w") {
		if h.role = roleX; h.has("n") {
			h.role = roleY
		}
	}
	if h.role == roleLat || h.role == roleLon || h.role == roleNone {
		h.readLetters()
	}
	if strange > 0 {
		h.rank = rankLoose - strange
	}
	return h
}

// takeRole reports whether a word's role agrees with those before it.
func (h *heading) takeRole(r role, word string) bool {
	pair := [2]role{min(h.role, r), max(h.role, r)}
	switch {
	case h.role == roleNone || h.role == r:
		if h.role = r; r == roleName && (word == "label" || word == "title") {
			h.rank -= 10
		}
	case pair == [2]role{roleLat, roleY}, pair == [2]role{roleLon, roleX}: // "Latitude (Y)"
		h.role = pair[0]
	default:
		return false
	}
	return true
}

// readLetters knows "LatM" and "N/S".
func (h *heading) readLetters() {
	switch {
	case h.has("n") && h.has("s"), h.has("e") && h.has("w"):
		h.part = partHemisphere
	case h.has("m") && h.part == partWhole && (h.role != roleNone || len(h.words) == 1): // and not "Height (m)" or "Power (mW)"
		h.part = partMinutes
	}
}

// titleWords keeps a known word whole, whatever its capitals.
func titleWords(title string) []string {
	if whole := strings.ToLower(strings.TrimSpace(title)); roleOfWord[whole] != roleNone {
		return []string{whole}
	}
	return table.Words(title)
}
