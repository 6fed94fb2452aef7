//go:build linux || freebsd

package backend

import (
	"os/exec"
	"runtime"
	"syscall"
)

// runChild runs cmd, which dies if this process does, and calls started once it has started.
func runChild(cmd *exec.Cmd, started func()) error {
	// Linux sends the signal when the thread that started the child ends, so that
	// thread must not pass to a goroutine that might end it.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	cmd.SysProcAttr.Pdeathsig = syscall.SIGKILL
	if err := cmd.Start(); err != nil {
		return err
	}
	started()
	return cmd.Wait()
}

// cancelDescendants has the end of cmd's context kill the processes that cmd starts
// too. The go command would leave its compiler and linker running.
func cancelDescendants(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
