package program

import "syscall"

// dieWithParent covers the end that cellwake cannot catch: being killed itself.
func dieWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }
