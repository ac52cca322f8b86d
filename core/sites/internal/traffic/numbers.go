package traffic

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// numberReader returns the stamp that a bare number stands for.
type numberReader func(n float64) stamp

const secondsPerDay = 24 * 3600

// dated returns how numbers of this size tell a date and a time, and in what words; nil if they do not.
func dated(text string) (numberReader, string) {
	n, _ := table.Decimal(text)
	if digits := len(text); (digits == 10 || digits == 12 || digits == 14) && isCompactDate(text[:8]) && text[8:10] <= "24" && text[:2] == "20" {
		return func(n float64) stamp {
			whole := int64(n * math.Pow10(14-digits))
			return stamp{date: strconv.FormatInt(whole/1e6, 10), hours: float64(whole/1e4%100) + float64(whole/100%100)/60 + float64(whole%100)/3600, hasTime: true}
		}, "the digits of a date and a time"
	}
	const from1990, until2100 = 631152000, 4102444800
	for i, unit := range []string{"seconds", "milliseconds", "microseconds", "nanoseconds"} {
		if perSecond := math.Pow10(3 * i); n/perSecond >= from1990 && n/perSecond < until2100 {
			return func(n float64) stamp {
				s := afterSeconds(n / perSecond)
				s.zone = utc
				return s
			}, unit + " since 1970"
		}
	}
	const spreadsheet1990, spreadsheet2100, matlab1990, matlab2100 = 32874, 73051, 726834, 767011
	if n >= spreadsheet1990 && n < spreadsheet2100 || n >= matlab1990 && n < matlab2100 {
		return inUnitsOf(secondsPerDay), "days, as a spreadsheet counts them"
	}
	return nil, ""
}

// isCompactDate knows 20250303.
func isCompactDate(text string) bool {
	return len(text) == 8 && strings.Trim(text, table.Digits) == "" && text >= "1990" && text < "2100" && text[4:6] >= "01" && text[4:6] <= "12" && text[6:] >= "01" && text[6:] <= "31"
}

func afterSeconds(seconds float64) stamp {
	days := math.Floor(seconds / secondsPerDay)
	return stamp{date: strconv.FormatFloat(days, 'f', 0, 64), hours: (seconds - days*secondsPerDay) / 3600, hasTime: true}
}

// inUnitsOf rounds to the second, or to the minute for days, which are often saved with few decimals.
func inUnitsOf(seconds float64) numberReader {
	return func(n float64) stamp {
		exact := n * seconds
		if minute := 60 * math.Round(exact/60); seconds == secondsPerDay && math.Abs(minute-exact) < 5 && table.Decimals(n) <= 4 {
			return afterSeconds(minute)
		}
		return afterSeconds(math.Round(exact))
	}
}

// withinDay is inUnitsOf for times that may start again each day, and so carry no date.
func withinDay(seconds float64) numberReader {
	return func(n float64) stamp {
		s := inUnitsOf(seconds)(n)
		if s.date == "1" && s.hours == 0 {
			s.hours = 24
		}
		s.date = ""
		return s
	}
}

// numbersOf sums up a column of bare numbers.
type numbersOf struct {
	first           string
	least, greatest float64
	// step is the least difference between one row and the next.
	step                            float64
	areWhole, couldBeHHMM, isPadded bool
}

func summarise(t *table.Table, c int) numbersOf {
	all := numbersOf{least: math.Inf(1), step: math.Inf(1), areWhole: true, couldBeHHMM: true}
	last := math.NaN()
	t.Scan(func(record []string) {
		text := table.Cell(record, c)
		if n, err := table.Decimal(text); err == nil {
			all.first, all.least, all.greatest = cmp.Or(all.first, text), min(all.least, n), max(all.greatest, n)
			all.areWhole, all.isPadded = all.areWhole && n == math.Trunc(n), all.isPadded || len(text) == 4 && text[0] == '0'
			if all.couldBeHHMM = all.couldBeHHMM && all.areWhole && n <= 2400 && math.Mod(n, 100) < 60; math.Abs(n-last) > 0 {
				all.step = min(all.step, math.Abs(n-last))
			}
			last = n
		}
	})
	return all
}

// readerFor settles what a column of bare numbers counts: by their size, by its title, or by which unit makes them one day.
func readerFor(t *table.Table, c int) (numberReader, string, error) {
	all, words := summarise(t, c), wordsOf(t, c)
	if read, phrase := dated(all.first); read != nil && all.least > all.greatest/2 {
		return read, phrase, nil
	}
	inUnit := func(seconds float64, phrase string) (numberReader, string, error) {
		if all.greatest*seconds > secondsPerDay {
			return inUnitsOf(seconds), phrase, nil
		}
		return withinDay(seconds), phrase, nil
	}
	spansOneDay := func(day float64) bool {
		span := all.greatest - all.least
		return math.Abs(span-day) < all.step/2 || math.Abs(span+all.step-day) < all.step/2
	}
	switch {
	case all.least < 0 || all.greatest > 1e9:
	case all.greatest <= 1 && !all.areWhole:
		return inUnit(secondsPerDay, "fractions of a day")
	case words.has(minuteWords) && !words.has(hourTitles):
		return inUnit(60, "minutes")
	case words.has(secondWords):
		return inUnit(1, "seconds")
	case all.couldBeHHMM && all.greatest >= 100 && (all.isPadded || all.greatest > 24*60 || words.has(hourTitles) && all.step > 1):
		return func(n float64) stamp { return stamp{hours: math.Floor(n/100) + math.Mod(n, 100)/60, hasTime: true} }, "hours and minutes", nil
	case words.has(hourTitles) || spansOneDay(24):
		return inUnit(3600, "hours")
	case spansOneDay(24 * 60):
		return inUnit(60, "minutes")
	case spansOneDay(secondsPerDay):
		return inUnit(1, "seconds")
	case all.areWhole && all.step == 1 && all.least <= 1:
		steps := all.greatest - all.least + 1
		return func(n float64) stamp { return stamp{hours: 24 * (n - all.least) / steps, hasTime: true} }, "the steps of one day", nil
	case all.greatest <= 24:
		return inUnit(3600, "hours")
	}
	return nil, "", fmt.Errorf("it is not clear what times the numbers in %s are: title it hour, minute or second, or name the traffic's columns", t.Title(c))
}
