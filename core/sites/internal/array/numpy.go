package array

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
)

// The format is read here, and not by npyio, because that allocates whatever a header claims, and can unpickle.

// NPYMagic starts a .npy file.
const NPYMagic = "\x93NUMPY"

// Pickled is what an array of Python objects holds. They are never unpickled, since that can run any code.
const Pickled = "pickled objects"

const text = "text"

var (
	plainType = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)([a-zA-Z])(\d*)`)
	shapeOf   = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\s,L]*)\)`)
	isFortran = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*True`)
)

// readHeader returns the array, the form of its values, and the header's length.
func readHeader(name string, r io.Reader) (a *Array, form Numbers, length int64, err error) {
	const longest = 1 << 20
	start := make([]byte, 12)
	if _, err := io.ReadFull(r, start); err != nil || string(start[:6]) != NPYMagic {
		return nil, form, 0, ErrDamaged
	}
	if length = 10 + int64(binary.LittleEndian.Uint16(start[8:])); start[6] > 1 {
		length = 12 + int64(binary.LittleEndian.Uint32(start[8:]))
	}
	if length < 12 || length > longest {
		return nil, form, 0, ErrDamaged
	}
	header := append(start, make([]byte, length-12)...)
	_, err = io.ReadFull(r, header[12:])
	shape := shapeOf.FindSubmatch(header)
	if err != nil || shape == nil {
		return nil, form, 0, ErrDamaged
	}
	a = &Array{Name: input.Clip(name), IsColumnMajor: isFortran.Match(header), Unusable: "records"}
	for _, field := range strings.FieldsFunc(string(shape[1]), func(r rune) bool { return r < '0' || r > '9' }) {
		axis, err := strconv.Atoi(field)
		if a.Shape = append(a.Shape, axis); err != nil || len(a.Shape) > 64 {
			return nil, form, 0, ErrDamaged
		}
	}
	descr := plainType.FindSubmatch(header)
	if descr == nil {
		return a, form, length, nil
	}
	form.Kind, form.Order = descr[2][0], binary.LittleEndian
	if form.Step, _ = strconv.Atoi(string(descr[3])); string(descr[1]) == ">" {
		form.Order = binary.BigEndian
	}
	if form.Size, a.IsComplex = form.Step, form.Kind == 'c'; a.IsComplex {
		form.Kind, form.Size = 'f', form.Step/2
	}
	switch fits := form.Size == 2 || form.Size == 4 || form.Size == 8; {
	case form.Kind == 'O':
		a.Unusable = Pickled
	case form.Kind == 'U':
		a.Unusable = text
	case form.Kind == 'b' && form.Size == 1 && a.Len() == 1: // a switch
		form.Kind, a.Unusable = 'u', ""
	case form.Kind == 'f' && fits, (form.Kind == 'i' || form.Kind == 'u') && (fits || form.Size == 1):
		a.Unusable, err = "", a.CheckClaim(form.Step)
	default:
		a.Unusable = "values of the type " + string(descr[2]) + string(descr[3])
	}
	return a, form, length, err
}

// values makes Unpack of what returns the array's bytes, of which the file has so many.
func (a *Array) values(form Numbers, size int64, body func() ([]byte, error)) error {
	if a.Unusable == "" && int64(a.Len()*form.Step) > size {
		return ErrDamaged
	}
	a.Unpack = func() (re, im Numbers, err error) {
		re, im = form, form
		if re.Data, err = body(); a.IsComplex && len(re.Data) > form.Size {
			im.Data = re.Data[form.Size:]
		}
		return re, im, err
	}
	return nil
}

// ReadNPY returns the one array of a .npy file.
func ReadNPY(name string, data []byte) ([]*Array, error) {
	a, form, length, err := readHeader(name, bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return []*Array{a}, a.values(form, int64(len(data))-length, func() ([]byte, error) { return data[length:], nil })
}

// ErrNotNPZ reports a zip archive of something else.
var ErrNotNPZ = errors.New("the archive holds no numpy array")

// ReadNPZ returns the arrays of a .npz file.
func ReadNPZ(data []byte) (arrays []*Array, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, ErrDamaged
	}
	for _, file := range archive.File {
		if strings.HasSuffix(file.Name, "data.pkl") {
			return []*Array{{Name: "PyTorch's file", Unusable: Pickled}}, nil
		}
		if name, isArray := strings.CutSuffix(file.Name, ".npy"); isArray && !strings.HasPrefix(name, "__MACOSX/") {
			a, err := readEntry(name, file, data)
			if err != nil {
				return nil, err
			}
			arrays = append(arrays, a)
		}
	}
	if arrays == nil {
		return nil, ErrNotNPZ
	}
	return arrays, nil
}

func readEntry(name string, file *zip.File, data []byte) (*Array, error) {
	r, err := file.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, fmt.Errorf("%s is packed in a way that numpy.savez_compressed does not use: save it with that", input.Clip(name))
	} else if err != nil {
		return nil, ErrDamaged
	}
	defer r.Close()
	a, form, length, err := readHeader(name, r)
	if err != nil {
		return nil, err
	}
	size := int64(file.UncompressedSize64)
	return a, a.values(form, size-length, func() (whole []byte, err error) {
		if at, err := file.DataOffset(); err == nil && file.Method == zip.Store && size >= length && size <= int64(len(data))-at {
			if whole = data[at:][:size]; crc32.ChecksumIEEE(whole) != file.CRC32 { // in place, so that it takes no memory
				return nil, ErrDamaged
			}
			return whole[length:], nil
		}
		r, err := file.Open()
		if err != nil || size < length {
			return nil, ErrDamaged
		}
		defer r.Close()
		if whole, err = Inflate(r, size, int64(len(data))); err != nil {
			return nil, err
		}
		return whole[length:], nil
	})
}
