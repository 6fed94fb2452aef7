//go:build !linux && !freebsd

package backend

import "os/exec"

// runChild runs cmd, and calls started once it has started.
func runChild(cmd *exec.Cmd, started func()) error {
	if err := cmd.Start(); err != nil {
		return err
	}
	started()
	return cmd.Wait()
}

// cancelDescendants leaves cmd in this process's group, which an interrupt from the
// terminal reaches as a whole. In a group of its own it could outlive this process.
func cancelDescendants(*exec.Cmd) {}
