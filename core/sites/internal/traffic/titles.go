package traffic

import (
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// words are those of a title, in lower case.
type words []string

var (
	hourTitles  = table.WordSet("hour hours hr h hh hod hourofday heure heures stunde hora ora uur timme час 小时 時 时 시")
	minuteWords = table.WordSet("minute minutes min mins minuto 分 분")
	secondWords = table.WordSet("second seconds sec secs s 秒")
	timeWords   = table.WordSet("time t timestamp datetime ts stamp epoch unix unixtime utc when slot timeslot period start from clock hhmm " +
		"zeit uhrzeit zeitstempel horaire tijd tid tiempo время 时间 時間 時刻 时刻 日時 时段 時間帯 시간 시각 일시")
	dateWords = table.WordSet("date day year month week weekday dow doy yyyy yy mm dd yr datum tag monat jahr jour mois année annee fecha dia día mes año дата 日期 日付 年 月 日 曜日 날짜")
	// With one of these a title is no time of the row's, or no count of the hour's.
	lengthWords = table.WordSet("duration uptime elapsed length dwell airtime latency delay response per")
	endWords    = table.WordSet("end ending until to stop")

	firstCountWords = table.WordSet("count counts users traffic load share")
	countWords      = table.WordSet("count counts user users traffic load share client clients session sessions device devices station stations connections conn " +
		"connected associated visitors people persons occupancy entries calls requests ues volume throughput bytes bps kbps mbps gbps downlink erl erlang value usage")
	totalWords = table.WordSet("total totals sum all overall gesamt summe totale итого всего 合计 总计 合計 합계")

	identifierWords = table.WordSet("id ids index idx code key serial mac bssid ip pci lac tac eci ecgi cgi cid ci earfcn arfcn zip lat lon lng latitude longitude unnamed " +
		"cellid siteid apid nodeid sensorid deviceid stationid sectorid squareid gridid objectid fid rowid enbid")
	// Alone or together, these name a thing and do not count it.
	thingWords = table.WordSet("cell site ap sector channel floor station sensor room building zone band node port enb enodeb gnb square grid device user " +
		"no nr num number name row frequency freq interval step version x y")
)

func wordsOf(t *table.Table, c int) words { return titleWords(table.Cell(t.Titles, c)) }

// titleWords does not go by capitals, which a file may have lost: it parts words run together by those that it knows.
func titleWords(title string) (all words) {
	for _, word := range table.Words(strings.ToLower(title)) {
		all = append(all, parted(word)...)
	}
	return all
}

var knownWords = []map[string]bool{hourTitles, minuteWords, timeWords, dateWords, lengthWords, endWords, countWords, totalWords, identifierWords, thingWords}

func isKnown(word string) bool {
	return slices.ContainsFunc(knownWords, func(set map[string]bool) bool { return set[word] })
}

func parted(word string) words {
	const shortestPart, longestWord = 4, 40
	if isKnown(word) || len(word) > longestWord {
		return words{word}
	}
	for at := 1; at < len(word); at++ {
		head, tail := word[:at], word[at:]
		if len(tail) >= shortestPart && isKnown(tail) || tail == "id" && (isKnown(head) || len(head) > shortestPart) {
			return append(parted(head), tail)
		}
	}
	for at := len(word) - 1; at >= shortestPart; at-- {
		if isKnown(word[:at]) && len(word)-at > 2 {
			return append(words{word[:at]}, parted(word[at:])...)
		}
	}
	return words{word}
}

func (w words) has(set map[string]bool) bool {
	return slices.ContainsFunc(w, func(word string) bool { return set[word] })
}

func (w words) only(sets ...map[string]bool) bool {
	return len(w) > 0 && !slices.ContainsFunc(w, func(word string) bool {
		return !slices.ContainsFunc(sets, func(set map[string]bool) bool { return set[word] })
	})
}

func (w words) nameATime() bool {
	return (w.has(hourTitles) || w.has(timeWords) || w.has(minuteWords) || w.has(secondWords) && !w.has(table.WordSet("s"))) && !w.has(lengthWords) && !w.has(countWords) && !w.has(totalWords)
}

func (w words) nameADate() bool {
	return w.has(dateWords) && !w.has(countWords) && !w.has(lengthWords) && !w.has(totalWords)
}

func (w words) nameAThing() bool {
	return w.has(identifierWords) && !w.has(firstCountWords) || w.only(thingWords) && !w.only(table.WordSet("number num y user"))
}
