//go:build !lean

package sites

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
)

// xmlReader reads KML placemarks, GPX waypoints and OpenStreetMap nodes.
type xmlReader struct {
	*siteList
	text   string
	open   []string // the elements around the present one
	offset int
	// The feature being read: its points and its name.
	points []site
	name   string
	// track is a GPX file's track and route points, which count only if it has no waypoints.
	track []site
}

func (l *siteList) readXML(text string) error {
	l.setUnit(degree)
	l.source = "its points"
	r := &xmlReader{siteList: l, text: text}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var content []byte
	for {
		r.offset = int(decoder.InputOffset())
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			content, err = content[:0], r.start(token)
		case xml.CharData:
			content = append(content, token...)
		case xml.EndElement:
			err = r.end(strings.TrimSpace(string(content)))
			content = content[:0]
		}
		if err == io.EOF {
			return r.takeTrack()
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return fmt.Errorf("line %d: not valid XML: %s", syntax.Line, input.Clip(syntax.Msg))
		} else if err != nil {
			return fmt.Errorf("line %d: %w", r.line(), err)
		}
	}
}

func (r *xmlReader) line() int { return input.Line(r.text, r.offset) }

func isFeature(element string) bool {
	return element == "Placemark" || element == "wpt" || element == "trkpt" || element == "rtept" || element == "node"
}

func (r *xmlReader) start(element xml.StartElement) error {
	name := element.Name.Local
	if r.open = append(r.open, name); len(r.open) > input.MaxDepth {
		return fmt.Errorf("XML is nested beyond the limit of %d levels", input.MaxDepth)
	}
	if len(r.open) == 1 && name != "kml" && name != "gpx" && name != "osm" && name != "Document" {
		return fmt.Errorf("XML must be KML, GPX or OpenStreetMap's, not %s", input.Quote(name))
	}
	attributes := map[string]string{}
	for _, attribute := range element.Attr {
		attributes[attribute.Name.Local] = attribute.Value
	}
	if name == "tag" && attributes["k"] == "name" {
		r.name = attributes["v"]
	}
	if !isFeature(name) {
		return nil
	}
	if r.points, r.name = r.points[:0], ""; name == "Placemark" {
		return nil
	}
	return r.addPoint(attributes["lon"], attributes["lat"])
}

func (r *xmlReader) addPoint(lon, lat string) error {
	s := site{offset: r.offset}
	var lonErr, latErr error
	s.X, lonErr = readDegrees(strings.TrimSpace(lon), "EW")
	s.Y, latErr = readDegrees(strings.TrimSpace(lat), "NS")
	if lonErr != nil || latErr != nil {
		return fmt.Errorf("a point needs a longitude and a latitude, not %s and %s", input.Quote(lon), input.Quote(lat))
	}
	r.points = append(r.points, s)
	return nil
}

func (r *xmlReader) end(content string) error {
	name, parent := r.open[len(r.open)-1], cell(r.open, len(r.open)-2)
	r.open = r.open[:len(r.open)-1]
	switch {
	case name == "name" && isFeature(parent):
		r.name = content
	case name == "ele":
		r.noteHeight(content)
	case name == "coordinates" && parent == "Point" && content != "":
		values := strings.SplitN(content, ",", 4)
		r.noteHeight(cell(values, 2))
		return r.addPoint(cell(values, 0), cell(values, 1))
	case name == "Placemark" && len(r.points) == 0:
		return r.skips.add("placemark", "other than points", r.line)
	case isFeature(name):
		for _, s := range r.points {
			if s.Name = r.name; name == "trkpt" || name == "rtept" {
				r.track = append(r.track[:min(len(r.track), mostCounted)], s)
			} else if err := r.add(s); err != nil {
				return err
			}
		}
		r.points = r.points[:0]
	}
	return nil
}

func (r *xmlReader) takeTrack() error {
	if len(r.track) > 0 && len(r.sites)+r.outside > 0 {
		r.notes = append(r.notes, fmt.Sprintf("took the waypoints, and skipped %s of tracks and routes", counted(len(r.track), "point")))
		return nil
	}
	for _, s := range r.track {
		r.source = "its tracks and routes"
		if err := r.add(s); err != nil {
			return fmt.Errorf("line %d: %w", input.Line(r.text, s.offset), err)
		}
	}
	return nil
}
