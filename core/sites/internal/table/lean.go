//go:build lean

package table

// The page's reader of plain text leaves out the libraries behind these.

type archive struct{}

func (*Document) unzip([]byte, options) ([]byte, error) { return nil, ErrLeanBuild }
func (*Document) guessEncoding([]byte, options) error   { return ErrLeanBuild }
func toUTF8([]byte, string) ([]byte, string, error)     { return nil, "", ErrLeanBuild }

// EachFeature needs the full build.
func (*Document) EachFeature(*Skips, func(Feature) error) error { return ErrLeanBuild }
