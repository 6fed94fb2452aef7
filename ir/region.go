package ir

// RegionHeap is the region that stands for the garbage-collected heap.
// RegionReset frees all the cells of a region, which stays open. It does nothing
// to the heap.
var (
	RegionHeap  = prim("region.heap", RegionOf(alpha)).over(alpha)
	RegionReset = prim("region.reset", Unit, RegionOf(alpha)).does(Writes)
)
