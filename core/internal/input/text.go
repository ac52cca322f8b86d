// Package input turns the bytes of a user's file into text and JSON, within
// limits. Every reader goes through it, so all accept the same encodings.
package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strconv"
	"strings"
)

// MaxBytes is the size of the largest file that is read.
const MaxBytes = 32 << 20

// ErrTooLarge reports a file of more than MaxBytes.
var ErrTooLarge = fmt.Errorf("the file is over the limit of %d MB", MaxBytes>>20)

// ReadAll reads r to its end, or until it is known to be too large.
func ReadAll(r io.Reader) ([]byte, error) { return ReadUpTo(r, MaxBytes) }

// ReadUpTo is [ReadAll] with another limit.
func ReadUpTo(r io.Reader, limit int64) ([]byte, error) {
	tooLarge := ErrTooLarge
	if limit != MaxBytes {
		tooLarge = fmt.Errorf("the file is over the limit of %g GB", float64(limit)/(1<<30))
	}
	var data bytes.Buffer
	if file, ok := r.(fs.File); ok { // growing by doubling would take thrice the memory
		if info, err := file.Stat(); err == nil && info.Size() > limit {
			return nil, tooLarge
		} else if err == nil {
			data = *bytes.NewBuffer(make([]byte, 0, info.Size()+2*bytes.MinRead))
		}
	}
	_, err := data.ReadFrom(io.LimitReader(r, limit+1))
	if int64(data.Len()) > limit {
		return nil, tooLarge
	}
	return data.Bytes(), err
}

// Text decodes UTF-8, UTF-16 or, failing those, Windows-1252, which is a guess.
func Text(data []byte) (text string, guessed bool, err error) {
	if len(data) > MaxBytes {
		return "", false, ErrTooLarge
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return "", false, errors.New("the file is a workbook or zip archive, not text")
	}
	text, guessed = decode(data)
	// Old DOS tools end a file with Ctrl-Z.
	text = strings.TrimRight(strings.TrimLeft(text, "\ufeff"), "\x1a\x00")
	if strings.ContainsRune(text, 0) {
		return "", false, errors.New("the file is not text in UTF-8, UTF-16 or Windows-1252")
	}
	if strings.TrimSpace(text) == "" {
		return "", false, errors.New("the file is empty")
	}
	return text, guessed, nil
}

// GuessNote tells a person that an encoding was guessed.
func GuessNote(encoding string) string {
	return "read as " + encoding + ", since it is not UTF-8; if names look wrong, save it as UTF-8"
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
