package main

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/scenario"
)

// savedSetting is a key's one value, as numpy stores it.
type savedSetting struct {
	key, dtype string
	value      []byte
}

// sharedSettings lists those that all of a sweep's networks have. The seed is the first network's.
func sharedSettings(e experiment) (all []savedSetting) {
	s := e.configs[0].Scenario
	for _, p := range scenario.Parameters() {
		if value := p.In(s); strings.Contains(p.Allowed(), "whole") {
			all = append(all, savedSetting{p.Key, "<i8", binary.LittleEndian.AppendUint64(nil, uint64(value))})
		} else {
			all = append(all, savedSetting{p.Key, "<f8", appendFloats(nil, value)})
		}
	}
	precoder, smallCells := string(s.Precoder), []byte{0}
	if s.SmallCells {
		smallCells[0] = 1
	}
	all = append(all,
		savedSetting{"precoder", fmt.Sprint("<U", len(precoder)), appendText(nil, precoder, len(precoder))},
		savedSetting{"small_cells", "|b1", smallCells},
	)
	return slices.DeleteFunc(all, func(saved savedSetting) bool {
		isInArrays := saved.key == "aps" || saved.key == "users" || saved.key == "target_se"
		isVaried := saved.key == e.key && len(e.values) > 1
		return isInArrays || isVaried || scenario.TraitsOf(saved.key) == scenario.Daily
	})
}
