package place

import (
	"errors"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// Read fills the list from its file.
func (l *List) Read() error {
	bestFit := 1
	if l.Survey != nil {
		bestFit += l.Survey.BestFit()
	}
	if err := l.Open(l.fit, bestFit); err != nil {
		return err
	}
	if err := l.readText(l.Text); err != nil && !errors.Is(err, table.ErrEnough) {
		return err
	}
	if l.Survey != nil && l.Titles == nil {
		return errors.New("a survey must be a table: a row for each place, and a column of levels for each AP")
	}
	if l.Unit.name != "" && l.Titles == nil && l.Unit != l.unit {
		l.Note("its format sets the unit, so the one given was not used")
	}
	if l.Statistics != "" && l.Around == nil {
		return nil
	} else if l.Around != nil && !l.InDegrees {
		return errors.New("it is in metres, so it cannot be cut down around a latitude and longitude")
	}
	if err := l.checkCount(); err != nil {
		return err
	}
	if l.Around != nil {
		l.Note("kept %s within %g m, and left out %d", table.Counted(len(l.Sites), "site"), l.Around.RadiusM, l.outside)
	} else if l.InDegrees {
		return l.checkSpread()
	}
	return nil
}

// fit is above 0 for a text whose titles name a place.
func (l *List) fit(text string) int {
	t := l.findTitled(text)
	switch {
	case t == nil:
		return 0
	case l.Survey != nil:
		return 1 + l.Survey.Fit(t.Table)
	}
	return 1
}

// DeclaresPlaces holds for a file that has been read, well or not, if its format or titles are those of places.
func (l *List) DeclaresPlaces() bool {
	text := l.Text
	if l.Titles == nil {
		return len(l.Sites) > 0 || l.Statistics != "" || table.LooksLikeXML(text)
	}
	return (&titled{headings: headingsOf(l.Titles)}).titlesNameAPlace() || l.findTitled(text) != nil || l.InDegrees
}

func (l *List) readText(text string) error {
	if table.LooksLikeXML(text) {
		return l.readFeatures()
	}
	if table.LooksLikeJSON(text) {
		return l.readJSON(text)
	}
	if t := l.findTitled(text); t != nil {
		return l.readTable(t)
	}
	t := table.FindNamed(text, l.Columns)
	if t == nil {
		t = table.FindByShape(text, holdsNumbers)
	}
	if t == nil {
		return refuseColumns(text, table.FirstLine(text))
	}
	return l.readTable(l.understand(t))
}

func (l *List) readJSON(text string) error {
	root, text, err := table.JSON(text)
	if err != nil {
		return err
	}
	if root.Get("type").Exists() || root.Get("0.type").Str == "Feature" {
		return geoJSON{l, text}.read(root)
	}
	if l.Kind == scenario.AP && (root.Get("b").Exists() || root.Get("v").Exists()) {
		l.Statistics = text
		return nil
	}
	if t := table.OfRecords(text, root); t != nil {
		return l.readTable(l.understand(t))
	}
	s, err := scenario.Parse([]byte(text))
	if err == nil {
		l.TakeScenario(s)
	}
	return err
}
