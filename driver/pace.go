package driver

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Each pass leaves the last one's program as garbage, so at Go's usual pace much of
// a compilation goes to marking the same live trees again and again.
const (
	heapFloor   = 128 << 20  // the heap may always grow to this
	heapGrowth  = 5          // and to so many times what is live,
	heapCeiling = 1200 << 20 // but past this only as far as Go would let it

	goHeapFloor = 4 << 20 // Go's own floor, which it scales by GOGC
)

// paceCollector sets the collector's pace for the next cycle, and again after each.
// A memory limit would be simpler, but makes a program that needs more crawl.
func paceCollector() {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/stack:bytes"}}
	metrics.Read(samples)
	debug.SetGCPercent(gcPercent(samples[0].Value.Uint64() + samples[1].Value.Uint64()))
	runtime.AddCleanup(new(*byte), func(struct{}) { paceCollector() }, struct{}{})
}

// gcPercent returns the GOGC for a cycle that starts with so many live bytes.
func gcPercent(live uint64) int {
	goal := max(heapFloor, min(heapGrowth*live, heapCeiling), 2*live)
	live = max(live, goHeapFloor)
	return int(100 * (goal - live) / live)
}
