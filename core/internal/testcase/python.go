package testcase

import "os/exec"

// PythonWithNumpy names an interpreter that has numpy. The system's may, where the first on the path has not.
func PythonWithNumpy() (name string, found bool) {
	for _, name := range []string{"python3", "/usr/bin/python3"} {
		if exec.Command(name, "-c", "import numpy").Run() == nil {
			return name, true
		}
	}
	return "", false
}
