//go:build !lean

package table

import (
	"bytes"
	"fmt"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/cellwake/cellwake/core/internal/input"
)

// Names that people use, and the WHATWG's list lacks.
var encodingNames = map[string]string{
	"cp932": "shift_jis", "shiftjis": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5",
	"latin-1": "latin1", "utf16": "utf-16", "utf-8-sig": "utf-8", "macroman": "macintosh", "mac-roman": "macintosh",
}

// toUTF8 also returns the encoding's proper name.
func toUTF8(data []byte, name string) ([]byte, string, error) {
	label := strings.ToLower(strings.TrimSpace(name))
	if other, ok := encodingNames[label]; ok {
		label = other
	}
	encoding, err := htmlindex.Get(label)
	if err != nil {
		return nil, "", fmt.Errorf("the encoding must be one such as utf-8, windows-1251, shift_jis, gbk, big5 or euc-kr, not %s", input.Quote(name))
	}
	name, _ = htmlindex.Name(encoding)
	if label == "utf-16" && bytes.HasPrefix(data, []byte{0xfe, 0xff}) {
		return data, name, nil // the mark tells the order
	}
	text, err := encoding.NewDecoder().Bytes(data)
	if at := bytes.IndexRune(text, '\ufffd'); err != nil || at >= 0 && !bytes.Contains(data, []byte("\ufffd")) {
		return nil, "", fmt.Errorf("line %d: the text is not valid %s", input.Line(string(text), at), name)
	}
	return text, name, nil
}

// guessEncoding takes the encoding that XML declares, or the one under which the text
// fits the reader best. Failing that it leaves the text as it is.
func (s *Source) guessEncoding(data []byte) error {
	declaration, _, isXML := strings.Cut(s.Text[:min(len(s.Text), 200)], "?>")
	if _, rest, ok := strings.Cut(declaration, "encoding="); ok && isXML && len(rest) > 1 {
		declared, _, _ := strings.Cut(rest[1:], rest[:1])
		if text, name, err := toUTF8(data, declared); err == nil {
			s.Text, s.UsedEncoding = withPlainLineEnds(string(text)), name
		}
		return nil
	}
	best := s.fit(s.Text)
	for _, candidate := range []string{"gb18030", "shift_jis", "euc-kr", "big5", "euc-jp", "windows-1251"} {
		decoded, name, err := toUTF8(data, candidate)
		if err != nil {
			continue
		}
		text := withPlainLineEnds(string(decoded))
		if fit := s.fit(text); isXML || fit > best {
			if s.Text, s.UsedEncoding, best = text, name, fit; isXML || best >= s.bestFit {
				break
			}
		}
	}
	return nil
}
