package unwind

import (
	"math/big"

	"github.com/tilia-ir/tilia/effects"
)

// A set holds sites, which are numbered: the places that create tags, and the
// predefined tags. Sets are immutable, and the zero set is empty.
type set struct{ bits *big.Int }

func single(site int) set { return set{new(big.Int).SetBit(new(big.Int), site, 1)} }

// everything holds all sites, since -1 has all bits set.
func everything() set { return set{big.NewInt(-1)} }

func (s set) empty() bool { return s.bits == nil || s.bits.Sign() == 0 }

// first returns the least site of a set that is not empty.
func (s set) first() int { return int(s.bits.TrailingZeroBits()) }

func (s set) covers(t set) bool { return s == t || t.minus(s).empty() }

func (s set) union(t set) set {
	switch {
	case s.covers(t):
		return s
	case t.covers(s):
		return t
	}
	return set{new(big.Int).Or(s.bits, t.bits)}
}

func (s set) intersect(t set) set {
	if s.empty() || t.empty() {
		return set{}
	}
	return set{new(big.Int).And(s.bits, t.bits)}
}

func (s set) minus(t set) set {
	if s.empty() || t.empty() {
		return s
	}
	return set{new(big.Int).AndNot(s.bits, t.bits)}
}

func newGraph() *effects.Graph[set] {
	return effects.NewGraph(effects.Lattice[set]{Join: set.union, Covers: set.covers})
}
