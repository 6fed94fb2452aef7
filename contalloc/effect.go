package contalloc

import (
	"strings"

	"github.com/tilia-ir/tilia/effects"
)

// An effect (μ) is a set of bits, with no trailing zero byte so that equal sets
// are equal strings. Those in even places need frames on the heap.
type effect string

const (
	takes     effect = "\x01" // may take the whole continuation (CC)
	unwinds   effect = "\x02" // may leave by the exception path, as an escape or an abort does
	reinstate effect = "\x04" // may replace the whole continuation

	// Each operation has two bits: that it is captured, and that it is performed.
	firstOperationBit = 4
	capturingBits     = 0x55

	marked = unwinds // the value of a variable that stands for a yes or a no
)

func bit(n int) effect { return effect(append(make([]byte, n/8), 1<<(n%8))) }

func (e effect) union(f effect) effect {
	if len(e) < len(f) {
		e, f = f, e
	}
	if e.covers(f) {
		return e
	}
	bits := []byte(e)
	for i := range len(f) {
		bits[i] |= f[i]
	}
	return effect(bits)
}

func (e effect) minus(f effect) effect {
	bits := []byte(e)
	for i := range min(len(e), len(f)) {
		bits[i] &^= f[i]
	}
	return effect(strings.TrimRight(string(bits), "\x00"))
}

func (e effect) covers(f effect) bool {
	if len(e) < len(f) {
		return false
	}
	for i := range len(f) {
		if f[i]&^e[i] != 0 {
			return false
		}
	}
	return true
}

// capturing returns the part of e that needs the heap.
func (e effect) capturing() effect {
	return e.minus(effect(strings.Repeat(string([]byte{^byte(capturingBits)}), len(e))))
}

// captures is the negation of the paper's μ ≤ S.
func (e effect) captures() bool {
	for i := range len(e) {
		if e[i]&capturingBits != 0 {
			return true
		}
	}
	return false
}

// reachesOut reports whether e needs anything of the frames below it but that
// they let exceptions pass.
func (e effect) reachesOut() bool { return !unwinds.covers(e) }

func (e effect) isMarked() bool { return e != "" }

func newGraph() *effects.Graph[effect] {
	return effects.NewGraph(effects.Lattice[effect]{Join: effect.union, Covers: effect.covers})
}
