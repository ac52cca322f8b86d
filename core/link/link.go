// Package link writes a scenario as the key=value pairs of a URL fragment, and
// reads it back.
//
// Numbers stand as they are: users=7&target_se=1.5. A list, region or matrix is
// its JSON, either percent-encoded or packed as "z." and the URL-safe base64 of
// its zlib stream, whose checksum shows damage. Each key stands alone, so damage
// to one spares the rest.
package link

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/scenario"
)

const (
	packedPrefix = "z."
	// The largest scenario, with explicit shadowing and long names, is under half
	// this. A survey, statistics or a correlation have the room of a file besides.
	maxBytes = 8 << 20
	maxPairs = 100
)

var errTooLarge = fmt.Errorf("it unpacks to more than the limit of %d MB, or %d MB for a survey or statistics", maxBytes>>20, input.MaxBytes>>20)

// spelledOut keys are written even at their defaults, for people who edit links.
var spelledOut = []string{"users", "aps", "antennas", "p_bb_w", "delta", "target_se", "seed"}

var defaults = sync.OnceValue(func() map[string]gjson.Result {
	file, _ := json.Marshal(scenario.Default()) // plain numbers and words, so it cannot fail
	return gjson.ParseBytes(file).Map()
})

// Encode returns the fragment for a valid scenario, without the "#".
func Encode(s scenario.Scenario) (string, error) {
	file, err := json.Marshal(s)
	if err != nil {
		return "", err
	}
	var pairs []string
	for key, value := range gjson.ParseBytes(file).ForEach {
		switch {
		case value.Type == gjson.JSON:
			pairs = append(pairs, key.Str+"="+pack(value.Raw))
		case value.Raw != defaults()[key.Str].Raw || slices.Contains(spelledOut, key.Str):
			pairs = append(pairs, key.Str+"="+cmp.Or(value.Str, value.Raw))
		}
	}
	return strings.Join(pairs, "&"), nil
}

// Decode reads as much of a fragment as it can onto the defaults. It returns a
// valid scenario, and a message for each thing that it ignored.
func Decode(fragment string) (s scenario.Scenario, ignored []string) {
	s = scenario.Default()
	if len(fragment) > input.MaxBytes {
		return s, []string{fmt.Sprintf("the link is over the limit of %d MB", input.MaxBytes>>20)}
	}
	pairs := strings.SplitN(strings.TrimPrefix(fragment, "#"), "&", maxPairs+1)
	if len(pairs) > maxPairs {
		pairs, ignored = pairs[:maxPairs], []string{fmt.Sprintf("the link has more keys than the limit of %d", maxPairs)}
	}
	// Some depend on other keys, so they go last.
	slices.SortStableFunc(pairs, func(a, b string) int { return applyOrder(a) - applyOrder(b) })
	room, roomForData := maxBytes, input.MaxBytes
	for _, pair := range pairs {
		if pair == "" {
			continue
		}
		key, value, _ := strings.Cut(pair, "=")
		left := &room
		if key == "survey" || key == "statistics" || key == "correlation" {
			left = &roomForData
		}
		if changed, err := apply(s, key, value, left); err != nil {
			ignored = append(ignored, err.Error())
		} else {
			s = changed
		}
	}
	return s, ignored
}

func applyOrder(pair string) int {
	key, _, _ := strings.Cut(pair, "=")
	return slices.Index([]string{"region", "survey", "statistics", "gain_db", "correlation", "shadowing_db", "pilots", "pilot_index", "coherence_symbols"}, key)
}

// apply sets one key, taking what it unpacks from the room left.
func apply(s scenario.Scenario, key, value string, room *int) (scenario.Scenario, error) {
	value, err := unescape(value)
	if packed, ok := strings.CutPrefix(value, packedPrefix); ok {
		value, err = unpack(packed, room)
	}
	if errors.Is(err, errTooLarge) {
		return s, fmt.Errorf("%s: %w", input.Clip(key), err)
	}
	if err != nil {
		return s, fmt.Errorf("%s is damaged or cut short", input.Clip(key))
	}
	isParameter := slices.ContainsFunc(scenario.Parameters(), func(p scenario.Parameter) bool { return p.Key == key })
	if isParameter && strings.IndexAny(value, "[{") != 0 {
		return s.Set(key, value)
	}
	if _, err := input.JSON(value); err != nil {
		if isParameter {
			return s, fmt.Errorf("%s: %w", key, err)
		}
		value = quote(input.Clip(value))
	}
	return s.Apply([]byte("{" + quote(input.Clip(key)) + ":" + value + "}"))
}

func quote(text string) string { return string(gjson.AppendJSONString(nil, text)) }

// A compressor is a megabyte, and a drag makes a link for every move.
var compressors = sync.Pool{New: func() any { return zlib.NewWriter(nil) }}

func pack(text string) string {
	var packed bytes.Buffer
	w := compressors.Get().(*zlib.Writer)
	defer compressors.Put(w)
	w.Reset(&packed)
	io.WriteString(w, text) // to memory, so it cannot fail
	w.Close()
	return packedPrefix + base64.RawURLEncoding.EncodeToString(packed.Bytes())
}

func unpack(packed string, room *int) (string, error) {
	r, err := zlib.NewReader(base64.NewDecoder(base64.RawURLEncoding, strings.NewReader(packed)))
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(io.LimitReader(r, int64(*room)+1))
	if len(text) > *room {
		*room = 0
		return "", errTooLarge
	}
	*room -= len(text)
	return string(text), err
}
