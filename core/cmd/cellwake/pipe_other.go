//go:build !unix

package main

import "os"

// isDrained cannot tell here without reading.
func isDrained(*os.File) bool { return false }
