package place

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/sites/internal/table"
)

type geoJSON struct {
	*List
	text string
}

// systemsInDegrees are the codes of WGS 84 and of the datums within metres of it.
var systemsInDegrees = strings.Fields("CRS84 WGS84 CRS83 84 4326 4979 4269 4258 4283 7844 4167 4617 4612 6668 4674 4490")

func (g geoJSON) read(root gjson.Result) error {
	u := g.Unit
	if crs := root.Get("crs"); crs.IsObject() && u.name == "" {
		name := crs.Get("properties.name").String() + crs.Get("properties.code").String()
		if code := name[strings.LastIndexAny(name, ":/")+1:]; unitOfWord[code] == mercator {
			u = mercator
		} else if !slices.Contains(systemsInDegrees, strings.ToUpper(code)) {
			return g.at(crs, fmt.Errorf("the coordinates are in the projected system %s: give its unit, or export the file as WGS 84 (EPSG:4326)", input.Quote(name)))
		}
	}
	g.setUnit(cmp.Or(u, degree))
	g.origin = "its points"
	if root.IsArray() {
		return eachIn(root, g.object, Site{})
	} else if root.Get("type").Str == "Topology" {
		return errors.New("line 1: this is TopoJSON: export it as GeoJSON")
	}
	return g.object(root, Site{})
}

func eachIn(list gjson.Result, read func(gjson.Result, Site) error, template Site) (err error) {
	list.ForEach(func(_, element gjson.Result) bool { err = read(element, template); return err == nil })
	return err
}

func (g geoJSON) at(where gjson.Result, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("line %d: %w", input.Line(g.text, where.Index), err)
}

func (g geoJSON) skipFeature(where gjson.Result, why string) error {
	return g.at(where, g.Skipped.Add("feature", why, Site{text: g.text, offset: where.Index}.Line))
}

// object reads any GeoJSON object. Its points take their name and target from template.
func (g geoJSON) object(object gjson.Result, template Site) error {
	each := func(key string, read func(gjson.Result, Site) error) error {
		list := object.Get(key)
		if !list.IsArray() {
			return g.at(object, fmt.Errorf("%q must be a list", key))
		}
		return eachIn(list, read, template)
	}
	switch strings.ToLower(strings.TrimSpace(object.Get("type").Str)) {
	case "featurecollection":
		return each("features", g.object)
	case "geometrycollection":
		return each("geometries", g.object)
	case "multipoint":
		return each("coordinates", g.position)
	case "point":
		if coordinates := object.Get("coordinates"); coordinates.Exists() {
			return g.position(coordinates, template)
		}
		return g.skipFeature(object, "without coordinates")
	case "feature":
		geometry := object.Get("geometry")
		if !geometry.IsObject() {
			return g.skipFeature(object, "without coordinates")
		}
		template, err := g.properties(object.Get("properties"))
		if err != nil {
			return g.at(object, err)
		}
		return g.object(geometry, template)
	}
	return g.skipFeature(object, "other than points")
}

func (g geoJSON) properties(properties gjson.Result) (Site, error) {
	var fields []table.Field
	for key, value := range properties.ForEach {
		if properties.IsObject() && (value.Type == gjson.String || value.Type == gjson.Number) {
			fields = append(fields, table.Field{Title: key.Str, Value: value.String()})
		}
	}
	return g.describe(fields)
}

func (g geoJSON) position(position gjson.Result, node Site) error {
	lon, lat := position.Get("0"), position.Get("1")
	if lon.Type == gjson.Null && lat.Type == gjson.Null && (position.IsArray() || position.Type == gjson.Null) {
		return g.skipFeature(position, "without coordinates")
	}
	var lonErr, latErr error
	node.X, lonErr = coordinate(lon, "EW")
	node.Y, latErr = coordinate(lat, "NS")
	if lonErr != nil || latErr != nil {
		return g.at(position, fmt.Errorf("a position must be [longitude, latitude], not %s", input.Clip(position.Raw)))
	}
	if !g.unit.inDegrees() {
		node.X, node.Y = node.X*g.unit.metres, node.Y*g.unit.metres
	}
	if g.heights == "" {
		g.noteHeight(position.Get("2").Raw)
	}
	node.text, node.offset = g.text, position.Index
	return g.at(position, g.Add(node))
}

func coordinate(value gjson.Result, hemispheres string) (float64, error) {
	if value.Type == gjson.Number {
		return value.Num, nil
	}
	return readDegrees(value.Str, hemispheres)
}
