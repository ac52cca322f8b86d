package input

import (
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestDecodingAgreesWithXText(t *testing.T) {
	for c := range 256 {
		if got, want := fromWindows1252([]byte{byte(c)}), string(charmap.Windows1252.DecodeByte(byte(c))); got != want {
			t.Errorf("byte %#x: got %q, want %q", c, got, want)
		}
	}
	const text = "x,y,name\n1,2,Zürich 東京 📡"
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			data, _ := unicode.UTF16(order, mark).NewEncoder().Bytes([]byte(text))
			if got, guessed, err := Text(data); got != text || guessed {
				t.Errorf("% x: got %q, %v", data, got, err)
			}
		}
	}
}

func TestAStrayByteSparesTheRest(t *testing.T) {
	if got, guessed, _ := Text([]byte("Zürich, Gen\xe8ve")); got != "Zürich, Genève" || !guessed {
		t.Errorf("got %q, guessed %v", got, guessed)
	}
}
