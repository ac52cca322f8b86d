//go:build unix

package program

import (
	"os"
	"os/exec"
	"syscall"
)

// isolate gives a command a process group of its own, so that what it starts can be killed with it.
func isolate(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(command.SysProcAttr)
}

func killAll(leader *os.Process) {
	syscall.Kill(-leader.Pid, syscall.SIGKILL)
	leader.Kill() // it may have left its group
}
