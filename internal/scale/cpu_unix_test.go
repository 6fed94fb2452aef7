//go:build unix

package scale

import (
	"syscall"
	"time"
)

// clock returns the CPU time of the process so far, the collector's included.
func clock() time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		panic(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
