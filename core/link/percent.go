package link

import (
	"encoding/hex"
	"strings"
)

// unescape is url.PathUnescape, whose package would add its parser of network addresses to the page's download.
func unescape(text string) (string, error) {
	parts := strings.Split(text, "%")
	plain := []byte(parts[0])
	for _, part := range parts[1:] {
		if len(part) < 2 {
			return "", hex.ErrLength
		}
		var err error
		if plain, err = hex.AppendDecode(plain, []byte(part[:2])); err != nil {
			return "", err
		}
		plain = append(plain, part[2:]...)
	}
	return string(plain), nil
}
