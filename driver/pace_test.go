package driver

import "testing"

func TestPaceStaysWithinItsCeiling(t *testing.T) {
	for _, c := range []struct{ liveMiB, goalMiB int }{{4, 128}, {16, 128}, {100, 500}, {400, 1200}, {600, 1200}, {3000, 6000}} {
		if got := c.liveMiB * (100 + gcPercent(uint64(c.liveMiB)<<20)) / 100; got != c.goalMiB {
			t.Errorf("with %d MiB live the heap may grow to %d, want %d", c.liveMiB, got, c.goalMiB)
		}
	}
}
