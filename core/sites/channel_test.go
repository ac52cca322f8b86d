package sites

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
	"github.com/cellwake/cellwake/core/scenario"
)

const channels = "../cmd/cellwake/testdata/channels/"

func TestAChannelIsToldFromPlaces(t *testing.T) {
	for name, want := range map[string]bool{"workspace.mat": true, "train.npz": true, "gains.npy": true, "gains.csv": true, "aps.csv": false, "users.csv": false} {
		if got := testcase.Must(IsChannel(File{name, testcase.Must(os.ReadFile(channels + name))}, false)); got != want {
			t.Errorf("%s: a channel is %v", name, got)
		}
	}
}

func TestAHeaderThatClaimsMuchAllocatesLittle(t *testing.T) {
	claim := &File{"f", testcase.Must(os.ReadFile(channels + "claims-much.npy"))}
	var err error
	if bytes := testcase.Allocated(func() { _, _, err = Import(Request{Base: scenario.Default(), Channel: claim}) }); err == nil || bytes > 1<<20 {
		t.Errorf("%d bytes, %v", bytes, err)
	}
}

func FuzzChannel(f *testing.F) {
	for _, path := range testcase.Must(filepath.Glob(channels + "*")) {
		f.Add(testcase.Must(os.ReadFile(path)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s, notes, err := Import(Request{Base: scenario.Default(), Channel: &File{"f", data}})
		if err == nil && (len(notes) == 0 || s.Validate() != nil || s.Fixed() == "" && s.Survey == nil) {
			t.Errorf("took %+v with the notes %v", s, notes)
		}
	})
}

func TestAMatrixLosesNoRowOrColumnInSilence(t *testing.T) {
	for text, want := range map[string]string{
		"#DIV/0!,-89,-90\n-81,-82,-84\n-95,-70,-77\n": "#DIV/0!",
		"-81,-82,-84\n#REF!,-89,-90\n-95,-70,-77\n":   "#REF!",
		"-83,oops,-90\n-81,-82,-84\n-95,-70,-77\n":    "oops",
		"-83,,-90\n-81,,-84\n-95,,-77\n":              "which is empty",
	} {
		if _, notes, err := Import(Request{Base: scenario.Default(), Channel: &File{"f", []byte(text)}}); !strings.Contains(fmt.Sprint(notes, err), want) {
			t.Errorf("%q: %v, %v", text, notes, err)
		}
	}
}
