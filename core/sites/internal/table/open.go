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

// options are those of [Source.Open].
type options struct {
	Encoding, Sheet string
	Fit             func(text string) int
	BestFit         int
}

func (o options) fit(text string) int { return o.Fit(text[:min(len(text), longestHeader)]) }

// Document is a file's text, out of any archive and decoded.
type Document struct {
	// Encoding is "" where the file itself tells it.
	Text, Encoding string
	// Sheets are those of a workbook that are not hidden, and Sheet the one in Text.
	Sheets []string
	Sheet  string
	Notes  []string
	// archive is set if the text is KML from an archive, in which it may link to other files.
	archive *archive
}

func (d *Document) note(format string, args ...any) {
	d.Notes = append(d.Notes, fmt.Sprintf(format, args...))
}

// open unpacks and decodes a file. Even with an error, the document lists a workbook's sheets.
func open(data []byte, o options) (d Document, err error) {
	const deepest = 3
	for depth := 0; ; depth++ {
		isGzip, isZip := bytes.HasPrefix(data, []byte("\x1f\x8b")), bytes.HasPrefix(data, []byte("PK\x03\x04"))
		switch {
		case len(data) > input.MaxBytes:
			return d, input.ErrTooLarge
		case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
			return d, errors.New("the file is an old or encrypted workbook: save it as .xlsx or CSV")
		case !isGzip && !isZip && o.Sheet != "" && d.Sheet == "":
			return d, fmt.Errorf("it is not a workbook, so it has no sheet %s", input.Quote(o.Sheet))
		case !isGzip && !isZip:
			err = d.decode(data, o)
			return d, err
		case depth == deepest:
			return d, errors.New("the file is an archive within archives: unpack it first")
		case isGzip:
			data, err = unpacked(gzip.NewReader(bytes.NewReader(data)))
		default:
			data, err = d.unzip(data, o)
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

func (d *Document) decode(data []byte, o options) (err error) {
	if o.Encoding != "" && d.Sheet != "" {
		d.note("a workbook has its own encoding, so the one given was not used")
	} else if o.Encoding != "" {
		if data, d.Encoding, err = toUTF8(data, o.Encoding); err != nil {
			return err
		}
	}
	guessed := false
	if d.Text, guessed, err = input.Text(data); err != nil {
		return err
	}
	if d.Text = withPlainLineEnds(d.Text); guessed {
		d.Encoding = "Windows-1252"
		if strings.HasPrefix(d.Text, "<?xml") || o.fit(d.Text) < o.BestFit {
			if err := d.guessEncoding(data, o); err != nil {
				return err
			}
		}
		d.note("%s, or give its encoding", input.GuessNote(d.Encoding))
	}
	return nil
}

func withPlainLineEnds(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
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
