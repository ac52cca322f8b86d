package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"golang.org/x/term"
)

// statusLine shows progress on a terminal, and nothing anywhere else.
type statusLine struct {
	terminal io.Writer
	shown    bool
	lastBar  time.Time
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

func newStatusLine(w io.Writer) *statusLine {
	if isTerminal(w) {
		return &statusLine{terminal: w}
	}
	return &statusLine{}
}

func (s *statusLine) show(format string, args ...any) {
	if s.terminal != nil {
		fmt.Fprintf(s.terminal, "\r"+format+"\x1b[K", args...)
		s.shown = true
	}
}

func (s *statusLine) showBar(done, total int, noun string) {
	const width = 30
	if s.terminal == nil || time.Since(s.lastBar) < 50*time.Millisecond {
		return
	}
	s.lastBar = time.Now()
	filled := width * done / total
	s.show("%s%s %d/%d %s", strings.Repeat("█", filled), strings.Repeat("░", width-filled), done, total, noun)
}

func (s *statusLine) clear() {
	if s.shown {
		s.show("")
	}
}
