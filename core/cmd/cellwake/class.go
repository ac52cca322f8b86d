package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/program/protocol"
)

// pythonFile is one method of --python. Its name is "" until it is given one.
type pythonFile struct {
	name plan.Method
	path string
}

func isPython(path string) bool {
	return slices.Contains([]string{".py", ".ipynb"}, strings.ToLower(filepath.Ext(path)))
}

// pythonFiles returns the files of --python and those that a shell's *.py put after it, each with a name of its own.
func (in *invocation) pythonFiles(taken []plan.Method) (files []pythonFile) {
	texts, _ := in.flags.GetStringArray("python")
	for _, text := range texts {
		name, path, isNamed := strings.Cut(text, "=")
		if _, err := os.Stat(text); err == nil || !isNamed {
			name, path = "", text
		}
		files = append(files, pythonFile{plan.Method(name), path})
	}
	for _, path := range in.files {
		if len(texts) > 0 && isPython(path) {
			files = append(files, pythonFile{path: path})
		}
	}
	if len(texts) > 0 {
		in.files = slices.DeleteFunc(in.files, isPython)
	}
	files = in.withoutHelpers(files)
	in.nameAll(files, taken)
	return files
}

// withoutHelpers leaves out a module that has no method, and that another of the files imports.
func (in *invocation) withoutHelpers(files []pythonFile) []pythonFile {
	decide := regexp.MustCompile(`\bdecide\b`)
	sources := map[string][]byte{}
	for _, file := range files {
		source, _ := os.ReadFile(file.path) // one that cannot be read is refused later
		// Without its zeros, UTF-16 spells these words as ASCII does.
		sources[file.path] = bytes.ReplaceAll(source, []byte{0}, nil)
	}
	return slices.DeleteFunc(slices.Clone(files), func(file pythonFile) bool {
		module := strings.ToValidUTF8(strings.TrimSuffix(filepath.Base(file.path), ".py"), "?")
		imports := regexp.MustCompile(`(?m)^\s*(from\s+|import\s+(.*,\s*)?)` + regexp.QuoteMeta(module) + `\b`)
		isHelper := file.name == "" && !decide.Match(sources[file.path]) && slices.ContainsFunc(files, func(other pythonFile) bool {
			return other.path != file.path && imports.Match(sources[other.path])
		})
		if isHelper {
			in.noteAtEnd(fmt.Sprintf("%s was not entered: it has no decide, and another file imports it", file.path))
		}
		return isHelper
	})
}

// nameAll tells files of the same name apart by their folders, or else by a number.
func (in *invocation) nameAll(files []pythonFile, taken []plan.Method) {
	plain := func(file pythonFile) plan.Method { return protocol.NameOf(filepath.Base(file.path)) }
	for _, file := range files {
		taken = append(taken, file.name)
	}
	isFree := func(name plan.Method) bool {
		_, err := plan.Find(name, plan.Definition{Name: name, New: func() plan.Decider { return nil }})
		return err == nil && !slices.Contains(taken, name)
	}
	for i, file := range files {
		if file.name != "" {
			continue
		}
		stem := plain(file)
		if slices.ContainsFunc(files, func(other pythonFile) bool {
			return plain(other) == stem && filepath.Dir(other.path) != filepath.Dir(file.path)
		}) {
			stem = protocol.NameOf(filepath.Base(filepath.Dir(file.path)) + " " + filepath.Base(file.path))
		}
		name := stem
		for number, letters := 2, []rune(string(stem)); !isFree(name); number++ {
			name = plan.Method(fmt.Sprintf("%s-%d", string(letters[:min(len(letters), 35)]), number))
		}
		if name != plain(file) {
			in.noteAtEnd(fmt.Sprintf("%s is called %s, since the name %s is not its alone", file.path, name, plain(file)))
		}
		if asked, _ := in.flags.GetString("methods"); asked == "all" && slices.Contains(builtinNames(), name) {
			in.noteAtEnd(fmt.Sprintf("%s takes the place of the built-in %s: to rank both, write --python NAME=%[1]s",
				file.path, name))
		}
		files[i].name, taken = name, append(taken, name)
	}
}

func (f pythonFile) String() string { return string(f.name) + "=" + f.path }
