package input

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/tidwall/gjson"
)

// MaxDepth is the deepest nesting of JSON that is read.
const MaxDepth = 32

// JSON checks text and returns it for walking in place. Decoding to Go values
// instead would take many times the file's size before any limit is seen.
func JSON(text string) (gjson.Result, error) {
	if offset, found := tooDeep(text); found {
		return gjson.Result{}, fmt.Errorf("line %d: JSON is nested beyond the limit of %d levels", Line(text, offset), MaxDepth)
	}
	if gjson.Valid(text) {
		return gjson.Parse(text), nil
	}
	var syntax *json.SyntaxError
	if errors.As(json.Unmarshal([]byte(text), new(struct{})), &syntax) {
		for _, word := range []string{"NaN", "Infinity"} { // as Python writes them
			if at := max(0, int(syntax.Offset)-1); strings.HasPrefix(text[at:], word) {
				return gjson.Result{}, fmt.Errorf("line %d: not valid JSON: it holds %s, where a finite number must stand", Line(text, at), word)
			}
		}
		return gjson.Result{}, fmt.Errorf("line %d: not valid JSON: %w", Line(text, int(syntax.Offset)-1), syntax)
	}
	return gjson.Result{}, errors.New("not valid JSON")
}

func tooDeep(text string) (offset int, found bool) {
	depth, inString := 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			inString = !inString
		case inString:
			if c == '\\' {
				i++
			}
		case c == '[' || c == '{':
			if depth++; depth > MaxDepth {
				return i, true
			}
		case c == ']' || c == '}':
			depth--
		}
	}
	return 0, false
}

// Elements returns a list's elements, or ok false if there are over limit. A
// bare value is a list of one, which is how MATLAB's jsonencode writes those.
func Elements(list gjson.Result, limit int) (elements []gjson.Result, ok bool) {
	if !list.IsArray() {
		return []gjson.Result{list}, true
	}
	for _, element := range list.ForEach {
		if len(elements) == limit {
			return nil, false
		}
		elements = append(elements, element)
	}
	return elements, true
}
