//go:build !unix

package program

import (
	"fmt"
	"os/exec"
)

// startGroup starts a command, and returns what kills it with all that it has started.
func startGroup(command *exec.Cmd) (killAll func(), err error) {
	if err := command.Start(); err != nil {
		return nil, err
	}
	killChildren := adopt(command.Process.Pid)
	return func() {
		killChildren()
		command.Process.Kill()
	}, nil
}

// wait tells how a command ended.
func wait(command *exec.Cmd, _ func()) error {
	command.Wait() // its state tells more than its error
	return fmt.Errorf("it ended without an answer (%v)", command.ProcessState)
}
