package backend

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"
)

// RunOptions connect a program that [Run] runs. A nil stream is the null device.
type RunOptions struct {
	Stdin          io.Reader // what it reads
	Stdout, Stderr io.Writer // where it writes
	Args           []string  // after its own name

	_ [0]func() // leaves room for more fields, of any type
}

// Run builds the source of a main package, runs it and returns its exit status.
// For a program that a signal ends, that is 128 plus the signal's number.
//
// The program is killed when ctx ends and, on Linux and FreeBSD, when this process does.
func Run(ctx context.Context, src []byte, opts RunOptions) (exitStatus int, err error) {
	dir, err := workFolder()
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(dir)
	exe := filepath.Join(dir, "program.exe") // Windows needs the suffix, and others do not mind
	// No debugger will see this executable, and its tables are much of the linker's work.
	build, err := goBuild(ctx, dir, map[string][]byte{"main.go": src}, "-gcflags=-dwarf=false", "-ldflags=-s -w", "-o", exe)
	if err != nil {
		return 0, err
	}
	build.Env = append(build.Env, "GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH)
	if err := runTool(ctx, build); err != nil {
		return 0, err
	}
	cmd := exec.CommandContext(ctx, exe, opts.Args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = opts.Stdin, opts.Stdout, opts.Stderr
	err = runChild(cmd, func() {
		if runtime.GOOS == "linux" { // a running program needs no file there, and not even SIGKILL should leave one
			os.RemoveAll(dir)
		}
	})
	if ctx.Err() != nil {
		return 0, ctx.Err()
	}
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		if status, ok := exit.Sys().(syscall.WaitStatus); ok && status.Signaled() {
			return 128 + int(status.Signal()), nil
		}
		return exit.ExitCode(), nil
	}
	return 0, err
}
