//go:build !unix

package outfile

import "io/fs"

func hasOtherNames(fs.FileInfo) bool { return false }
