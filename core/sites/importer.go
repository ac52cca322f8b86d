package sites

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/place"
	"github.com/cellwake/cellwake/core/sites/internal/survey"
	"github.com/cellwake/cellwake/core/sites/internal/table"
	"github.com/cellwake/cellwake/core/sites/internal/traffic"
)

// importer reads a request's files into a scenario.
type importer struct {
	Request
	scenario scenario.Scenario
	unit     place.Unit
	notes    []string
	applied  []table.Filter
}

func (im *importer) source(file *File) table.Source {
	source := table.Source{Name: file.Name, Data: file.Data, Encoding: im.Encoding, Sheet: im.Sheets[file]}
	for _, f := range im.Where {
		if !table.IsNumber(f.Column) || file == cmp.Or(im.Survey, im.Traffic, im.APs, im.Users) {
			source.Where = append(source.Where, table.Filter(f))
		}
	}
	return source
}

// finish shows a file that has been read, and names it in its error.
func (im *importer) finish(source *table.Source, p Preview, err error) error {
	p.Name, p.Titles, p.Rows = source.Name, source.Titles, source.Rows
	p.Encoding, p.Sheets, p.Sheet = source.UsedEncoding, source.Sheets, source.UsedSheet
	if im.applied = append(im.applied, source.Applied...); im.OnPreview != nil {
		im.OnPreview(p)
	}
	if crop, ok := errors.AsType[*place.CropError](err); ok {
		err = &CropError{crop.Message, crop.Sample, Circle(crop.Suggestion)}
	}
	if err != nil {
		return fmt.Errorf("%s: %w", source.Name, err)
	}
	return nil
}

func (im *importer) checkFilters() error {
	for _, f := range im.Where {
		if !slices.Contains(im.applied, table.Filter(f)) {
			return fmt.Errorf("no table has a column %s to keep rows by", input.Quote(f.Column))
		}
	}
	return nil
}

func (im *importer) takeTraffic() error {
	file := &traffic.File{Source: im.source(im.Traffic), Columns: im.TrafficColumns, UTCOffsetH: im.UTCOffsetH}
	shares, notes, err := file.Read()
	im.scenario.Traffic, im.notes = scenario.Traffic{Shares: shares}, append(im.notes, notes...)
	return im.finish(&file.Source, Preview{Role: "traffic", Columns: file.Taken}, err)
}

func (im *importer) takePlaces() error {
	lists, err := im.readLists()
	if err != nil {
		return err
	}
	first := lists[0]
	if first.Statistics != "" {
		return im.takeStatistics(first)
	}
	for _, other := range lists[1:] {
		if first.InDegrees != other.InDegrees {
			return fmt.Errorf("%s and %s must both be in degrees or both in metres", first.Name, other.Name)
		}
	}
	if first.InDegrees && im.APs == nil {
		return fmt.Errorf("%s is in degrees, so it needs a file of APs in degrees beside it", first.Name)
	} else if first.InDegrees {
		if err := place.Project(lists); err != nil {
			return err
		}
	}
	for _, list := range lists {
		if err := im.add(list); err != nil {
			return fmt.Errorf("%s: %w", list.Name, err)
		}
		im.notes = append(im.notes, list.Report()...)
	}
	return nil
}

func (im *importer) takeStatistics(l *place.List) error {
	s, err := withStatistics(im.scenario, l.Statistics)
	if err != nil {
		return fmt.Errorf("%s: %w", l.Name, err)
	}
	im.scenario = s
	im.notes = l.Source.Report(fmt.Sprintf("took b and v for %s and %s, in place of the channel model", table.Counted(s.APs.Len(), "AP"), table.Counted(s.Users.Len(), "user")))
	return nil
}

// readLists returns those that there are, of APs, surveyed places and users.
func (im *importer) readLists() (lists []*place.List, err error) {
	o := place.Options{Around: (*place.Circle)(im.Around), Columns: im.Columns, Unit: im.unit}
	o.KeepLabels, o.ManyFiles = im.Survey != nil, im.APs != nil && (im.Users != nil || im.Survey != nil)
	aps := &place.List{Kind: scenario.AP, Limit: scenario.MaxAPs}
	if im.APs == nil && im.Survey != nil {
		aps.Name, lists = "the scene", append(lists, aps)
		aps.TakeScenario(im.Base)
	}
	var lacksColumns error
	tookColumns := len(im.Columns) == 0
	for _, next := range []struct {
		role string
		file *File
		list *place.List
	}{
		{"aps", im.APs, aps},
		{"survey", im.Survey, &place.List{Limit: scenario.MaxSurveyPlaces, Survey: &survey.Reader{APs: aps, TxDBm: im.TxDBm, NotHeard: im.NotHeard}}},
		{"users", im.Users, &place.List{Kind: scenario.User, Limit: scenario.MaxUsers}},
	} {
		if next.file == nil {
			continue
		}
		list := next.list
		list.Source, list.Options = im.source(next.file), o
		if HoldsArrays(next.file.Data) {
			im.finish(&list.Source, Preview{Role: next.role}, nil)
			return nil, fmt.Errorf("%s holds arrays, and not a table of places: import it as the channel", next.file.Name)
		}
		err := list.Read()
		if err := im.finish(&list.Source, previewOf(list, next.role), err); err != nil {
			return nil, err
		}
		if tookColumns = tookColumns || list.TookColumns; lacksColumns == nil {
			lacksColumns = fmt.Errorf("%s: %w", list.Name, cmp.Or(list.LacksColumns, errors.New("it is not a table, so it has no columns to name")))
		}
		if o.KeepLabels = false; list == aps {
			o.APsUnit = aps.SharedUnit()
		}
		if list.LacksColumns != nil {
			list.Note("it lacks the columns that were named, so its own were used")
		}
		if list.Statistics != "" && (list != aps || o.ManyFiles) {
			return nil, fmt.Errorf("%s holds statistics, which replace the places: import it alone", list.Name)
		}
		lists = append(lists, list)
	}
	if !tookColumns {
		return nil, lacksColumns
	}
	return lists, nil
}

func previewOf(l *place.List, role string) Preview {
	p := Preview{Role: role, Columns: l.Taken, Unit: l.UnitName()}
	switch {
	case l.Statistics != "":
		p.Stated = []string{"aps", "users"}
	case role == "users":
		p.Stated = []string{"users"}
	case role == "aps" && l.Scenario != nil:
		p.IsScenario = true
	case role == "aps":
		p.Stated = []string{"aps", "area_m"}
	}
	return p
}

func (im *importer) add(l *place.List) (err error) {
	s := &im.scenario
	if l.Kind != scenario.User || im.Channel != nil {
		s.GainDB, s.Correlation = nil, nil
	}
	if l.Kind == scenario.User || l.Survey == nil { // the users are others now
		s.PilotIndex = nil
	}
	switch levels, isSurvey := l.Survey.(*survey.Reader); {
	case isSurvey:
		s.APs, s.Region, s.ShadowingDB, s.Statistics = scenario.Nodes{List: levels.APs.Nodes()}, nil, nil, nil
		s.Survey, err = levels.Finish()
	case l.Kind == scenario.User:
		s.Users, s.ShadowingDB = scenario.Nodes{List: l.Nodes()}, nil
	case l.Scenario != nil:
		*s = *l.Scenario
	default:
		s.APs, s.Users, s.ShadowingDB, s.Survey, s.Statistics = scenario.Nodes{List: l.Nodes()}, scenario.Nodes{Count: s.Users.Len()}, nil, nil, nil
		region := place.Extent(s.APs.List)
		if region.Width < 1 && region.Height < 1 && !l.KeepLabels {
			const side = 100
			region = scenario.Region{X: region.X - side/2, Y: region.Y - side/2, Width: side, Height: side}
			l.Note("the APs are all on one spot, so new nodes are drawn in a square of %d m around it", side)
		}
		s.Region, s.AreaM = &region, max(1, math.Ceil(max(region.Width, region.Height)))
	}
	return err
}
