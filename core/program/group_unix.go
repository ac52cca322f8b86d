//go:build unix

package program

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os/exec"
	"strconv"
	"syscall"
)

// watchdog kills a process group ($1) when its own input ends, which happens even if cellwake is killed.
// A child that has left the group still has the mark ($2) in its environment, where /proc shows it.
const watchdog = `read -r _; kill -s KILL -- "-$1"
for round in 1 2 3; do
	found=$(grep -lsF "$2" /proc/[0-9]*/environ) ; [ -n "$found" ] || break
	for file in $found; do pid=${file#/proc/}; kill -s KILL "${pid%/environ}"; done
done`

// startGroup starts a command, and returns what kills it with all that it has started.
func startGroup(command *exec.Cmd) (killAll func(), err error) {
	mark := "CELLWAKE_PROGRAM_" + rand.Text() + "=1"
	command.Env, command.SysProcAttr = append(command.Env, mark), &syscall.SysProcAttr{Setpgid: true}
	if err := command.Start(); err != nil {
		return nil, err
	}
	dog := exec.Command("/bin/sh", "-c", watchdog, "cellwake-watchdog", strconv.Itoa(command.Process.Pid), mark)
	dog.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // out of reach of Ctrl-C
	leash, err := dog.StdinPipe()
	hasDog := err == nil && dog.Start() == nil // a bare container may have no shell
	return func() {
		syscall.Kill(-command.Process.Pid, syscall.SIGKILL)
		if command.Process.Kill(); hasDog {
			leash.Close()
			dog.Wait()
		}
	}, nil
}

// wait tells how a command ended. One that touches the terminal is stopped by the system, and is then killed.
func wait(command *exec.Cmd, killAll func()) error {
	defer command.Wait() // for its standard error
	for {
		var status syscall.WaitStatus
		switch _, err := syscall.Wait4(command.Process.Pid, &status, syscall.WUNTRACED, nil); {
		case err == syscall.EINTR:
		case err != nil:
			return err
		case status.Exited():
			return fmt.Errorf("it ended without an answer (exit status %d)", status.ExitStatus())
		case status.Signaled():
			return fmt.Errorf("it ended without an answer (signal: %v)", status.Signal())
		case status.StopSignal() == syscall.SIGTTIN || status.StopSignal() == syscall.SIGTTOU:
			killAll()
			return errors.New("it tried to use the terminal, as a prompt or a debugger does, but a method may read only its standard input")
		}
	}
}
