package ir

import "slices"

// RegionHeap is the region that stands for the garbage-collected heap, on which
// the others do nothing. RegionReset frees all the cells of a region, which stays
// open. RegionOnly returns its argument, and promises that the next cell in that
// region is the only one it ever has.
var (
	RegionHeap  = prim("region.heap", RegionOf(alpha)).over(alpha)
	RegionReset = prim("region.reset", Unit, RegionOf(alpha)).does(Writes)
	RegionOnly  = prim("region.only", RegionOf(alpha), RegionOf(alpha)).does(Creates)
)

// RegionLevel tells how full a region is, in a number that is good only for
// RegionRewind, which may free all the cells that the region has had since. Levels
// nest: one is spent once its region is rewound to an earlier one, or is collected
// from an earlier mark. So is a mark, once its region is rewound past it.
var (
	RegionLevel  = prim("region.level", Int, RegionOf(alpha)).does(Reads)
	RegionRewind = prim("region.rewind", Unit, RegionOf(alpha), Int).does(Writes)
)

// RegionMark notes how far a region is filled. The cells that it gets later are
// young for that mark.
//
// RegionCollect(marked, roots) is given a tuple of pairs, each a region and a mark
// of it. It may just return roots. Or it copies the young cells that roots leads
// to, frees all the young cells, moves the marks up, and returns roots with the
// copies in it. It looks into tuples, young cells, refs and arrays, and nothing
// else. Cells that were shared still are, and refs and arrays are updated in place.
//
// RegionSettle means the same. It is for a loop's exit, where it pays only if the
// marks have been moved up before.
var (
	RegionMark    = prim("region.mark", RefOf(Int), RegionOf(alpha)).does(Reads | Creates)
	RegionCollect = prim("region.collect", beta, alpha, beta).does(Reads|Writes).over(alpha, beta)
	RegionSettle  = prim("region.settle", beta, alpha, beta).does(Reads|Writes).over(alpha, beta)
)

// markedRegions checks the first type argument of a [RegionCollect] or [RegionSettle].
func (c *typeChecker) markedRegions(e *Op) {
	t := e.TypeArgs[0]
	misfit := func(pair Type) bool {
		parts := TypeParts(pair)
		return KindOf(pair) != TupleKind || len(parts) != 2 || KindOf(parts[0]) != RegionKind || !Identical(parts[1], RefOf(Int))
	}
	if KindOf(t) != TupleKind || slices.ContainsFunc(TypeParts(t), misfit) {
		c.errorf("%s is given %v, want a tuple of pairs of a region and its mark", e.Prim.Name, t)
	}
}
