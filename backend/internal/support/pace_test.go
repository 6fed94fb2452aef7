package support

import (
	"runtime"
	"testing"
)

func TestPacedGivesRoomUnlessTheUserPaces(t *testing.T) {
	live := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	for _, test := range []struct {
		percent, limit string
		room           bool
	}{{"", "", runtime.GOARCH != "wasm"}, {"100", "", false}, {"", "1GiB", false}} {
		t.Setenv("GOGC", test.percent)
		t.Setenv("GOMEMLIMIT", test.limit)
		before, during := live(), 0
		paced(func() { during = live() })
		if during == 0 || (during-before > heapRoom/2) != test.room {
			t.Errorf("%+v: the live heap went from %d to %d bytes", test, before, during)
		}
	}
}
