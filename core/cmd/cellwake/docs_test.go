package main

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
)

var update = flag.Bool("update", false, "write each command's output into the docs")

var (
	// A block is an optional excuse, then a fence with its language and perhaps a file's name.
	block = regexp.MustCompile("(?ms)(^<!-- not run here: [^\n]+ -->\n)?^```(\\w+) ?([^\n]*)\n(.*?)^```$")
	// Times differ from run to run.
	duration = regexp.MustCompile(`[\d.]+ ?(µs|ms|s)\b`)
	spaces   = regexp.MustCompile(` +`)
)

// Each page's blocks run in order, in one directory. A block with a file's name is saved under it, and
// in a console block the lines after each "$ " are what that command prints.
func TestEveryCommandAndSnippetInTheDocsWorks(t *testing.T) {
	root, bin := testcase.Must(filepath.Abs("../../..")), t.TempDir()
	runScript(t, "go", "build", "-o", bin, ".")
	runScript(t, "octave", "--version")
	python := testcase.Must(exec.LookPath(pythonWithNumpy(t)))
	os.WriteFile(filepath.Join(bin, "python3"), []byte("#!/bin/sh\nexec '"+python+"' \"$@\"\n"), 0o777)

	for _, page := range append(testcase.Must(filepath.Glob(root+"/docs/*.md")), root+"/README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			directory := t.TempDir()
			for _, name := range []string{"assets", "docs"} {
				os.Symlink(filepath.Join(root, name), filepath.Join(directory, name))
			}
			run := func(name string, args ...string) string {
				command := exec.Command(name, args...)
				command.Dir, command.Env = directory, append(os.Environ(), "PATH="+bin+":"+os.Getenv("PATH"))
				said, err := command.CombinedOutput()
				if err != nil {
					t.Fatalf("%v: %v: %s", args, err, said)
				}
				return string(said)
			}
			text := block.ReplaceAllStringFunc(string(testcase.Must(os.ReadFile(page))), func(whole string) string {
				parts := block.FindStringSubmatch(whole)
				switch excuse, language, file, code := parts[1], parts[2], parts[3], parts[4]; {
				case file != "":
					os.WriteFile(filepath.Join(directory, file), []byte(code), 0o666)
				case excuse != "" || language == "text":
				case language == "sh":
					run("sh", "-ec", code)
				case language == "python":
					run(python, "-c", code)
				case language == "matlab":
					run("octave", "--eval", code)
				case language == "go":
					os.WriteFile(filepath.Join(directory, "main.go"), []byte(code), 0o666)
					run("go", "-C", root, "run", filepath.Join(directory, "main.go"))
				case language == "console":
					got := transcript(code, func(line string) string { return run("sh", "-ec", line) })
					if timeless(got) != timeless(code) && *update {
						return strings.Replace(whole, code, got, 1)
					} else if timeless(got) != timeless(code) {
						t.Errorf("the page has\n%s\nbut the commands print\n%s", code, got)
					}
				default:
					t.Errorf("nothing runs a block of %s", language)
				}
				return whole
			})
			if *update {
				os.WriteFile(page, []byte(text), 0o666)
			}
		})
	}
}

func transcript(code string, run func(string) string) (text string) {
	for line := range strings.Lines(code) {
		if command, isCommand := strings.CutPrefix(line, "$ "); isCommand {
			text += line + run(command)
		}
	}
	return text
}

func timeless(text string) string {
	return spaces.ReplaceAllString(duration.ReplaceAllString(text, "time"), " ")
}

func TestEveryLinkInTheDocsLeadsSomewhere(t *testing.T) {
	links, punctuation := regexp.MustCompile(`\]\(([^:)#]*)(?:#([^)]*))?\)`), regexp.MustCompile(`[^\w\n# -]`)
	for _, page := range append(testcase.Must(filepath.Glob("../../../docs/*.md")), "../../../README.md") {
		for _, link := range links.FindAllStringSubmatch(string(testcase.Must(os.ReadFile(page))), -1) {
			target := page
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			text, _ := os.ReadFile(target)
			anchors := strings.ReplaceAll(strings.ToLower(punctuation.ReplaceAllString(string(text), "")), " ", "-")
			if _, err := os.Stat(target); err != nil || link[2] != "" && !strings.Contains(anchors, "#-"+link[2]+"\n") {
				t.Errorf("%s: %s", page, link[0])
			}
		}
	}
}
