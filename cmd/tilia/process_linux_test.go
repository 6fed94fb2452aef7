package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

// stopped starts "tilia run" on a program that prints once and then spins, and sends
// it the signal at the first output. It returns tilia's exit status once all
// processes that share that output have ended.
func stopped(t *testing.T, sig syscall.Signal, env ...string) int {
	t.Helper()
	dir, temp := t.TempDir(), t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "a.til"), []byte(`fun spin(): () = spin() do io.print("x") do spin()`), 0o666); err != nil {
		t.Fatal(err)
	}
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	cmd := exec.CommandContext(t.Context(), "tilia", "run", "a.til")
	cmd.Dir, cmd.Env = dir, append(append(os.Environ(), "TMPDIR="+temp), env...)
	cmd.Stdout, cmd.ExtraFiles = w, []*os.File{w}
	err = cmd.Start()
	if w.Close(); err != nil {
		t.Fatal(err)
	}
	r.SetReadDeadline(time.Now().Add(2 * time.Minute))
	if _, err := r.Read(make([]byte, 1)); err != nil {
		t.Fatal(err)
	}
	leftovers := func() []string { names, _ := filepath.Glob(filepath.Join(temp, "*")); return names }
	for i := 0; sig == syscall.SIGKILL && len(leftovers()) > 0 && i < 1000; i++ {
		time.Sleep(10 * time.Millisecond) // the program can print before tilia has tidied up
	}
	cmd.Process.Signal(sig)
	if _, err := io.ReadAll(r); err != nil {
		t.Errorf("%v: a child lives on: %v", sig, err)
	}
	cmd.Wait()
	if left := leftovers(); len(left) > 0 {
		t.Errorf("%v: left behind %q", sig, left)
	}
	return cmd.ProcessState.ExitCode()
}

func TestProgramDiesWithTilia(t *testing.T) {
	for sig, want := range map[syscall.Signal]int{syscall.SIGINT: 130, syscall.SIGKILL: -1} {
		if status := stopped(t, sig); status != want {
			t.Errorf("%v: got status %d, want %d", sig, status, want)
		}
	}
}

func TestInterruptStopsTheCompilerToo(t *testing.T) {
	bin := t.TempDir()
	if err := os.WriteFile(filepath.Join(bin, "go"), []byte("#!/bin/sh\nsleep 200 &\necho >&3\nwait\n"), 0o777); err != nil {
		t.Fatal(err)
	}
	if status := stopped(t, syscall.SIGTERM, "PATH="+bin+":"+os.Getenv("PATH")); status != 130 {
		t.Errorf("got status %d, want 130", status)
	}
}
