package table

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
)

// ErrLeanBuild reports a file that needs a library which the build tag "lean"
// leaves out: a workbook, an archive, XML, or text in a legacy encoding.
var ErrLeanBuild = errors.New("this build lacks the reader for such files")

// Open unpacks and decodes the file into its Text. The fit scores the start of a text by how much of what the reader
// seeks it has, up to bestFit. It chooses among a workbook's sheets, and among legacy encodings.
func (s *Source) Open(fit func(text string) int, bestFit int) (err error) {
	s.fit, s.bestFit = func(text string) int { return fit(text[:min(len(text), longestHeader)]) }, bestFit
	const deepest = 3
	for data, depth := s.Data, 0; ; depth++ {
		isGzip, isZip := bytes.HasPrefix(data, []byte("\x1f\x8b")), bytes.HasPrefix(data, []byte("PK\x03\x04"))
		switch {
		case len(data) > input.MaxBytes:
			return input.ErrTooLarge
		case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
			return errors.New("the file is an old or encrypted workbook: save it as .xlsx or CSV")
		case !isGzip && !isZip && s.Sheet != "" && s.UsedSheet == "":
			return fmt.Errorf("it is not a workbook, so it has no sheet %s", input.Quote(s.Sheet))
		case !isGzip && !isZip:
			err = s.decode(data)
			s.Text = withoutCommentsAboveJSON(s.Text)
			return err
		case depth == deepest:
			return errors.New("the file is an archive within archives: unpack it first")
		case isGzip:
			data, err = unpacked(gzip.NewReader(bytes.NewReader(data)))
		default:
			data, err = s.unzip(data)
		}
		if err != nil {
			return err
		}
	}
}

var errUnpacksTooLarge = fmt.Errorf("unpacked, %w", input.ErrTooLarge)

func unpacked(r io.Reader, err error) (data []byte, _ error) {
	if err == nil {
		data, err = input.ReadAll(r)
	}
	if errors.Is(err, input.ErrTooLarge) {
		return nil, errUnpacksTooLarge
	} else if err != nil {
		return nil, fmt.Errorf("the archive is damaged or cut short (%w)", err)
	}
	return data, nil
}

func (s *Source) decode(data []byte) (err error) {
	if s.Encoding != "" && s.UsedSheet != "" {
		s.Note("a workbook has its own encoding, so the one given was not used")
	} else if s.Encoding != "" {
		if data, s.UsedEncoding, err = toUTF8(data, s.Encoding); err != nil {
			return err
		}
	}
	guessed := false
	if s.Text, guessed, err = input.Text(data); err != nil {
		return err
	}
	if s.Text = withPlainLineEnds(s.Text); guessed {
		s.UsedEncoding = "Windows-1252"
		if strings.HasPrefix(s.Text, "<?xml") || s.fit(s.Text) < s.bestFit {
			if err := s.guessEncoding(data); err != nil {
				return err
			}
		}
		s.Note("%s, or give its encoding", input.GuessNote(s.UsedEncoding))
	}
	return nil
}

func withPlainLineEnds(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// withoutCommentsAboveJSON blanks them, or the JSON would be taken for a table and cut at its commas.
func withoutCommentsAboveJSON(text string) string {
	rest, lines := text, 0
	for ; strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "#"); lines++ {
		_, rest, _ = strings.Cut(rest, "\n")
	}
	if !LooksLikeJSON(rest) {
		return text
	}
	return strings.Repeat("\n", lines) + rest
}

// LooksLikeJSON tells "{…" and "[{…" from a table under a title such as "[draft]".
func LooksLikeJSON(text string) bool {
	text = strings.TrimSpace(text)
	if rest, ok := strings.CutPrefix(text, "["); ok {
		return strings.IndexAny(strings.TrimSpace(rest), "[{]") == 0
	}
	return strings.HasPrefix(text, "{")
}

func LooksLikeXML(text string) bool {
	text = strings.TrimSpace(text)
	for _, start := range []string{"<?xml", "<kml", "<gpx", "<osm", "<!--"} {
		if strings.HasPrefix(text, start) {
			return true
		}
	}
	return false
}
