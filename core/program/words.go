package program

import (
	"errors"
	"strings"
)

// splitWords parts a command at its spaces, and honours quotation marks. A backslash protects
// only what a shell would otherwise take for syntax, so a Windows path keeps its own.
func splitWords(command string, isWindows bool) (words []string, err error) {
	const spaces, syntax = " \t\n", "\\$`&|;<>()*?[]{}#~!"
	var word []byte
	var quote byte
	isOpen, isPath := false, false
	for i := 0; i < len(command); i++ {
		c, next := command[i], command[min(i+1, len(command)):min(i+2, len(command))]
		escapable := spaces + `"'`
		if quote == '"' {
			escapable = `"`
		}
		if !isOpen {
			isPath = isWindowsPath(strings.TrimPrefix(command[i:], `"`))
		}
		if !isPath {
			escapable += map[bool]string{true: "\\$`", false: syntax}[quote == '"']
		}
		switch {
		case c == '\\' && quote != '\'' && !isWindows && next != "" && strings.Contains(escapable, next):
			word, isOpen, i = append(word, next...), true, i+1
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote, isOpen = c, true
		case quote == 0 && strings.IndexByte(spaces, c) >= 0:
			if isOpen {
				words, word, isOpen = append(words, string(word)), nil, false
			}
		default:
			word, isOpen = append(word, c), true
		}
	}
	if quote != 0 {
		return nil, errors.New("has an open quotation mark")
	}
	if isOpen {
		words = append(words, string(word))
	}
	return words, nil
}

// isWindowsPath knows the likes of C:\dir and \\server\share, unless their backslashes are already doubled.
func isWindowsPath(text string) bool {
	if len(text) > 3 && text[1:3] == `:\` {
		return text[3] != '\\'
	}
	server, _, isShare := strings.Cut(strings.TrimPrefix(text, `\\`), `\`)
	return strings.HasPrefix(text, `\\`) && isShare && server != "" && !strings.ContainsAny(server, " \"'")
}
