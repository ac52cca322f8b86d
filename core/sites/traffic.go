package sites

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
)

const mostCounts = 86_400 + 1

// ReadTraffic reads a day's counts at any even step, with or without a column of
// times, in any form that a table of sites may have. It returns each hour's mean
// as a share of the busiest, and notes on what it took. The encoding may be "".
func ReadTraffic(file File, encoding string) (traffic scenario.Traffic, notes []string, err error) {
	d, err := openFile(file.Data, encoding)
	if err == nil {
		traffic.Shares, err = d.readCounts()
	}
	if err != nil {
		return traffic, nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	for _, note := range d.notes {
		notes = append(notes, file.Name+": "+note)
	}
	return traffic, notes, nil
}

func (d *document) readCounts() ([]float64, error) {
	t, err := d.countsTable()
	if err != nil {
		return nil, err
	}
	t.takeSample(rowsSampled)
	var series daySeries
	if len(t.sample) == 1 && t.width() > 2 {
		err = series.readRow(t)
	} else {
		err = series.readColumns(t)
	}
	if err == nil {
		err = series.fitToDay()
	}
	if err != nil {
		return nil, err
	}
	step := strconv.FormatFloat(24*60/float64(len(series.counts)), 'g', 4, 64)
	took := fmt.Sprintf("took %s from %s, one every %s minutes from %02d:%02d", counted(len(series.counts), "count"), series.source, step,
		int(series.startHour), int(math.Mod(series.startHour*60+1e-6, 60)))
	d.notes = slices.Concat([]string{took}, d.notes, series.skips.notes(), series.notes)
	return series.hourly()
}

func (d *document) countsTable() (*table, error) {
	if numbers, ok := strings.CutPrefix(strings.TrimSpace(d.text), "["); ok && !looksLikeJSON(d.text) && strings.HasSuffix(numbers, "]") {
		d.text = strings.ReplaceAll(strings.TrimSuffix(numbers, "]"), "\n", " ")
	} else if looksLikeJSON(d.text) {
		root, err := input.JSON(d.text)
		if records, ok := recordsIn(root); ok {
			return jsonTable(d.text, records, root.Get("columns")), nil
		} else if err != nil {
			return nil, err
		}
	}
	if t := findByShape(d.text); t != nil {
		return t, nil
	}
	return nil, errors.New("it has no counts: give a row for each step of the day, with a number in it")
}

// daySeries is counts, and the times of day given for them if any.
type daySeries struct {
	counts, times []float64
	// inHours is set if the times are clock times or titled as hours.
	inHours   bool
	startHour float64
	source    string
	skips     skips
	notes     []string
}

// readClock reads "18:30" or "6:30 pm" as hours, also after a date.
func readClock(text string) (hours float64, ok bool) {
	before, after, found := strings.Cut(strings.ToLower(text), ":")
	hour := before[len(strings.TrimRight(before, digits)):]
	if !found || len(hour) < 1 || len(hour) > 2 || len(after) < 2 {
		return 0, false
	}
	h, _ := strconv.Atoi(hour)
	minutes, err := strconv.Atoi(after[:2])
	seconds := 0
	if len(after) >= 5 && after[2] == ':' {
		seconds, _ = strconv.Atoi(after[3:5])
	}
	if strings.HasSuffix(after, "pm") {
		h = h%12 + 12
	} else if strings.HasSuffix(after, "am") {
		h %= 12
	}
	return float64(h) + float64(minutes)/60 + float64(seconds)/3600, err == nil && h <= 24 && minutes >= 0 && minutes < 60
}

func isClock(text string) bool {
	_, ok := readClock(strings.TrimSpace(text))
	return ok
}

func (s *daySeries) add(style *numberStyle, text string) error {
	count, err := style.readLength(strings.TrimSpace(strings.TrimSuffix(text, "%")), 1)
	if err == errNoNumber || err == nil && !(count >= 0 && count < 1e100) {
		return fmt.Errorf("a count must be a number from 0 up, not %s", input.Quote(text))
	}
	if s.counts = append(s.counts, count); len(s.counts) > mostCounts {
		return fmt.Errorf("it has more counts than the limit of %d, one a second", mostCounts-1)
	}
	return err
}

func (s *daySeries) readRow(t *table) error {
	s.source = "its one row"
	for _, text := range t.sample[0] {
		if isFilled(text) {
			if err := s.add(&numberStyle{native: '.'}, strings.TrimSpace(text)); err != nil {
				return t.at(t.titlesAt, err)
			}
		}
	}
	return nil
}

func (s *daySeries) readColumns(t *table) error {
	timeAt, numeric := none, []int(nil)
	for c := range t.width() {
		if t.mostly(c, isClock) && timeAt == none {
			timeAt = c
		} else if t.mostly(c, func(cell string) bool { return isMeasure(strings.TrimSuffix(cell, "%")) }) {
			numeric = append(numeric, c)
		}
	}
	isTime := func(c int) bool {
		return t.heading(c).has("hour", "hours", "hr", "h", "time", "minute", "minutes", "t", "timestamp") && !t.heading(c).has("per")
	}
	if timeAt == none && len(numeric) > 1 {
		timeAt = numeric[max(0, slices.IndexFunc(numeric, isTime))]
	}
	numeric = slices.DeleteFunc(numeric, func(c int) bool {
		return c == timeAt || len(numeric) > 1 && (isTime(c) || c == 0 && t.isIndex(c))
	})
	if len(numeric) == 0 {
		return errors.New("it has no column of counts")
	}
	countAt := numeric[max(0, slices.IndexFunc(numeric, func(c int) bool { return t.heading(c).has("count", "counts", "users", "traffic", "load", "share") }))]
	if s.source = t.title(countAt); len(numeric) > 1 {
		s.notes = append(s.notes, fmt.Sprintf("did not use its %s of numbers", counted(len(numeric)-1, "other column")))
	}
	style := numberStyle{native: '.'}
	if t.delimiter == ';' || t.width() == 1 && t.share(0, func(cell string) bool { return strings.Contains(cell, ",") }) > 0.9 {
		style.native = ','
	}
	for _, record := range t.sample {
		style.learn(cell(record, countAt))
	}
	s.inHours = t.mostly(timeAt, isClock) || t.heading(timeAt).has("hour", "hours", "hr", "h") && t.share(timeAt, func(cell string) bool { return strings.HasPrefix(cell, "0.") }) < 0.5
	err := t.eachRow(&s.skips, func(record []string, offset int) error {
		if !slices.ContainsFunc(record, holdsNumbers) && len(cell(record, 0)) > len("#N/A") {
			return s.skips.add("row", "of text", func() int { return input.Line(t.text, offset) })
		}
		if timeAt != none {
			time, ok := readClock(cell(record, timeAt))
			if !ok {
				var err error
				if time, err = readDecimal(cell(record, timeAt)); err != nil {
					return fmt.Errorf("%s is not a time of day", input.Quote(cell(record, timeAt)))
				}
			}
			s.times = append(s.times, time)
		}
		return s.add(&style, cell(record, countAt))
	})
	if style.assumed != "" {
		s.notes = append(s.notes, style.assumed)
	}
	return err
}

// fitToDay checks that the times go round one day at an even step, and finds where they start.
func (s *daySeries) fitToDay() error {
	n := len(s.counts)
	if n < 2 {
		return errors.New("a day needs at least two counts")
	}
	if s.times == nil {
		return nil
	}
	gap := func(i int) float64 {
		if s.inHours && s.times[i] < s.times[i-1] {
			return s.times[i] - s.times[i-1] + 24
		}
		return s.times[i] - s.times[i-1]
	}
	span := 0.0
	for i := 1; i < n; i++ {
		if span += gap(i); !(gap(i) > 0) || math.Abs(gap(i)-gap(1)) > 0.1*gap(1) {
			return fmt.Errorf("the times must rise by an even step, but count %d comes %.4g after the one before, and count 2 %.4g", i+1, gap(i), gap(1))
		}
	}
	step := span / float64(n-1)
	dayLengths := []float64{24, 24 * 60, 24 * 3600, 1} // the last is a spreadsheet's
	if s.inHours {
		dayLengths = dayLengths[:1]
	}
	for _, day := range dayLengths {
		if math.Abs(span-day) < step/2 { // midnight is there twice
			s.counts, s.notes = s.counts[:n-1], append(s.notes, "left out the last count, which is a day after the first")
		} else if math.Abs(span+step-day) >= step/2 {
			continue
		}
		s.startHour = 24 * (s.times[0]/day - math.Floor(s.times[0]/day))
		return nil
	}
	if !s.inHours && step == 1 && (s.times[0] == 0 || s.times[0] == 1) {
		return nil // the rows' own numbers
	}
	return fmt.Errorf("the times must cover one day, but there are %d at a step of %.4g", n, step)
}

// hourly averages over each hour. Counts an hour or more apart are joined by straight lines.
func (s *daySeries) hourly() ([]float64, error) {
	n := len(s.counts)
	shares, taken := make([]float64, 24), make([]float64, 24)
	for i, count := range s.counts {
		hour := int(s.startHour+24*float64(i)/float64(n)+1e-6) % 24
		shares[hour], taken[hour] = shares[hour]+count, taken[hour]+1
	}
	for hour := range shares {
		if n > 24 {
			shares[hour] /= taken[hour]
			continue
		}
		whole, part := math.Modf(math.Mod(float64(hour)-s.startHour+24, 24) * float64(n) / 24)
		shares[hour] = (1-part)*s.counts[int(whole)%n] + part*s.counts[(int(whole)+1)%n]
	}
	busiest := slices.Max(shares)
	if busiest == 0 {
		return nil, errors.New("every count is 0")
	}
	for hour := range shares {
		shares[hour] /= busiest
	}
	return shares, nil
}
