package main

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/assets"
	"github.com/cellwake/cellwake/core/internal/testcase"
)

func TestTheCommandAndTheCitationNameOneVersion(t *testing.T) {
	if got := output(t, "", "--version"); !strings.HasPrefix(got, "cellwake "+assets.Version()+", built with go") {
		t.Errorf("got %q", got)
	}
	citation := string(testcase.Must(os.ReadFile("../../../CITATION.cff")))
	if !strings.Contains(citation, "\nversion: "+assets.Version()+"\n") {
		t.Errorf("CITATION.cff does not have version %s", assets.Version())
	}
}

func TestEveryPlotCarriesTheCommandThatRepeatsIt(t *testing.T) {
	for _, args := range [][]string{{"sweep", "--drops", "2", "--se", "1,2"}, {"day", "--decisions", "4", "--margins"}} {
		folder := filepath.Join(t.TempDir(), "Zoë's <図> & $plots")
		args = append(args, "--plot", folder)
		output(t, "", args...)
		files := testcase.Must(os.ReadDir(folder))
		if len(files) < 9 {
			t.Fatalf("%s wrote %v", args[0], files)
		}
		for _, file := range files {
			description := descriptionOf(t, filepath.Join(folder, file.Name()))
			made, command, _ := strings.Cut(description, ": ")
			words, err := exec.Command("sh", "-c", `printf '%s\n' `+command).Output()
			if err != nil || made != version() || string(words) != "cellwake\n"+strings.Join(args, "\n")+"\n" {
				t.Errorf("%s carries %q", file.Name(), description)
			}
		}
	}
}

// descriptionOf also fails on a file that a reader of its format finds damaged.
func descriptionOf(t *testing.T, path string) string {
	data := testcase.Must(os.ReadFile(path))
	switch filepath.Ext(path) {
	case ".svg":
		var svg struct {
			Description string `xml:"desc"`
		}
		if err := xml.Unmarshal(data, &svg); err != nil {
			t.Fatal(err)
		}
		return svg.Description
	case ".pdf":
		info, err := exec.Command("pdfinfo", "-enc", "UTF-8", path).CombinedOutput()
		if err != nil || bytes.Contains(info, []byte("Error")) {
			t.Fatalf("pdfinfo, of Poppler: %v: %s", err, info)
		}
		_, rest, _ := strings.Cut(string(info), "Subject:")
		subject, _, _ := strings.Cut(rest, "\n")
		return strings.TrimSpace(subject)
	}
	if _, err := png.Decode(bytes.NewReader(data)); err != nil {
		t.Fatal(err)
	}
	_, rest, _ := bytes.Cut(data, []byte("iTXtDescription\x00\x00\x00\x00\x00"))
	const checksumAndLength = 8
	return string(rest[:max(0, bytes.Index(rest, []byte("IDAT"))-checksumAndLength)])
}
