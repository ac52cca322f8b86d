//go:build !lean

package table

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
)

// EachFeature visits the features of KML, GPX or OpenStreetMap's XML, and of the KML that it links to
// within its archive. No other link is followed.
func (s *Source) EachFeature(visit func(Feature) error) error {
	r := &xmlReader{text: s.Text, skipped: &s.Skipped, visit: visit, archive: s.archive}
	if s.archive != nil {
		r.file = s.archive.root
	}
	err := r.read()
	for size := len(s.Text); err == nil && len(r.linked) > 0; {
		if r.file, r.linked = r.linked[0], r.linked[1:]; !s.archive.unread[r.file] {
			continue
		}
		linked := Source{fit: func(string) int { return 0 }}
		data, readErr := s.archive.read(r.file)
		if size += len(data); size > input.MaxBytes {
			return errUnpacksTooLarge
		} else if err = readErr; err == nil {
			err = linked.decode(data)
		}
		if r.text = linked.Text; err == nil {
			err = r.read()
		}
		if err != nil {
			err = fmt.Errorf("%s: %w", input.Quote(r.file), err)
		}
	}
	if len(r.unfollowed) > 0 {
		s.Note("did not follow links to anything but KML in the same archive: %s", r.unfollowed)
	}
	if s.archive != nil && len(s.archive.unread) > 0 {
		s.Note("did not read files to which nothing links: %s", s.archive.unreadNames())
	}
	return err
}

type xmlReader struct {
	skipped *Skips
	visit   func(Feature) error
	archive *archive
	// linked are the archive's files that are still to be read.
	linked     []string
	unfollowed Values

	file, text string
	open       []string // the elements around the present one
	offset     int
	feature    Feature
	fieldTitle string
}

func (r *xmlReader) read() error {
	decoder := xml.NewDecoder(strings.NewReader(r.text))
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
			return nil
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return fmt.Errorf("line %d: not valid XML: %s", syntax.Line, input.Clip(syntax.Msg))
		} else if err != nil {
			return fmt.Errorf("line %d: %w", r.line(), err)
		}
	}
}

func (r *xmlReader) line() int { return input.Line(r.text, r.offset) }

var featureElements = WordSet("Placemark wpt trkpt rtept node")

func (r *xmlReader) start(element xml.StartElement) error {
	name := element.Name.Local
	if r.open = append(r.open, name); len(r.open) > input.MaxDepth {
		return fmt.Errorf("XML is nested beyond the limit of %d levels", input.MaxDepth)
	}
	if len(r.open) == 1 && name != "kml" && name != "gpx" && name != "osm" && name != "Document" {
		return fmt.Errorf("XML must be KML, GPX or OpenStreetMap's, not %s", input.Quote(name))
	}
	switch {
	case name == "tag" && attribute(element, "k") == "name":
		r.feature.Name = attribute(element, "v")
	case name == "Data" || name == "SimpleData":
		r.fieldTitle = attribute(element, "name")
	case name == "Placemark":
		r.feature = Feature{}
	case featureElements[name]:
		r.feature = Feature{OnTrack: name == "trkpt" || name == "rtept"}
		r.addPoint(attribute(element, "lon"), attribute(element, "lat"), "")
	}
	return nil
}

func (r *xmlReader) addPoint(lon, lat, height string) {
	r.feature.Points = append(r.feature.Points, Point{strings.TrimSpace(lon), strings.TrimSpace(lat), height, r.text, r.offset})
}

func (r *xmlReader) end(content string) error {
	name, parent := r.open[len(r.open)-1], Cell(r.open, len(r.open)-2)
	r.open = r.open[:len(r.open)-1]
	switch f := &r.feature; {
	case name == "name" && featureElements[parent]:
		f.Name = content
	case name == "SimpleData" || name == "value" && parent == "Data":
		f.Fields = append(f.Fields, Field{r.fieldTitle, content})
	case parent == "ExtendedData" && content != "": // in a namespace of its own
		f.Fields = append(f.Fields, Field{name, content})
	case name == "ele" && len(f.Points) > 0:
		f.Points[0].Height = content
	case name == "coordinates" && parent == "Point" && content != "":
		values := strings.SplitN(content, ",", 4)
		r.addPoint(Cell(values, 0), Cell(values, 1), Cell(values, 2))
	case name == "href" && slices.Contains(r.open, "NetworkLink"):
		if file := r.archive.resolve(r.file, content); strings.HasSuffix(file, ".kml") {
			r.linked = append(r.linked, file)
		} else {
			r.unfollowed.Add(content)
		}
	case name == "Placemark" && len(f.Points) == 0:
		return r.skipped.Add("placemark", "other than points", r.line)
	case featureElements[name]:
		whole := *f
		*f = Feature{}
		return r.visit(whole)
	}
	return nil
}
