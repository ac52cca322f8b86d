// Package input turns the bytes of a user's file into text and JSON, within
// limits. Every reader goes through it, so all accept the same encodings.
package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// MaxBytes is the size of the largest file that is read.
const MaxBytes = 32 << 20

// ErrTooLarge reports a file of more than MaxBytes.
var ErrTooLarge = fmt.Errorf("the file is over the limit of %d MB", MaxBytes>>20)

// ReadAll reads r to its end, or until it is known to be too large.
func ReadAll(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if len(data) > MaxBytes {
		return nil, ErrTooLarge
	}
	return data, err
}

// Text decodes UTF-8, UTF-16 or, failing those, Windows-1252.
func Text(data []byte) (string, error) {
	if len(data) > MaxBytes {
		return "", ErrTooLarge
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return "", errors.New("the file is a workbook or zip archive: save it as CSV first")
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	if from := foreignEncoding(data); from != nil {
		var err error
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return "", fmt.Errorf("the file's text cannot be decoded: %w", err)
		}
	}
	// Old DOS tools end a file with Ctrl-Z.
	text := strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x1a\x00")
	if strings.ContainsRune(text, 0) {
		return "", errors.New("the file is not text in UTF-8, UTF-16 or Windows-1252")
	}
	if strings.TrimSpace(text) == "" {
		return "", errors.New("the file is empty")
	}
	return text, nil
}

// foreignEncoding returns nil for UTF-8.
func foreignEncoding(data []byte) encoding.Encoding {
	// Without a byte-order mark, UTF-16 shows in the zero halves of its ASCII.
	var zeros [2]int
	head := data[:min(len(data), 512)]
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), zeros[0] > len(head)/4:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case zeros[1] > len(head)/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case !utf8.Valid(data):
		return charmap.Windows1252
	}
	return nil
}

// Line returns the line, from 1, that holds the byte at offset.
func Line(text string, offset int) int {
	return 1 + strings.Count(text[:max(0, min(offset, len(text)))], "\n")
}

// Clip shortens a user's text to fit one line of a message.
func Clip(text string) string {
	const most = 40
	if len(text) > most {
		text = strings.ToValidUTF8(text[:most], "") + "…"
	}
	return strings.Map(func(r rune) rune {
		if !strconv.IsPrint(r) {
			return ' '
		}
		return r
	}, text)
}

// Quote is Clip within quotation marks.
func Quote(text string) string { return `"` + Clip(text) + `"` }
