package backend

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
)

// goMod names the oldest Go that emitted code needs.
const goMod = "module program\n\ngo 1.24\n"

// Build compiles the source of a main package to the executable exe, with the go
// command on PATH. It replaces exe only if it succeeds.
func Build(ctx context.Context, src []byte, exe string) error {
	return BuildFiles(ctx, map[string][]byte{"main.go": src}, exe)
}

// BuildFiles is [Build] for several packages at once. The files, by
// slash-separated path, make up a module named "program" with its main package
// at the root.
func BuildFiles(ctx context.Context, files map[string][]byte, exe string) error {
	if info, err := os.Stat(exe); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("cannot write %s: it is not a regular file", exe)
	}
	// Linking beside exe lets one rename put the result in place.
	staging, err := os.MkdirTemp(filepath.Dir(exe), ".tilia-")
	if err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		return fmt.Errorf("cannot write %s: %w", exe, err)
	}
	defer os.RemoveAll(staging)
	staged, err := filepath.Abs(filepath.Join(staging, "program"))
	if err != nil {
		return err
	}
	if err := compile(ctx, files, staged); err != nil {
		return err
	}
	return os.Rename(staged, exe)
}

func compile(ctx context.Context, files map[string][]byte, exe string) error {
	goTool, err := exec.LookPath("go")
	if err != nil {
		return fmt.Errorf("building needs the go command: %w", err)
	}
	dir, err := os.MkdirTemp("", "tilia-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if err := writeModule(dir, files); err != nil {
		return err
	}
	cmd := exec.CommandContext(ctx, goTool, "build", "-trimpath", "-buildvcs=false", "-o", exe, ".")
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "GOWORK=off", "GO111MODULE=on", "GOFLAGS=-mod=mod", "GOTMPDIR="+dir)
	if out, err := cmd.CombinedOutput(); err != nil {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		return fmt.Errorf("go build: %w\n%s", err, bytes.TrimSpace(out))
	}
	return nil
}

func writeModule(dir string, files map[string][]byte) error {
	if err := os.WriteFile(filepath.Join(dir, "go.mod"), []byte(goMod), 0o666); err != nil {
		return err
	}
	for name, text := range files {
		local, err := filepath.Localize(name)
		if err != nil {
			return fmt.Errorf("file name %q: %w", name, err)
		}
		path := filepath.Join(dir, local)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, text, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// RunOptions connect a program that [Run] runs. A nil stream is the null device.
type RunOptions struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Args           []string
}

// Run builds the source of a main package, runs it and returns its exit status.
// For a program that a signal ends, that is 128 plus the signal's number.
func Run(ctx context.Context, src []byte, opts RunOptions) (exitStatus int, err error) {
	dir, err := os.MkdirTemp("", "tilia-")
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(dir)
	exe := filepath.Join(dir, "program.exe") // Windows needs the suffix, and others do not mind
	if err := compile(ctx, map[string][]byte{"main.go": src}, exe); err != nil {
		return 0, err
	}
	cmd := exec.CommandContext(ctx, exe, opts.Args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = opts.Stdin, opts.Stdout, opts.Stderr
	err = cmd.Run()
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
