//go:build unix

package main

import (
	"os"

	"golang.org/x/sys/unix"
)

// isDrained reports whether a pipe is empty and closed at its other end.
func isDrained(pipe *os.File) bool {
	fd := int(pipe.Fd())
	if n, _, err := unix.Recvfrom(fd, make([]byte, 1), unix.MSG_PEEK|unix.MSG_DONTWAIT); err == nil { // some shells pipe through sockets
		return n == 0
	}
	polled := []unix.PollFd{{Fd: int32(fd), Events: unix.POLLIN}}
	_, err := unix.Poll(polled, 0)
	return err == nil && polled[0].Revents == unix.POLLHUP
}
