// Package matfile reads the variables of a MAT-file of versions 5 to 7.
//
// After a header of 128 bytes, the file is a list of elements: a type, a length, and data padded to 8 bytes. A variable
// is an element of elements (flags, shape, name, real parts, imaginary parts), perhaps within a compressed one.
package matfile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"

	"github.com/cellwake/cellwake/core/internal/input"
	"github.com/cellwake/cellwake/core/sites/internal/array"
)

const (
	headerBytes                = 128
	typeMatrix, typeCompressed = 14, 15
	complexFlag, logicalFlag   = 1 << 11, 1 << 9
	// startBytes of a variable hold its flags, shape and name.
	startBytes = 1024
)

// storedTypes are how numbers may be stored, whatever their class: MATLAB keeps whole doubles as small integers.
var storedTypes = map[uint32]array.Numbers{
	1: {Kind: 'i', Size: 1}, 2: {Kind: 'u', Size: 1}, 3: {Kind: 'i', Size: 2}, 4: {Kind: 'u', Size: 2}, 5: {Kind: 'i', Size: 4}, 6: {Kind: 'u', Size: 4},
	7: {Kind: 'f', Size: 4}, 9: {Kind: 'f', Size: 8}, 12: {Kind: 'i', Size: 8}, 13: {Kind: 'u', Size: 8},
}

var otherClasses = map[uint32]string{1: "a cell", 2: "a struct", 4: "text", 5: "a sparse matrix"}

// Is reports whether data starts as such a file.
func Is(data []byte) bool {
	return len(data) >= headerBytes && (string(data[124:128]) == "\x00\x01IM" || string(data[124:128]) == "\x01\x00MI")
}

// elements reads one element after another.
type elements struct {
	rest  []byte
	order binary.ByteOrder
}

// next returns what there is of the element's data, and whether that is all.
func (e *elements) next() (kind uint32, data []byte, isWhole bool) {
	if len(e.rest) < 8 {
		return 0, nil, false
	}
	kind, size, data := e.order.Uint32(e.rest), int64(e.order.Uint32(e.rest[4:])), e.rest[8:]
	padded := (size + 7) &^ 7
	if small := kind >> 16; small > 0 { // up to 4 bytes share the tag
		kind, size, data, padded = kind&0xffff, int64(small), e.rest[4:8], 0
	} else if kind == typeCompressed {
		padded = size
	}
	e.rest = e.rest[min(8+padded, int64(len(e.rest))):]
	return kind, data[:min(size, int64(len(data)))], size <= int64(len(data))
}

// Read lists a file's variables. It unpacks only the start of each.
func Read(data []byte) (arrays []*array.Array, err error) {
	if !Is(data) {
		return nil, array.ErrDamaged
	}
	file := elements{data[headerBytes:], binary.LittleEndian}
	if data[126] == 'M' {
		file.order = binary.BigEndian
	}
	for len(file.rest) > 0 {
		kind, body, isWhole := file.next()
		start, whole := body, func() ([]byte, error) { return body, nil }
		if isWhole && kind == typeCompressed {
			kind, start, whole = inflateStart(body, file.order)
		}
		if !isWhole || kind != typeMatrix {
			return nil, array.ErrDamaged
		}
		a, err := variable(start, file.order, whole)
		if err != nil {
			return nil, err
		} else if a.Name != "" { // else it is MATLAB's own store of objects
			arrays = append(arrays, a)
		}
	}
	return arrays, nil
}

func inflateStart(packed []byte, order binary.ByteOrder) (kind uint32, start []byte, whole func() ([]byte, error)) {
	r, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return 0, nil, nil
	}
	if start, _ = io.ReadAll(io.LimitReader(r, startBytes)); len(start) < 8 {
		return 0, nil, nil
	}
	size := int64(order.Uint32(start[4:]))
	return order.Uint32(start), start[8:], func() ([]byte, error) {
		r, _ := zlib.NewReader(bytes.NewReader(packed)) // it has opened before
		data, err := array.Inflate(r, 8+size, int64(len(packed)))
		if err != nil {
			return nil, err
		}
		return data[8:], nil
	}
}

func variable(start []byte, order binary.ByteOrder, whole func() ([]byte, error)) (*array.Array, error) {
	const firstNumeric, lastNumeric, opaque = 6, 15, 17
	parts, a := elements{start, order}, &array.Array{IsColumnMajor: true}
	if len(start) == 0 {
		return a, nil
	}
	_, flags, _ := parts.next()
	if len(flags) < 4 {
		return nil, array.ErrDamaged
	}
	bits := order.Uint32(flags)
	class := bits & 0xff
	if class != opaque { // a string or a table has no shape here
		_, lengths, _ := parts.next()
		for ; len(lengths) >= 4; lengths = lengths[4:] {
			a.Shape = append(a.Shape, int(order.Uint32(lengths)))
		}
	}
	_, name, isWhole := parts.next()
	if !isWhole {
		return nil, array.ErrDamaged
	}
	a.Name, a.IsComplex = input.Clip(string(name)), bits&complexFlag != 0
	switch {
	case bits&logicalFlag != 0 && a.Len() != 1: // one alone may be a switch
		a.Unusable = "logical values"
	case otherClasses[class] != "":
		a.Unusable = otherClasses[class]
	case class < firstNumeric || class > lastNumeric:
		a.Unusable = "an object"
	}
	if a.Unusable != "" {
		return a, nil
	}
	valuesAt := len(start) - len(parts.rest)
	a.Unpack = func() (re, im array.Numbers, err error) {
		data, err := whole()
		if err != nil {
			return re, im, err
		}
		values := elements{data[min(valuesAt, len(data)):], order}
		if re, err = values.numbers(a.Len()); err == nil && a.IsComplex {
			im, err = values.numbers(a.Len())
		}
		if err != nil {
			return array.Numbers{}, array.Numbers{}, err
		}
		return re, im, nil
	}
	return a, a.CheckClaim(1)
}

func (e *elements) numbers(count int) (array.Numbers, error) {
	kind, data, isWhole := e.next()
	n, isKnown := storedTypes[kind]
	if !isWhole || !isKnown || len(data) != count*n.Size {
		return n, array.ErrDamaged
	}
	n.Step, n.Order, n.Data = n.Size, e.order, data
	return n, nil
}
