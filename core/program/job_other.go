//go:build !unix && !windows

package program

// adopt has no way to a process's children here.
func adopt(int) (killAll func()) { return func() {} }
