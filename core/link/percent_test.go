package link

import (
	"net/url"
	"testing"
)

func TestUnescapeAgreesWithTheStandardLibrary(t *testing.T) {
	for _, text := range []string{"", "a+b", "%5B%7b%22x%22", "%E5%BC%A0三", "%25%2541", "%", "%4", "%%41", "%zz", "%4g", "%+1", "1%2", "%ff"} {
		want, wantErr := url.PathUnescape(text)
		if got, err := unescape(text); got != want || (err == nil) != (wantErr == nil) {
			t.Errorf("%q: got %q, %v; want %q, %v", text, got, err, want, wantErr)
		}
	}
}
