//go:build lean

package sites

// The page's first download leaves out the libraries behind these.

func (*document) unzip([]byte) ([]byte, error)      { return nil, ErrLeanBuild }
func (*document) guessEncoding([]byte) error        { return ErrLeanBuild }
func toUTF8([]byte, string) ([]byte, string, error) { return nil, "", ErrLeanBuild }
func (*siteList) readXML(string) error              { return ErrLeanBuild }
