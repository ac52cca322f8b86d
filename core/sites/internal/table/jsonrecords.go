package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/internal/input"
)

// JSON parses text that is one value, or a record a line. It also returns the text that offsets refer to.
func JSON(text string) (gjson.Result, string, error) {
	if lines := strings.TrimSpace(text); strings.Contains(lines, "}\n{") && !gjson.Valid(text) {
		text = "[" + strings.ReplaceAll(lines, "}\n{", "},\n{") + "]"
	}
	root, err := input.JSON(text)
	return root, text, err
}

// OfRecords returns the table in a JSON file, or nil if it has no list of records.
func OfRecords(text string, root gjson.Result) *Table {
	if records, ok := recordsIn(root); ok {
		return jsonTable(text, records, root.Get("columns"))
	}
	return nil
}

// recordsIn returns the file itself, or a list under a key such as Overpass's "elements".
func recordsIn(root gjson.Result) (records gjson.Result, ok bool) {
	if root.IsArray() {
		return root, true
	}
	for _, key := range []string{"elements", "data", "records", "results", "items", "rows", "sites", "cells"} {
		if list := root.Get(key); list.IsArray() {
			return list, true
		}
	}
	return records, false
}

// eachField visits a record's values. Those of an inner object, such as
// Overpass's "tags" and "center", count as the record's own.
func eachField(record gjson.Result, visit func(title, value string)) {
	column := 0
	for key, value := range record.ForEach {
		title := key.Str
		if column++; record.IsArray() {
			title = "V" + strconv.Itoa(column)
		}
		switch {
		case value.IsObject() && !value.Get("coordinates").Exists() && title != "bounds":
			eachField(value, visit)
		case value.Type == gjson.String:
			visit(title, value.Str)
		case value.Type != gjson.Null:
			visit(title, value.Raw)
		}
	}
}

// jsonTable has a column for each key in the first records.
func jsonTable(text string, records gjson.Result, titles gjson.Result) *Table {
	const mostColumns = 2000
	columnOf, seen := map[string]int{}, 0
	var found []string
	for _, record := range records.ForEach {
		eachField(record, func(title, _ string) {
			if _, known := columnOf[title]; !known && len(found) < mostColumns {
				columnOf[title], found = len(found), append(found, title)
			}
		})
		if seen++; seen == rowsSampled {
			break
		}
	}
	if named := titles.Array(); titles.IsArray() && len(named) == len(found) && slices.Contains(found, "V1") { // pandas' "split"
		for c, title := range named {
			found[c] = title.String()
		}
	}
	t := &Table{Text: text, TitlesAt: len(text) - len(strings.TrimLeft(text, " \t\n"))}
	t.Titles = found
	t.each = func(visit func([]string, int) error) error {
		cells := make([]string, len(found))
		for _, record := range records.ForEach {
			clear(cells)
			eachField(record, func(title, value string) {
				if c, ok := columnOf[title]; ok && cells[c] == "" {
					cells[c] = value
				}
			})
			if err := visit(cells, record.Index); err != nil {
				return t.At(record.Index, err)
			}
		}
		return nil
	}
	return t
}
