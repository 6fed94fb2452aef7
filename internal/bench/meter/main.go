// Meter runs a command and writes what it cost to a file:
//
//	meter FILE TIMEOUT COMMAND [ARG]...
//
// The file gets the wall seconds, the CPU seconds and the peak resident bytes, which
// are 0 where the system does not tell. The exit status is 124 after a timeout.
//
// Linux counts the memory of whatever starts a process towards that process's peak,
// so bench has this small program do the starting.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"time"
)

func main() {
	if len(os.Args) < 4 {
		fmt.Fprintln(os.Stderr, "usage: meter FILE TIMEOUT COMMAND [ARG]...")
		os.Exit(2)
	}
	if err := run(os.Args[1], os.Args[2], os.Args[3:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		if errors.Is(err, context.DeadlineExceeded) {
			os.Exit(124)
		}
		os.Exit(1)
	}
}

func run(report, timeout string, command []string) error {
	limit, err := time.ParseDuration(timeout)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	cancelWithChildren(cmd)
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return cmp.Or(ctx.Err(), err)
	}
	wall, state := time.Since(start), cmd.ProcessState
	cpu := state.UserTime() + state.SystemTime()
	return os.WriteFile(report, fmt.Appendln(nil, wall.Seconds(), cpu.Seconds(), peakBytes(state)), 0o666)
}
