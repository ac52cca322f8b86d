//go:build !lean

package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
)

// archive is the files of a zip, by their names in lower case. Nothing is written to disk.
type archive struct {
	files map[string]*zip.File
	// root is the file that was opened first, and unread the others that could have been.
	root   string
	unread map[string]bool
}

func nameInArchive(name string) string {
	return strings.ToLower(path.Clean(strings.TrimLeft(strings.ReplaceAll(name, `\`, "/"), "/")))
}

var readableExtensions = WordSet(".kml .gpx .csv .tsv .txt .json .geojson .xlsx")

// unzip returns a workbook's sheet as text, or the one readable file in an archive, or a KMZ's main file.
func (s *Source) unzip(data []byte) ([]byte, error) {
	reader, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return unpacked(nil, err)
	}
	a := &archive{files: map[string]*zip.File{}, unread: map[string]bool{}}
	var outerKML []string
	for _, file := range reader.File {
		name := nameInArchive(file.Name)
		if a.files[name] = file; readableExtensions[path.Ext(name)] && !strings.HasPrefix(path.Base(name), ".") && !strings.HasPrefix(path.Base(name), "readme") {
			if a.unread[name], a.root = true, name; path.Ext(name) == ".kml" && path.Dir(name) == "." {
				outerKML = append(outerKML, name)
			}
		}
	}
	switch {
	case a.files[workbookPart] != nil:
		return s.readWorkbook(a)
	case a.unread["doc.kml"]:
		a.root = "doc.kml"
	case len(outerKML) == 1:
		a.root = outerKML[0]
	case len(a.unread) == 0:
		return nil, errors.New("the archive holds no workbook, KML, GPX, CSV or JSON: save the table as one of those")
	case len(a.unread) > 1:
		return nil, fmt.Errorf("the archive holds several files (%s): unpack the one to read", a.unreadNames())
	}
	s.archive = a
	return a.read(a.root)
}

func (a *archive) read(name string) ([]byte, error) {
	delete(a.unread, name)
	return unpacked(a.files[name].Open())
}

func (a *archive) unreadNames() string {
	var names []string
	for _, name := range slices.Sorted(maps.Keys(a.unread)) {
		names = append(names, input.Quote(a.files[name].Name))
	}
	return Listed(names)
}

// resolve returns the file of the archive to which one of its files links, or "" if the link leads out of it.
func (a *archive) resolve(from, link string) string {
	if a == nil || strings.Contains(link, ":") || strings.HasPrefix(link, "/") || strings.HasPrefix(link, `\`) {
		return ""
	}
	unescaped, _ := url.PathUnescape(link)
	for _, name := range []string{path.Join(path.Dir(from), link), path.Join(path.Dir(from), unescaped), link} {
		if name = nameInArchive(name); a.files[name] != nil && !strings.HasPrefix(name, "../") {
			return name
		}
	}
	return ""
}
