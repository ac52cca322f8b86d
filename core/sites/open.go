package sites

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

// document is a file's text, out of any archive and decoded.
type document struct {
	text, encoding string
	notes          []string
}

func openFile(data []byte, encoding string) (d document, err error) {
	const deepest = 3
	for depth := 0; ; depth++ {
		isGzip, isZip := bytes.HasPrefix(data, []byte("\x1f\x8b")), bytes.HasPrefix(data, []byte("PK\x03\x04"))
		switch {
		case len(data) > input.MaxBytes:
			return d, input.ErrTooLarge
		case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
			return d, errors.New("the file is an old or encrypted workbook: save it as .xlsx or CSV")
		case !isGzip && !isZip:
			return d, d.decode(data, encoding)
		case depth == deepest:
			return d, errors.New("the file is an archive within archives: unpack it first")
		case isGzip:
			data, err = unpacked(gzip.NewReader(bytes.NewReader(data)))
		default:
			data, err = d.unzip(data)
		}
		if err != nil {
			return d, err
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

func (d *document) decode(data []byte, encoding string) (err error) {
	if encoding != "" && d.encoding != "" {
		d.notes = append(d.notes, "a workbook has its own encoding, so the one given was not used")
	} else if encoding != "" {
		if data, d.encoding, err = toUTF8(data, encoding); err != nil {
			return err
		}
	}
	guessed := false
	if d.text, guessed, err = input.Text(data); err != nil {
		return err
	}
	if guessed {
		d.encoding = "Windows-1252"
		if head := d.text[:min(len(d.text), 4096)]; strings.HasPrefix(head, "<?xml") || findTitled(head, func(*table) {}) == nil {
			if err := d.guessEncoding(data); err != nil {
				return err
			}
		}
		d.notes = append(d.notes, input.GuessNote(d.encoding)+", or give its encoding")
	}
	d.text = strings.ReplaceAll(strings.ReplaceAll(d.text, "\r\n", "\n"), "\r", "\n")
	return nil
}

// looksLikeJSON tells "{…" and "[{…" from a table under a title such as "[draft]".
func looksLikeJSON(text string) bool {
	text = strings.TrimSpace(text)
	if rest, ok := strings.CutPrefix(text, "["); ok {
		return strings.IndexAny(strings.TrimSpace(rest), "[{]") == 0
	}
	return strings.HasPrefix(text, "{")
}

func looksLikeXML(text string) bool {
	text = strings.TrimSpace(text)
	for _, start := range []string{"<?xml", "<kml", "<gpx", "<osm", "<!--"} {
		if strings.HasPrefix(text, start) {
			return true
		}
	}
	return false
}
