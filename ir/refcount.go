package ir

// These count the references to a cell of a data type, so that it can be used again
// without the collector. A new cell has one reference. A count may be too high, but
// never too low.
//
// RefcountRetain(x) returns x, with one reference more. RefcountRelease(x) either gives one up
// and returns false or, if it is the last, may keep it and return true. Only then may
// RefcountFree(x) follow, after which the references in the cell's fields are the caller's.
// A constructor without fields has no count, and nor has a cell that is in a region or
// was made by an [Extend].
var (
	RefcountRetain  = prim("refcount.retain", alpha, alpha).does(Writes)
	RefcountRelease = prim("refcount.release", Bool, alpha).does(Writes)
	RefcountFree    = prim("refcount.free", Unit, alpha).does(Writes | Guarded)
)

// IsRefcount reports whether p is [RefcountRetain], [RefcountRelease] or [RefcountFree].
func (p *Prim) IsRefcount() bool {
	return p == RefcountRetain || p == RefcountRelease || p == RefcountFree
}
