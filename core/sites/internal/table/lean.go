//go:build lean

package table

// The page's reader of plain text leaves out the libraries behind these.

type archive struct{}

func (*Source) unzip([]byte) ([]byte, error)        { return nil, ErrLeanBuild }
func (*Source) guessEncoding([]byte) error          { return ErrLeanBuild }
func toUTF8([]byte, string) ([]byte, string, error) { return nil, "", ErrLeanBuild }

// EachFeature needs the full build.
func (*Source) EachFeature(func(Feature) error) error { return ErrLeanBuild }
