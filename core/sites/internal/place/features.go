package place

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

// readFeatures reads KML, GPX or OpenStreetMap's XML. Tracks and routes count only if there are no waypoints.
func (l *List) readFeatures() error {
	l.setUnit(degree)
	l.origin = "its points"
	var track []Site
	err := l.EachFeature(func(f table.Feature) error {
		s, err := l.describe(f.Fields)
		if s.Name = cmp.Or(f.Name, s.Name); err != nil {
			return err
		}
		for _, p := range f.Points {
			var lonErr, latErr error
			s.X, lonErr = readDegrees(p.Lon, "EW")
			s.Y, latErr = readDegrees(p.Lat, "NS")
			if lonErr != nil || latErr != nil {
				return fmt.Errorf("a point needs a longitude and a latitude, not %s and %s", input.Quote(p.Lon), input.Quote(p.Lat))
			}
			l.noteHeight(p.Height)
			if s.text, s.offset = p.Text, p.Offset; f.OnTrack {
				track = append(track[:min(len(track), mostCounted)], s)
			} else if err := l.Add(s); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	if len(track) > 0 && len(l.Sites)+l.outside > 0 {
		l.Note("took the waypoints, and skipped %s of tracks and routes", table.Counted(len(track), "point"))
		return nil
	}
	for _, s := range track {
		l.origin = "its tracks and routes"
		if err := l.Add(s); err != nil {
			return fmt.Errorf("line %d: %w", s.Line(), err)
		}
	}
	return nil
}

// describe finds a feature's name, target and labels among its fields.
func (l *List) describe(fields []table.Field) (s Site, err error) {
	nameRank, targetRank := 0, 0
	for _, f := range fields {
		if l.KeepLabels && len(l.Sites) < l.Limit {
			s.Labels = l.withLabel(s.Labels, f)
		}
		switch h := readHeading(f.Title); {
		case h.role == roleName && h.rank > max(nameRank, rankLoose):
			s.Name, nameRank = strings.TrimSpace(f.Value), h.rank
		case l.Kind != scenario.User:
		case h.role == roleTarget && h.rank > targetRank && (h.rank > rankLoose || table.IsNumber(f.Value)):
			if s.TargetSE, err = readTarget(f.Value); err != nil {
				return s, err
			}
			targetRank = h.rank
		case len(l.Notes) < 10:
			l.Note("did not use %s", input.Quote(f.Title))
		}
	}
	return s, nil
}

func (l *List) withLabel(labels []string, f table.Field) []string {
	const mostLabels = 200
	at := slices.Index(l.LabelTitles, f.Title)
	if at < 0 && len(l.LabelTitles) == mostLabels {
		return labels
	} else if at < 0 {
		at, l.LabelTitles = len(l.LabelTitles), append(l.LabelTitles, f.Title)
	}
	labels = append(labels, make([]string, max(0, at+1-len(labels)))...)
	labels[at] = f.Value
	return labels
}
