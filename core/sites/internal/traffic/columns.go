package traffic

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// layout is where a table keeps its times and its counts.
type layout struct {
	*table.Table
	// A time may be spread over several columns. Any may be table.None; with no time, the counts are one day.
	time, minute, half int
	dates              []int
	readNumber         numberReader
	numbersAre         string
	// counts are added up.
	counts, unused []int
	// hasLabels is set if a column may tell apart the rows that share a time.
	hasLabels bool
}

// chooseLayout goes by the columns that a person named, else by values and titles.
func chooseLayout(t *table.Table, names []string) (*layout, error) {
	l := &layout{Table: t, time: table.None, minute: table.None, half: table.None}
	named, err := t.FindAll(names)
	if err != nil {
		return nil, err
	}
	if len(named) > 0 {
		if l.time, l.counts = named[0], named[1:]; slices.Contains(l.counts, l.time) {
			return nil, fmt.Errorf("%s cannot hold both the times and the counts", t.Title(l.time))
		}
	} else {
		l.time = l.findTime()
	}
	numeric := l.sortOtherColumns()
	if l.time == table.None && len(numeric) > 1 && len(l.dates) == 0 && l.couldBeTimes(numeric[0]) {
		l.time, numeric = numeric[0], numeric[1:]
	}
	if l.time == table.None && len(l.dates) > 0 {
		return nil, noHours(t.Title(l.dates[0]))
	} else if l.time == table.None && l.hasLabels && t.Width() > 1 && len(numeric) > 0 {
		return nil, errors.New("no column holds times of day: write them as 18:30, or name the traffic's columns")
	}
	if l.half == table.None && t.Mostly(l.time, table.IsNumber) {
		if l.readNumber, l.numbersAre, err = readerFor(t, l.time); err != nil {
			return nil, err
		}
	}
	if l.counts == nil {
		if len(numeric) == 0 {
			return nil, errors.New("it has no column of counts: if there is one, name the traffic's columns")
		}
		l.counts = l.chooseCounts(numeric)
		l.unused = slices.DeleteFunc(numeric, func(c int) bool { return slices.Contains(l.counts, c) })
	}
	return l, nil
}

func noHours(title string) error {
	return fmt.Errorf("%s has no times of day, and totals by the day do not tell the hours: export the counts by the hour or finer", title)
}

// isFilled passes over a remark beside the table.
func (l *layout) isFilled(c int) bool {
	filled := 0
	for _, record := range l.Sample {
		if table.Cell(record, c) != "" {
			filled++
		}
	}
	return 4*filled > len(l.Sample)
}

func (l *layout) varies(c int, of func(cell string) any) bool {
	return slices.ContainsFunc(l.Sample, func(record []string) bool { return of(table.Cell(record, c)) != of(table.Cell(l.Sample[0], c)) })
}

func (l *layout) isHalfOfDay(c int) bool {
	return l.Share(c, func(cell string) bool {
		t := tokenise(cell)
		_, ok := halfOfDay[t.text(0)]
		return ok && len(t) == 1 && len(t[0].text) > 1
	}) == 1
}

func asText(cell string) any { return cell }

func asHours(cell string) any {
	s, _ := readStamp(cell)
	return s.hours
}

// findTime returns the column that most plainly holds the times of day.
func (l *layout) findTime() int {
	best, bestScore := table.None, 0
	for c := range l.Width() {
		w, score := wordsOf(l.Table, c), 0
		isDated := func(cell string) bool { read, _ := dated(cell); return read != nil }
		switch {
		case !l.isFilled(c) || w.has(lengthWords):
			continue
		case l.Mostly(c, isTime):
			// A date may come with a midnight, beside a column of hours.
			if score = 4; l.varies(c, asHours) {
				score = 12
			}
		case l.Width() == 1 && !(w.nameATime() && l.Mostly(c, isDated)) || !l.Mostly(c, table.IsNumber):
			continue
		case l.Share(c, isCompactDate) == 1:
			continue
		case w.nameATime() && w.has(hourTitles):
			score = 10
		case l.isHalfOfDay(c + 1):
			score = 9
		case w.nameATime() && (w.has(timeWords) || l.Mostly(c, isDated)):
			score = 8
		case w.nameATime():
			score = 6
		case (w.nameADate() || c == 0 && len(w) == 0) && l.Mostly(c, isDated):
			score = 2
		default:
			continue
		}
		if w.has(endWords) {
			score--
		}
		if score > bestScore {
			best, bestScore = c, score
		}
	}
	return best
}

// sortOtherColumns finds the time's other pieces, and returns the columns that may hold counts.
func (l *layout) sortOtherColumns() (numeric []int) {
	hoursAreBare := l.time != table.None && wordsOf(l.Table, l.time).has(hourTitles) && l.Mostly(l.time, table.IsNumber)
	isWithinHour := func(cell string) bool { n, err := strconv.Atoi(cell); return err == nil && n >= 0 && n < 60 }
	for c := range l.Width() {
		switch w := wordsOf(l.Table, c); {
		case c == l.time || slices.Contains(l.counts, c) || l.Share(c, table.IsFilled) == 0:
		case hoursAreBare && w.only(minuteWords, secondWords) && l.Share(c, isWithinHour) == 1:
			if w.has(minuteWords) {
				l.minute = c
			}
		case c == l.time+1 && l.isHalfOfDay(c):
			l.half = c
		case l.Mostly(c, isTime) && (l.varies(c, asHours) || w.has(lengthWords)): // an end, or a length
		case w.nameADate() && l.Width() > 1 || l.Mostly(c, isStamp) || l.Share(c, isCompactDate) == 1 && !w.has(countWords):
			l.dates = append(l.dates, c)
		case !l.isFilled(c):
		case l.Width() > 1 && w.nameAThing() || !l.Mostly(c, isAmount):
			l.hasLabels = l.hasLabels || !l.IsIndex(c) && l.varies(c, asText)
		case l.time == table.None || !w.nameATime():
			numeric = append(numeric, c)
		}
	}
	return numeric
}

// couldBeTimes holds for numbers that rise or fall from row to row, but for starting again now and then.
func (l *layout) couldBeTimes(c int) bool {
	rises, falls := 0, 0
	for i := 1; i < len(l.Sample); i++ {
		before, _ := table.Decimal(table.Cell(l.Sample[i-1], c))
		if n, _ := table.Decimal(table.Cell(l.Sample[i], c)); n > before {
			rises++
		} else if n < before {
			falls++
		}
	}
	return !wordsOf(l.Table, c).has(countWords) && min(rises, falls) <= 1+max(rises, falls)/10 && rises+falls > 0
}

func (l *layout) dateOf(record []string) (date string) {
	for _, c := range l.dates {
		if text := table.Cell(record, c); text != "" {
			date += " " + strings.ToLower(text)
		}
	}
	return date
}
