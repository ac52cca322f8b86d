package main

import "strings"

// testedGo is the release whose code the tests have seen rewritten. Another could
// keep the shape and change its meaning. Raise it, and keep it only if make test passes.
const testedGo = "go1.26"

func isTested(version string) bool {
	return version == testedGo || strings.HasPrefix(version, testedGo+".")
}

// builtBy returns the version of Go that a module's section "producers" names, or "".
func builtBy(module []byte) (version string, err error) {
	err = eachSection(module, func(id int, content *reader) {
		name := func() string { return string(content.take(content.number())) }
		if id != customSection || name() != "producers" {
			return
		}
		for range content.number() {
			field := name()
			for count := content.number(); count > 0 && content.hasMore(); count-- {
				if tool, release := name(), name(); field == "language" && tool == "Go" {
					version = release
				}
			}
		}
	})
	return version, err
}
