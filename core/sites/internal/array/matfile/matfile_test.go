package matfile

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
)

// fileOf holds the 2×1 complex variable "g", its real parts stored as int16 in a small element.
func fileOf(order binary.ByteOrder) []byte {
	data := make([]byte, 124)
	for _, part := range []any{
		[]uint16{0x100, 'M'<<8 | 'I'}, []uint32{typeMatrix, 72},
		[]uint32{6, 8, 6 | complexFlag, 0}, []uint32{5, 8, 2, 1}, uint32(1<<16 | 1), [4]byte{'g'},
		uint32(4<<16 | 3), []int16{-80, 7}, []uint32{9, 16}, []float64{0.5, -2},
	} {
		data = testcase.Must(binary.Append(data, order, part))
	}
	return data
}

func TestBothByteOrdersAreRead(t *testing.T) {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		g := testcase.Must(Read(fileOf(order)))[0]
		if err := g.Load(); err != nil || g.Name != "g" || !slices.Equal(g.Shape, []int{2, 1}) || g.Complex(0) != -80+0.5i || g.Complex(1) != 7-2i {
			t.Errorf("%v: got %v, %v", order, g, err)
		}
	}
}

func TestAFileCutAnywhereInAVariableIsDamaged(t *testing.T) {
	whole := fileOf(binary.LittleEndian)
	for size := headerBytes + 1; size < len(whole); size++ {
		if _, err := Read(whole[:size]); err == nil {
			t.Errorf("%d of %d bytes were taken", size, len(whole))
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(fileOf(binary.BigEndian))
	for _, path := range testcase.Must(filepath.Glob("../../../../cmd/cellwake/testdata/channels/*.mat")) {
		f.Add(testcase.Must(os.ReadFile(path)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		arrays, _ := Read(data)
		for _, a := range arrays {
			if a.Unusable == "" && a.Load() == nil && a.Len() > 0 {
				a.Complex(a.Len() - 1) // which panics if the shape claims more than was read
			}
		}
	})
}
