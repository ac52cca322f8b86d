package testcase

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/internal/kernel"
)

// SE computes each user's spectral efficiency straight from the definition,
// sharing no code with the solver.
func SE(rows []*channel.Row, rhoW [][]float64) []float64 {
	se := make([]float64, len(rows[0].B))
	for k := range se {
		signal, interference := 0.0, 1.0
		for l, row := range rows {
			signal += row.B[k] * math.Sqrt(rhoW[l][k])
			for i, rho := range rhoW[l] {
				interference += row.Leak(i)[k] * rho
			}
		}
		for j, pair := range rows[0].Shared {
			var sum complex128
			for l := 0; l < len(rows) && pair.User == k; l++ {
				sum += rows[l].C[j] * complex(math.Sqrt(rhoW[l][pair.Beam]), 0)
			}
			interference += real(sum)*real(sum) + imag(sum)*imag(sum)
		}
		se[k] = math.Log1p(signal*signal/interference) / math.Ln2
	}
	return se
}

// CheckPowers returns an error unless the powers are not negative, keep the cap
// and meet the targets.
func CheckPowers(rows []*channel.Row, rhoW [][]float64, targets []float64, capW float64) error {
	for l, row := range rhoW {
		if !(slices.Min(row) >= 0 && kernel.Sum(row) <= capW*(1+1e-12)) {
			return fmt.Errorf("AP %d transmits %v under a cap of %g", l, row, capW)
		}
	}
	for k, se := range SE(rows, rhoW) {
		if !(se >= targets[k]*(1-2e-8)) {
			return fmt.Errorf("user %d gets SE %.12g of %.12g", k, se, targets[k])
		}
	}
	return nil
}

// WantError fails the test unless err's message holds every part.
func WantError(t testing.TB, err error, parts ...string) {
	t.Helper()
	if err == nil {
		err = errors.New("(no error)")
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("got %.300q, want a message with %q", err, part)
		}
	}
}

// Allocated returns the bytes that f allocates, kept or not.
func Allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

// UTF16 encodes text with the low byte first, or the high one.
func UTF16(text string, bigEndian bool) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if bigEndian {
			unit = unit<<8 | unit>>8
		}
		data = append(data, byte(unit), byte(unit>>8))
	}
	return string(data)
}
