//go:build !unix

package scale

import "time"

var started = time.Now()

// clock returns wall time, for want of CPU time.
func clock() time.Duration { return time.Since(started) }
