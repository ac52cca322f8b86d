package sites

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
)

type geoJSON struct {
	*siteList
	text string
}

// systemsInDegrees are the codes of WGS 84 and of the datums within metres of it.
var systemsInDegrees = strings.Fields("CRS84 WGS84 CRS83 84 4326 4979 4269 4258 4283 7844 4167 4617 4612 6668 4674 4490")

func (g geoJSON) read(root gjson.Result) error {
	u := g.options.unit
	if crs := root.Get("crs"); crs.IsObject() && u.name == "" {
		name := crs.Get("properties.name").String() + crs.Get("properties.code").String()
		if code := name[strings.LastIndexAny(name, ":/")+1:]; unitOfWord[code] == mercator {
			u = mercator
		} else if !slices.Contains(systemsInDegrees, strings.ToUpper(code)) {
			return g.at(crs, fmt.Errorf("the coordinates are in the projected system %s: give its unit, or export the file as WGS 84 (EPSG:4326)", input.Quote(name)))
		}
	}
	g.setUnit(cmp.Or(u, degree))
	g.source = "its points"
	if root.IsArray() {
		for _, feature := range root.ForEach {
			if err := g.object(feature, site{}); err != nil {
				return err
			}
		}
		return nil
	}
	if root.Get("type").Str == "Topology" {
		return errors.New("line 1: this is TopoJSON: export it as GeoJSON")
	}
	return g.object(root, site{})
}

func (g geoJSON) line(where gjson.Result) int { return input.Line(g.text, where.Index) }

func (g geoJSON) at(where gjson.Result, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("line %d: %w", g.line(where), err)
}

func (g geoJSON) skipFeature(where gjson.Result, why string) error {
	return g.at(where, g.skips.add("feature", why, func() int { return g.line(where) }))
}

// object reads any GeoJSON object. Its points take their name and target from template.
func (g geoJSON) object(object gjson.Result, template site) error {
	each := func(key string, read func(gjson.Result, site) error) error {
		list := object.Get(key)
		if !list.IsArray() {
			return g.at(object, fmt.Errorf("%q must be a list", key))
		}
		for _, element := range list.ForEach {
			if err := read(element, template); err != nil {
				return err
			}
		}
		return nil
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

func (g geoJSON) properties(properties gjson.Result) (node site, err error) {
	if !properties.IsObject() {
		return node, nil
	}
	nameRank, targetRank := 0, 0
	for key, value := range properties.ForEach {
		if value.Type != gjson.String && value.Type != gjson.Number {
			continue
		}
		if g.keepLabels && len(g.sites) < g.limit {
			node.labels = append(node.labels, value.String())
		}
		switch h := readHeading(key.Str); {
		case h.role == roleName && h.rank > max(nameRank, rankLoose):
			node.Name, nameRank = strings.TrimSpace(value.String()), h.rank
		case g.kind != scenario.User:
		case h.role == roleTarget && h.rank > targetRank && (h.rank > rankLoose || isNumber(value.String())):
			if node.TargetSE, err = readTarget(value.String()); err != nil {
				return node, err
			}
			targetRank = h.rank
		default:
			if note := "did not use " + input.Quote(key.Str); len(g.notes) < 10 && !slices.Contains(g.notes, note) {
				g.notes = append(g.notes, note)
			}
		}
	}
	return node, nil
}

func (g geoJSON) position(position gjson.Result, node site) error {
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
	node.offset = position.Index
	return g.at(position, g.add(node))
}

func coordinate(value gjson.Result, hemispheres string) (float64, error) {
	if value.Type == gjson.Number {
		return value.Num, nil
	}
	return readDegrees(value.Str, hemispheres)
}
