package sites

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/japanese"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

func rowsOf(header string, count int, row func(i int) string) string {
	var text strings.Builder
	text.WriteString(header)
	for i := range count {
		text.WriteString(row(i) + "\n")
	}
	return text.String()
}

// In each of these, hour h is h+1 parts in 24.
var risingDays = []string{
	rowsOf("", 24, func(h int) string { return fmt.Sprint(h + 1) }),
	rowsOf("users\n", 24, func(h int) string { return fmt.Sprintf("%d,%d", (h+1)/2, (h+1)%2*5) }),
	rowsOf("Monday\nhour,count\n", 25, func(h int) string { return fmt.Sprint(h, ",", 10*(h%24+1)+h/24) }),
	rowsOf("time;load\n", 96, func(i int) string { return fmt.Sprintf("%02d:%02d;%d,5", (i/4+6)%24, i%4*15, (i/4+6)%24+i%2) }),
	rowsOf("id,when,sessions\n", 144, func(i int) string { return fmt.Sprintf("%d,2026-03-01T%02d:%02d:00Z,%d", i, i/6, i%6*10, i/6+1) }),
	rowsOf("minute\tn\n", 48, func(i int) string { return fmt.Sprint(30*i, "\t", i/2+1) }),
	strings.ReplaceAll(rowsOf("", 24, func(h int) string { return fmt.Sprint(h + 1) }), "\n", " "),
}

func wantDay(t *testing.T, text string, want func(hour int) float64, note string) {
	t.Helper()
	traffic, notes, err := ReadTraffic(*file(text), "")
	if said := strings.Join(notes, "\n"); err != nil || !strings.Contains(notes[0], "took") || !strings.Contains(said, note) {
		t.Errorf("%.90q: %v; %s", text, err, said)
	}
	for hour, share := range traffic.Shares {
		if !testcase.Near(share, want(hour), 1e-9) {
			t.Errorf("%.90q: hour %d has %g, not %g; %s", text, hour, share, want(hour), notes)
			return
		}
	}
}

func TestTrafficAtAnyEvenStep(t *testing.T) {
	for _, text := range risingDays {
		wantDay(t, text, func(hour int) float64 { return float64(hour+1) / 24 }, "")
	}
	if got, _, _ := ReadTraffic(*file("0\n40\n20\n10"), ""); got.Shares[3] != 0.5 || got.Shares[6] != 1 || got.Shares[21] != 0.125 {
		t.Errorf("every six hours: %v", got.Shares)
	}
}

// jagged is a day that no shift or reversal leaves as it is. Its busiest hour has 230.
func jagged(hour int) int       { return 10 * ((7*hour + 3) % 24) }
func jaggedShare(h int) float64 { return float64(jagged(h)) / 230 }

// logOf has a row for each step of some days, from 5 in the morning.
func logOf(header string, days int, step time.Duration, row func(at time.Time, count int) string) string {
	start := time.Date(2025, 12, 30, 5, 0, 0, 0, time.UTC)
	return rowsOf(header, days*int(24*time.Hour/step), func(i int) string {
		at := start.Add(time.Duration(i) * step)
		return row(at, jagged(at.Hour()))
	})
}

func TestTimesInAnySpellingSeparatorCaseAndOrder(t *testing.T) {
	for _, layout := range []string{
		"15:04", "3:04 PM", "3pm", "3 PM", "03:04:05 PM", "15h", "15h04", "15 Uhr", "15:04 Uhr", "15.04", "1504", "1504 hrs", "15時", "15時04分", "15시", "15:04:05.000",
		time.RFC3339, time.RFC1123, time.RFC1123Z, time.UnixDate, time.ANSIC, time.Stamp, time.RFC850, time.DateTime, "2006-01-02T15:04:05.000-05:00", "2006-01-02 15:04:05+0530",
		"2006-01-02 15:04-0500", "2006-01-02 15:04 -05", "02/01/2006 15:04", "1/2/06 3:04 PM", "02.01.2006 15.04", "02.01.06 15.04.05", "Jan 2, 2006 at 3:04 PM", "2 Jan 2006 3pm", "02-Jan-06 15:04", "[02/Jan/2006:15:04:05 +0000]",
		"2006:01:02 15:04:05", "20060102T150405Z", "20060102 1504", "20060102150405", "200601021504", "2006010215", "2006-01-02 15", "2006-01-02T15", "2006-01-02_15-04-05", "2006-01-02-15",
		"2006年1月2日 15時04分", "2006/01/02 15:04:05 JST", "Mon 15:04", "15:04 02/01/2006", "01-02 15:04", "Mon Jan 02 2006 15:04:05 GMT+0100 (CET)", "2 décembre 2006 15h04",
	} {
		for _, delimiter := range []string{",", ";", "\t", "|"} {
			rows := strings.Split(logOf("", 3, time.Hour, func(at time.Time, n int) string { return fmt.Sprintf(`"%s"%s%d`, at.Format(layout), delimiter, n) }), "\n")
			if delimiter == ";" {
				slices.Reverse(rows)
			}
			text := "Time" + delimiter + "Clients\n" + strings.Join(rows, "\n")
			if delimiter == "|" {
				text = strings.ToUpper(text)
			}
			if wantDay(t, text, jaggedShare, ""); t.Failed() {
				break
			}
		}
	}
}

func TestTrafficInTheShapesOfLogs(t *testing.T) {
	hourly := func(header string, days int, row func(at time.Time, n int) string) string {
		return logOf(header, days, time.Hour, row)
	}
	clock := func(layout, rest string) func(time.Time, int) string {
		return func(at time.Time, n int) string {
			return at.Format(layout) + strings.ReplaceAll(rest, "#", fmt.Sprint(n))
		}
	}
	span := func(from, to string) func(time.Time, int) string {
		return func(at time.Time, n int) string {
			return fmt.Sprint(at.Format(from), at.Add(time.Hour).Format(to), ",", n)
		}
	}
	across := func(title func(h int) string) string {
		cells := func(cell func(h int) string) string { return strings.ReplaceAll(rowsOf("", 24, cell), "\n", ",") }
		counts := cells(func(h int) string { return fmt.Sprint(jagged(h)) })
		return "Site," + cells(title) + "Total\nhall," + counts + "9\nlobby," + counts + "9\n"
	}
	for text, note := range map[string]string{
		hourly("Slot,n\n", 1, span("15:04", " - 15:04")):          "1 day",
		hourly("Slot,n\n", 1, span("3", "–3 PM")):                 "",
		hourly("Slot,n\n", 1, span("3pm", " to 3pm")):             "",
		hourly("Slot,n\n", 1, span("1504", "-1504")):              "",
		hourly("Slot,n\n", 1, span("15h", "-15h")):                "",
		hourly("Slot,n\n", 1, span("15:04", "-15:04")):            "",
		hourly("Slot,n\n", 2, span("2006-01-02 15:04", "-15:04")): "no time zone",
		hourly("End,Start,n\n", 1, func(at time.Time, n int) string {
			return span("15:04,", "15:04")(at.Add(time.Hour), 0)[:6] + clock("15:04", ",#")(at, n)
		}): `"Start"`,
		hourly("", 2, clock(time.DateTime, " #")): "3 days",
		hourly("", 1, clock("3 PM", " #")):        "",
		strings.NewReplacer("1", "１", "0", "０", ":", "：").Replace(hourly("Time,n\n", 1, clock("15:04", ",#"))):                              "24 counts",
		"{" + hourly("", 1, clock(`"15:04"`, ":#,")) + `"unit":"users"}`:                                                                    "24 counts",
		hourly("Date,Time,Users\n", 2, clock("02/01/2006,15:04", ",#")):                                                                     `"Date", "Time"`,
		hourly("Date,Hour,Users\n", 2, clock("2006-01-02 00:00:00,15", ",#")):                                                               "3 days",
		hourly("date,hour,n\n", 2, clock("20060102,15", ",#")):                                                                              "3 days",
		hourly("Weekday,Hour,Avg\n", 6, clock("Monday,15", ",#")):                                                                           "7 days",
		hourly("Time,AM/PM,n\n", 1, clock("3:04,PM", ",#")):                                                                                 "",
		hourly("CELLID,PCI,STARTTIME,RRCCONNUSERS\n", 1, func(at time.Time, n int) string { return "77,9," + clock("15:04", ",#")(at, n) }): "RRCCONNUSERS",
		hourly("Time,Duration,Year,Channel,x1\n", 1, clock("15:04", ",01:00:00,2025,6,#")):                                                  `from "x1"`,
		hourly("Time,Users,Total bytes\n", 1, clock("15:04", ",#,77")):                                                                      `did not use "Total bytes"`,
		hourly("Time,AP1,AP2\n", 1, func(at time.Time, n int) string {
			return fmt.Sprint(at.Format("15:04,"), min(n, 40), ",", n-min(n, 40))
		}): "the sum of",
		hourly("Zeit;A;B;Beide\n", 1, func(at time.Time, n int) string { return fmt.Sprint(at.Format("15:04;"), n%30, ";", n-n%30, ";", n) }): `from "Beide"`,
		hourly("t,eNB,n\n", 1, func(at time.Time, n int) string {
			return clock("15:04", ",101,0\n")(at, n) + clock("15:04", ",102,#")(at, n)
		}): "added up",
		hourly("t,a,b\n", 1, func(at time.Time, n int) string {
			return clock("15:04", ",101,0\n")(at, n) + clock("15:04", ",102,#")(at, n)
		}): `from "b"`,
		hourly("Time,Rate\n", 1, func(at time.Time, n int) string {
			return clock("15:04,", []string{"#000 bps", "#.0 kbit/s", fmt.Sprint(float64(n)/1000, "Mb/s")}[at.Hour()%3])(at, n)
		}): "",
		hourly("Time,Users\n", 1, func(at time.Time, n int) string {
			return fmt.Sprintf(`%s,"%s"`, at.Format("15:04"), strings.TrimLeft(fmt.Sprintf("%d,%03d", n/100, n%100*10), "0,")+strings.Repeat("0", max(0, 1-n)))
		}): "thousands",
		hourly("Report for the library\nFrom,2025-12-30\n\nTime,Users,,a remark\n", 1, clock("15:04", ",#")) + "Total,2760\nMax,230\nExported 2026-01-02\n": "without a time",
		hourly("", 2, func(at time.Time, n int) string { return fmt.Sprint(at.Unix(), ",", n) }):                                                            "in UTC",
		hourly("name,time,value\n", 2, func(at time.Time, n int) string { return fmt.Sprint("a,", at.UnixNano(), ",", n) }):                                 "nanoseconds",
		hourly("Date,n\n", 2, func(at time.Time, n int) string { return fmt.Sprintf("%.4f,%d", float64(at.Unix())/86400+25569, n) }):                        "spreadsheet",
		hourly("", 2, func(at time.Time, n int) string {
			return fmt.Sprintf(`{"t":"%s","users":%d}`, at.Format(time.RFC3339), n)
		}): "in UTC",
		"[" + hourly("", 2, func(at time.Time, n int) string { return fmt.Sprintf(`[%d,%d],`, at.UnixMilli(), n) }) + "[null,null]]": "in UTC",
		logOf("Year,Month,Day,Hour,Minute,n\n", 2, 15*time.Minute, clock("2006,1,2,15,4", ",#")):                                     "192 counts",
		logOf("Time,n\n", 2, time.Hour, clock("15:04", ",#")) + "05:00,140\n06:00,210\n":                                             "3 days",
		logOf("Time,n\n", 1, time.Hour, clock(time.DateTime, ",#")) + logOf("", 1, time.Minute, clock("2020-01-02 15:04", ",#")):     "4 days",
		testcase.Must(japanese.ShiftJIS.NewEncoder().String(hourly("番号,時刻,人数\n", 1, clock("A,15時", ",#")))):                          "shift_jis",
		testcase.UTF16(hourly("Time\tn\n", 1, clock("15:04", "\t#")), false):                                                         "",
		across(func(h int) string { return fmt.Sprint(h) }):                                                                          "which are times",
		across(func(h int) string { return fmt.Sprintf("H%02d", h) }):                                                                "added up",
		across(func(h int) string { return time.Unix(int64(3600*h), 0).UTC().Format("3 PM") }):                                       "",
	} {
		wantDay(t, text, jaggedShare, note)
	}
}

func TestARowOfUnitsJoinsTheTitles(t *testing.T) {
	log := func(header, layout string) string {
		return logOf(header, 1, time.Hour, func(at time.Time, n int) string {
			return fmt.Sprintf("%s,%d,%d", at.Format(layout), 7+at.Hour()*at.Hour()%5, n)
		})
	}
	for text, note := range map[string]string{
		log("Time,Cell ID,Users\n,-,-\n", "15:04"):                                         `from "Users"`,
		log("Time,Cell ID,Traffic\n[hh:mm],,[Mb/s]\n", "15:04"):                            `from "Traffic (Mb/s)"`,
		log("TOA5,hall,logger\nTIMESTAMP,Cell ID,Users\nTS,,n\n,Smp,Avg\n", time.DateTime): `from "Users (n) (Avg)"`,
		log("Time,Cell ID,Users\n#,,sampled\n", "15:04"):                                   `from "Users" at`,
		log("Time zone,CET,\n,Cell ID,Users\n", "15:04"):                                   `from "Users"`,
		log("Date,today,morning\nSlot,Cell ID,Users\n", "15:04"):                           `from "Users"`,
	} {
		wantDay(t, text, jaggedShare, note)
	}
}

func TestDaysWeighAlikeAndGapsAreFilledOrClosed(t *testing.T) {
	flat := func(day, from, to, count int, step time.Duration) string {
		return rowsOf("", int(time.Duration(to-from)*time.Hour/step), func(i int) string {
			return fmt.Sprint(time.Date(2025, 3, day, from, 0, 0, 0, time.UTC).Add(time.Duration(i)*step).Format(time.DateTime), ",", count)
		})
	}
	between := func(from, to int, inside, outside float64) func(int) float64 {
		return func(hour int) float64 {
			if hour >= from && hour < to {
				return inside
			}
			return outside
		}
	}
	wantDay(t, flat(1, 0, 24, 10, time.Hour)+flat(2, 0, 12, 30, time.Minute), between(0, 12, 1, 0.5), "2 days")
	wantDay(t, flat(1, 0, 11, 10, time.Hour)+flat(1, 16, 24, 10, time.Hour), between(0, 24, 1, 1), "filled in")
	wantDay(t, flat(1, 6, 24, 10, time.Hour), between(6, 24, 1, 0), "from 00:00 to 06:00")
	wantDay(t, "hour,n\n9,4\n10,4\n", between(9, 11, 1, 0), "taken as 0")
	// When the clocks go back, an hour's two counts are of different instants.
	wantDay(t, strings.ReplaceAll(flat(1, 0, 3, 10, time.Hour), ",", "+02:00,")+strings.ReplaceAll(flat(1, 2, 24, 10, time.Hour), ",", "+01:00,"), between(0, 24, 1, 1), "UTC+02:00 and UTC+01:00")

	s, _, err := Import(Request{Base: scenario.Default(), Traffic: file(strings.ReplaceAll(flat(1, 20, 23, 1, time.Hour), ",", "Z,")), UTCOffsetH: 9})
	if err != nil || !slices.Equal(s.Traffic.Shares[4:9], []float64{0, 1, 1, 1, 0}) {
		t.Errorf("got %v, %v", s.Traffic, err)
	}
}

func TestAYearOfMinutesIsRead(t *testing.T) {
	wantDay(t, logOf("", 366, time.Minute, func(at time.Time, n int) string { return fmt.Sprint(at.Unix(), ",", n) }), jaggedShare, "527040 counts")
}

func TestTrafficThatIsNoDayIsRefused(t *testing.T) {
	daily := func(header, layout string) string {
		return logOf(header, 24, 24*time.Hour, func(at time.Time, _ int) string { return fmt.Sprint(at.Format(layout), ",", 900+at.Day()) })
	}
	for text, want := range map[string]string{
		"n\n3\n-1": "line 3: a count must be", "n\n3\nn/a\n4": "line 3: a count must be", "0\n0": "every count is 0", "7": "at least two", "no\nnumbers": "no counts",
		"time,n\n08:00,1\n09:00,2\n25:61,3": `line 4: "25:61" is not a time`, "time,n\n08:00,1 apple\n09:00,2 pears": "cannot be compared",
		"Time,Cell ID\n08:00,5\n09:00,7": "no column of counts", "time,n\n08:00,1\n09:00,1,234": "3 values", "AP,Users\nhall,3\nlobby,9": "no column holds times",
		daily("", "2006-01-02"): "no times of day", daily("When,n\n", "2006-01-02 00:00"): "no times of day", daily("Day,n\n", "2"): "no times of day", daily("", "Jan 2"): "no times of day",
		daily("", "20060102"): "no times of day", daily("Year,Month,Day,n\n", "2006,1,2"): "no times of day", daily("", "Monday"): "no times of day", daily("", "02.01.2006"): "no times of day",
		daily("time,n\n", "20060102"): "no times of day", daily("Date,n\n", "01-02"): "no times of day", daily("", "1/2"): "times",
		"Time\n1740960000\n1740963600":      "no column of counts",
		"Date,n\n45719,3\n45720,4\n45721,5": "no times of day", "t,n\n1740960000,3\n1741046400,4": "no times of day",
	} {
		_, _, err := ReadTraffic(*file(text), "")
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzReadTraffic(f *testing.F) {
	for _, text := range risingDays {
		f.Add([]byte(text))
	}
	f.Add([]byte("Date,6 AM,7-8,noon,13h\n2025-03-03,1 kb/s,2,,4\n"))
	f.Add([]byte("Time,AP,n\n1/2/06 3:04 p.m. +01:00,a,1\n20250303T060000Z,b,2\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if traffic, _, err := ReadTraffic(File{"f", data}, ""); err == nil && slices.Max(traffic.Shares) != 1 || err != nil && strings.Contains(err.Error(), "traffic[") {
			t.Error(traffic, err)
		}
	})
}

func TestTheSameHourOfTwoDaysWeighsTheSameHoweverDenselyItIsLogged(t *testing.T) {
	// Monday ends, and Tuesday starts, in the hour from 23:00.
	text := rowsOf("time,count\n", 23, func(h int) string { return fmt.Sprintf("2026-03-02 %02d:00,100", h) }) +
		"2026-03-02 23:00,20\n2026-03-02 23:20,20\n2026-03-02 23:40,20\n2026-03-03 23:10,80\n2026-03-04 05:00,100\n"
	wantDay(t, text, func(hour int) float64 { return map[bool]float64{true: 0.5, false: 1}[hour == 23] }, "")
}
