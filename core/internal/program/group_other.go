//go:build !unix

package program

import (
	"os"
	"os/exec"
)

func isolate(*exec.Cmd) {}

// killAll reaches only the process itself here.
func killAll(leader *os.Process) { leader.Kill() }
