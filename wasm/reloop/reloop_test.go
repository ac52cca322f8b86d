//go:build !js

package main

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func output(t *testing.T, env []string, name string, args ...string) string {
	t.Helper()
	// A wrong jump may loop for ever, and must not outlive the test.
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, name, args...)
	command.Env = env
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", name, args, err, out)
	}
	return string(out)
}

func buildJumps(t *testing.T) (path string, module []byte) {
	path = filepath.Join(t.TempDir(), "jumps.wasm")
	output(t, append(os.Environ(), "GOOS=js", "GOARCH=wasm"), "go", "build", "-o", path, "./testdata/jumps")
	module, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return path, module
}

func TestAReloopedProgramPrintsWhatTheNativeOneDoes(t *testing.T) {
	path, _ := buildJumps(t)
	if err := reloopFile(path); err != nil {
		t.Fatal(err)
	}
	runner := filepath.Join(strings.TrimSpace(output(t, nil, "go", "env", "GOROOT")), "lib", "wasm", "wasm_exec_node.js")
	got, want := output(t, []string{"LANG=C"}, "node", runner, path), output(t, nil, "go", "run", "./testdata/jumps")
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestOnlyTheTestedGosCodeIsRewritten(t *testing.T) {
	path, module := buildJumps(t)
	own, err := builtBy(module)
	if want := strings.TrimSpace(output(t, nil, "go", "env", "GOVERSION")); err != nil || own != want {
		t.Fatalf("built by %q, want %q; error: %v", own, want, err)
	}
	sized := func(version string) []byte { return appendSized(nil, []byte(version)) }
	for release, isRewritten := range map[string]bool{testedGo + ".": true, "go1.99.": false, testedGo + "0": false} {
		version := release + strings.Repeat("1", len(own)-len(release))
		before := bytes.ReplaceAll(module, sized(own), sized(version))
		if err := errors.Join(os.WriteFile(path, before, 0o666), reloopFile(path)); err != nil {
			t.Fatal(err)
		}
		if after, _ := os.ReadFile(path); bytes.Equal(after, before) == isRewritten {
			t.Errorf("%s: rewritten is %v", version, !isRewritten)
		}
	}
}

// A new release of Go could change its shape, and the page would then be slower in silence.
func TestMostOfGosCodeIsRewritten(t *testing.T) {
	_, module := buildJumps(t)
	all, rewritten := 0, 0
	_, err := rewriteBodies(module, func(body []byte) []byte {
		if all += len(body); !bytes.Equal(reloop(body), body) {
			rewritten += len(body)
		}
		return body
	})
	if err != nil || rewritten < all*8/10 {
		t.Errorf("rewrote %d of %d bytes; error: %v", rewritten, all, err)
	}
}

func TestJoinedDataFillsTheMemoryAsBefore(t *testing.T) {
	data := func(module []byte) (segments int, memory []byte) {
		err := eachSection(module, func(id int, section *reader) {
			if id == dataSection {
				segments = (&reader{rest: section.rest}).number()
				memory, _, _ = readData(section)
			}
		})
		if err != nil {
			t.Fatal(err)
		}
		return segments, memory
	}
	_, module := buildJumps(t)
	joined, err := joinData(module)
	many, before := data(module)
	one, after := data(joined)
	if err != nil || many < 100 || one != 1 || len(before) == 0 || !bytes.Equal(before, after) {
		t.Errorf("%d segments of %d bytes became %d of %d; error: %v", many, len(before), one, len(after), err)
	}
}

func TestALoopWithoutCallsReadsNoTable(t *testing.T) {
	// for { for { … } }, as Go lays it out: each loop's test comes after its body.
	f := function{segments: []segment{{next: []int{4}}, {next: []int{3}}, {next: []int{3}}, {next: []int{2, 4}}, {next: []int{1, 5}}, {}}}
	outer := f.nest().parts[1]
	if inner := outer.parts[2]; outer.header != 4 || inner.header != 3 || !inner.isLoop() || outer.dispatches || inner.dispatches {
		t.Errorf("outer %+v, inner %+v", outer, inner)
	}
	if f.segments[2].calls = true; !f.nest().parts[1].dispatches {
		t.Error("a loop with a call cannot be resumed")
	}
}

func TestABrokenFileIsRefused(t *testing.T) {
	_, module := buildJumps(t)
	for want, content := range map[string][]byte{"not a WebAssembly module": []byte("<html>"), "cut short": module[:len(module)/2]} {
		if _, err := rewriteBodies(content, reloop); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
