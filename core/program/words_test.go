package program

import (
	"slices"
	"testing"
)

func TestBackslashesStayUnlessTheyProtectSyntax(t *testing.T) {
	for command, want := range map[string][]string{
		`C:\Python312\python.exe .\new\mine.py`:          {`C:\Python312\python.exe`, `.\new\mine.py`},
		`"C:\Program Files\$R\r.exe" \\server\share\m.R`: {`C:\Program Files\$R\r.exe`, `\\server\share\m.R`},
		`python C:\\work\\mine.py`:                       {`python`, `C:\work\mine.py`},
		`python3 my\ method.py 'a\ b' ""`:                {`python3`, `my method.py`, `a\ b`, ``},
		`sh -c "echo \"\$HOME\" \\n" \;`:                 {`sh`, `-c`, `echo "$HOME" \n`, `;`},
	} {
		if got, err := splitWords(command, false); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q and %v", command, got, err)
		}
	}
	if got, _ := splitWords(`"C:\my dir\" work\ x`, true); !slices.Equal(got, []string{`C:\my dir\`, `work\`, `x`}) {
		t.Errorf("on Windows: got %q", got)
	}
}
