package scene

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"sync"
)

// The compressor's tables are a megabyte, which a slider cannot afford to make at every move.
var compressors = sync.Pool{New: func() any { return zlib.NewWriter(nil) }}

// PNG returns the field as a bitmap with a palette. It is written by hand, since image/png would add 50 kB to the
// solver, which every visitor waits for.
func (f *Field) PNG() []byte {
	const bits, withPalette, filterUp = 8, 3, 2
	var cells bytes.Buffer
	compressor := compressors.Get().(*zlib.Writer)
	defer compressors.Put(compressor)
	compressor.Reset(&cells)
	rows, above, line := f.NorthUp(), make([]byte, f.Columns), make([]byte, 1+f.Columns)
	for _, row := range rows {
		for i, level := range row {
			line[1+i] = level - above[i]
		}
		line[0], above = filterUp, row
		compressor.Write(line) // a buffer never refuses
	}
	compressor.Close()

	var palette, opacities []byte
	for _, colour := range FieldColours() {
		palette, opacities = append(palette, colour[:3]...), append(opacities, colour[3])
	}
	file := []byte("\x89PNG\r\n\x1a\n")
	chunk := func(name string, content []byte) {
		named := append([]byte(name), content...)
		file = append(binary.BigEndian.AppendUint32(file, uint32(len(content))), named...)
		file = binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(named))
	}
	size := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(f.Columns)), uint32(len(rows)))
	chunk("IHDR", append(size, bits, withPalette, 0, 0, 0))
	chunk("PLTE", palette)
	chunk("tRNS", opacities)
	chunk("IDAT", cells.Bytes())
	chunk("IEND", nil)
	return file
}
