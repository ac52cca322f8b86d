package figure

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"errors"
	"fmt"
	"hash/crc32"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
)

// describe puts a text where the file's format keeps a description, which the plotting library cannot do.
func describe(file []byte, extension, text string) ([]byte, error) {
	text = strings.ToValidUTF8(text, "\uFFFD")
	switch extension {
	case ".svg":
		return describeSVG(file, text)
	case ".pdf":
		return describePDF(file, text)
	}
	return describePNG(file, text), nil
}

var svgRoot = regexp.MustCompile(`<svg[^>]*>`)

func describeSVG(file []byte, text string) ([]byte, error) {
	root := svgRoot.FindIndex(file)
	if root == nil {
		return nil, errors.New("the SVG has no root")
	}
	var escaped bytes.Buffer
	err := xml.EscapeText(&escaped, []byte(text))
	return slices.Insert(file, root[1], fmt.Appendf(nil, "<desc>%s</desc>", &escaped)...), err
}

func describePNG(file []byte, text string) []byte {
	const header = 33 // the signature and IHDR, which must come first
	body := []byte("iTXtDescription\x00\x00\x00\x00\x00" + text)
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(body)-len("iTXt"))), body...)
	return slices.Insert(file, header, binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(body))...)
}

var pdfTrailer = regexp.MustCompile(`trailer\s*<<\s*/Size (\d+)\s*(/Root \d+ 0 R)[^>]*>>\s*startxref\s*(\d+)\s*%%EOF\s*$`)

// describePDF appends an incremental update, whose one object is the document's information.
func describePDF(file []byte, text string) ([]byte, error) {
	trailer := pdfTrailer.FindSubmatch(file)
	if trailer == nil {
		return nil, errors.New("the PDF has no trailer")
	}
	number, err := strconv.Atoi(string(trailer[1]))
	subject, _ := binary.Append(nil, binary.BigEndian, utf16.Encode([]rune("\uFEFF"+text)))
	object := fmt.Appendf(nil, "%d 0 obj\n<< /Subject <%X> >>\nendobj\n", number, subject)
	table := fmt.Appendf(nil, "xref\n%d 1\n%010d 00000 n \n", number, len(file))
	end := fmt.Appendf(nil, "trailer\n<< /Size %d %s /Info %d 0 R /Prev %s >>\nstartxref\n%d\n%%%%EOF\n",
		number+1, trailer[2], number, trailer[3], len(file)+len(object))
	return slices.Concat(file, object, table, end), err
}
