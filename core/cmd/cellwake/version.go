package main

import (
	"regexp"
	"runtime/debug"
	"strings"

	"github.com/cellwake/cellwake/assets"
)

// version is the number that the page shows too, and then what Go knows of this build.
func version() string {
	text := "cellwake " + assets.Version()
	if info, ok := debug.ReadBuildInfo(); ok {
		text += ", built with " + info.GoVersion
		if module := info.Main.Version; module != "" && module != "(devel)" {
			text += " from " + module
		}
	}
	return text
}

var needsNoQuotes = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// provenance is what a plot carries: the version, and the command as a POSIX shell takes it.
func provenance(args []string) string {
	words := []string{"cellwake"}
	for _, arg := range args {
		if !needsNoQuotes.MatchString(arg) {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		words = append(words, arg)
	}
	return version() + ": " + strings.Join(words, " ")
}
