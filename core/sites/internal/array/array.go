// Package array turns the bytes of numpy's files into named arrays of numbers. Package matfile does the same
// for MATLAB's. Both know bytes and shapes, and nothing of what they mean.
package array

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"strings"
)

// MaxBytes bounds a file, and an array once it is unpacked. A browser has less memory to give.
var MaxBytes = map[bool]int64{false: 8 << 30, true: 512 << 20}[runtime.GOARCH == "wasm"]

// ErrTooLarge reports more than [MaxBytes].
var ErrTooLarge = fmt.Errorf("over the limit of %g GB: save fewer setups in each file", float64(MaxBytes)/(1<<30))

// ErrDamaged reports bytes that break their format.
var ErrDamaged = errors.New("the file is damaged or cut short: copy or save it again")

// Array is one variable of a file. Its values are unpacked only by Load.
type Array struct {
	Name  string
	Shape []int
	// Unusable, if set, says what it holds in place of numbers, such as "text".
	Unusable string
	// IsColumnMajor tells that the first index runs fastest.
	IsComplex, IsColumnMajor bool
	// Unpack returns the real parts and, for a complex array, the imaginary ones.
	Unpack func() (re, im Numbers, err error)

	re, im Numbers
}

// Numbers is values as a file stores them.
type Numbers struct {
	// Kind is 'f', 'i' or 'u'. Each value has Size bytes, and starts Step after the one before.
	Kind       byte
	Size, Step int
	Order      binary.ByteOrder
	Data       []byte
}

// At returns a value.
func (n *Numbers) At(i int) float64 {
	data, bits := n.Data[i*n.Step:], uint64(0)
	switch n.Size {
	case 1:
		bits = uint64(data[0])
	case 2:
		bits = uint64(n.Order.Uint16(data))
	case 4:
		bits = uint64(n.Order.Uint32(data))
	default:
		bits = n.Order.Uint64(data)
	}
	switch unused := 64 - 8*n.Size; {
	case n.Kind == 'u':
		return float64(bits)
	case n.Kind == 'i':
		return float64(int64(bits<<unused) >> unused)
	case n.Size == 8:
		return math.Float64frombits(bits)
	case n.Size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return fromHalf(uint32(bits))
}

// fromHalf moves the bits to their places in a float32, and makes up for its exponent's larger bias.
func fromHalf(half uint32) float64 {
	bits := half>>15<<31 | half&0x7fff<<13
	if half>>10&31 == 31 { // an infinity, or NaN
		bits |= 255 << 23
	}
	return math.Ldexp(float64(math.Float32frombits(bits)), 127-15)
}

// Load unpacks the values, once. After it, the array is safe for concurrent reading.
func (a *Array) Load() (err error) {
	if a.Unusable != "" {
		return fmt.Errorf("%s holds %s, and not an array of numbers", a.Name, a.Unusable)
	}
	if a.re.Data == nil {
		a.re, a.im, err = a.Unpack()
	}
	return err
}

// Real returns the real part at an offset, which [Array.Strides] gives.
func (a *Array) Real(offset int) float64 { return a.re.At(offset) }

// Complex returns the value at an offset.
func (a *Array) Complex(offset int) complex128 {
	if !a.IsComplex {
		return complex(a.re.At(offset), 0)
	}
	return complex(a.re.At(offset), a.im.At(offset))
}

// Has reports whether any value passes. An array that cannot be loaded has none.
func (a *Array) Has(passes func(complex128) bool) bool {
	for i, count := 0, a.Len(); i < count && a.Load() == nil; i++ {
		if passes(a.Complex(i)) {
			return true
		}
	}
	return false
}

// Word returns what one of numpy's strings holds, if that is ASCII, and "" for any other array.
func (a *Array) Word() string {
	if a.Unusable != text || a.Unpack == nil || a.Len() != 1 {
		return ""
	}
	characters, _, _ := a.Unpack()
	return strings.ReplaceAll(string(characters.Data), "\x00", "")
}

// Len counts the values.
func (a *Array) Len() int {
	count := 1
	for _, length := range a.Shape {
		count *= length
	}
	return count
}

// Strides returns by how much each index moves the offset.
func (a *Array) Strides() []int {
	strides, stride := make([]int, len(a.Shape)), 1
	for i := range strides {
		if !a.IsColumnMajor {
			i = len(strides) - 1 - i
		}
		strides[i], stride = stride, stride*a.Shape[i]
	}
	return strides
}

// String names the array with its shape, or with what it holds in place of numbers.
func (a *Array) String() string {
	shape := strings.ReplaceAll(strings.Trim(fmt.Sprint(a.Shape), "[]"), " ", "×")
	return fmt.Sprintf("%s (%s)", a.Name, cmp.Or(a.Unusable, shape, "one number"))
}

// CheckClaim refuses a shape that is too large to be held, before anything is allocated for it.
func (a *Array) CheckClaim(bytesEach int) error {
	claimed := float64(bytesEach)
	for _, length := range a.Shape {
		claimed *= float64(max(length, 1))
	}
	if claimed > float64(MaxBytes) {
		return fmt.Errorf("%s claims %.3g GB, which is %w", a, claimed/(1<<30), ErrTooLarge)
	}
	return nil
}

// Inflate reads a compressed stream that must have exactly so many bytes left, and a right checksum.
func Inflate(r io.Reader, size, packedSize int64) ([]byte, error) {
	const bestRatio = 1032 // of deflate
	if size < 0 || size > MaxBytes || size > bestRatio*(packedSize+1) {
		return nil, ErrDamaged
	}
	data := make([]byte, size)
	if _, err := io.ReadFull(r, data); err != nil {
		return nil, ErrDamaged
	}
	const padding = 8
	if rest, err := io.Copy(io.Discard, io.LimitReader(r, padding)); err != nil || rest == padding {
		return nil, ErrDamaged
	}
	return data, nil
}
