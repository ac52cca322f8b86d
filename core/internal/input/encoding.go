package input

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// decode does without golang.org/x/text, whose tables would add some 40 KB to
// what the page must download before its first result.
func decode(data []byte) (text string, guessed bool) {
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
		return fromUTF16(data, binary.LittleEndian), false
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), zeros[0] > len(head)/4:
		return fromUTF16(data, binary.BigEndian), false
	case zeros[1] > len(head)/4:
		return fromUTF16(data, binary.LittleEndian), false
	case !utf8.Valid(data):
		return fromWindows1252(bytes.TrimPrefix(data, []byte("\ufeff"))), true
	}
	return string(data), false
}

func fromUTF16(data []byte, order binary.ByteOrder) string {
	var text strings.Builder
	text.Grow(len(data) / 2)
	for ; len(data) >= 2; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) && len(data) >= 4 {
			if pair := utf16.DecodeRune(r, rune(order.Uint16(data[2:]))); pair != utf8.RuneError {
				r, data = pair, data[2:]
			}
		}
		text.WriteRune(r)
	}
	return text.String()
}

// Windows-1252 is Latin-1 but for these, from 0x80 on.
var windowsExtras = []rune("€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ")

// fromWindows1252 leaves alone whatever is valid UTF-8. Real Windows-1252 almost
// never is, while UTF-8 with a stray byte pasted in is common.
func fromWindows1252(data []byte) string {
	var text strings.Builder
	text.Grow(len(data) + len(data)/8)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			if r = rune(data[0]); r < 0xa0 {
				r = windowsExtras[r-0x80]
			}
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}
