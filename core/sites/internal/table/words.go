package table

import (
	"strings"
	"unicode"
)

// FirstEastAsian is the code point at which the Chinese, Japanese and Korean scripts start.
const FirstEastAsian = 0x2e80

// Words splits a title at punctuation, at camelCase humps and where the script changes, in lower case.
func Words(title string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range strings.ReplaceAll(Narrow(title), "°", " deg ") {
		if unicode.IsLower(previous) && unicode.IsUpper(r) || r >= FirstEastAsian != (previous >= FirstEastAsian) ||
			unicode.IsLetter(previous) && unicode.IsDigit(r) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// WordSet returns the words of a list parted by spaces.
func WordSet(list string) map[string]bool { return WordMap(map[string]bool{list: true}) }

// WordMap gives each word in each list that list's value.
func WordMap[T any](lists map[string]T) map[string]T {
	all := map[string]T{}
	for list, value := range lists {
		for word := range strings.FieldsSeq(list) {
			all[word] = value
		}
	}
	return all
}

// Narrow turns full-width forms into ASCII.
func Narrow(text string) string {
	return strings.Map(func(r rune) rune {
		if r >= '！' && r <= '～' {
			r -= '！' - '!'
		}
		return r
	}, text)
}

// narrowNumbers leaves cells with letters as they are, since they may be names.
func narrowNumbers(record []string) {
	for c, cell := range record {
		if !strings.ContainsFunc(cell, unicode.IsLetter) {
			record[c] = Narrow(cell)
		}
	}
}
