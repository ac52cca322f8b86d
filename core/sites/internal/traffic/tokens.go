package traffic

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// token is a number, a word in lower case, or a mark.
type token struct {
	text     string
	isNumber bool
}

type tokens []token

func tokenise(text string) (all tokens) {
	text = strings.ToLower(table.Narrow(text))
	if strings.Contains(text, "m.") || strings.Contains(text, ".m") {
		text = dottedHalves.Replace(text)
	}
	for text != "" {
		r, end := utf8.DecodeRuneInString(text)
		isNumber := r >= '0' && r <= '9'
		if isNumber {
			end = len(text) - len(strings.TrimLeft(text, table.Digits))
		} else if unicode.IsLetter(r) && r < table.FirstEastAsian {
			end = len(text) - len(strings.TrimLeftFunc(text, func(r rune) bool { return unicode.IsLetter(r) && r < table.FirstEastAsian }))
		} else if _, isHalf := halfOfDay[text[:min(len(text), 6)]]; isHalf {
			end = min(len(text), 6)
		}
		if !unicode.IsSpace(r) && !strings.ContainsRune(`()[]'"`, r) {
			all = append(all, token{text[:end], isNumber})
		}
		text = text[end:]
	}
	return all
}

var (
	dottedHalves = strings.NewReplacer("a.m.", "am", "p.m.", "pm", "a. m.", "am", "p. m.", "pm", "a.\u00a0m.", "am", "p.\u00a0m.", "pm", "a.m", "am", "p.m", "pm")
	halfOfDay    = table.WordMap(map[string]int{"am a 午前 上午 凌晨 오전": 0, "pm p 午後 下午 晚上 오후": 12})
	hourWords    = table.WordSet("h hr hrs hour hours uhr u uur heure heures o oclock 時 时 点 點 시 ч")
	rangeMarks   = table.WordSet("- – — ~ to bis à")
	namedHours   = map[string]float64{"noon": 12, "midday": 12, "midnight": 0}
	zoneNames    = table.WordSet("z utc gmt wet west bst cet cest mez mesz eet eest msk ist jst kst hkt sgt aest aedt nzst nzdt est edt cst cdt mst mdt pst pdt")
	monthNames   = table.WordSet("jan feb mar apr may jun jul aug sep sept oct nov dec january february march april june july august september october november december")
	weekdayNames = table.WordSet("mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday sunday weekday weekend")
	fillerWords  = table.WordSet("t at kl um clock min 分 분 秒 초")
)

func (t tokens) text(i int) string {
	if i < 0 || i >= len(t) {
		return ""
	}
	return t[i].text
}

// number returns the token at i if it is a number of so many digits, and else −1.
func (t tokens) number(i, fewest, most int) int {
	if text := t.text(i); len(text) >= fewest && len(text) <= most && t[i].isNumber {
		n, _ := strconv.Atoi(text)
		return n
	}
	return -1
}
