package tailcall

import (
	"math"

	"github.com/tilia-ir/tilia/effects"
)

// countFrames gives each function the most frames that a run of tail calls from
// it can hold, if the calls on cycles bounce and so do those that would take the
// count past limit. With twins, each known function that is used as a value is
// taken to be called through a twin.
func (info *Info) countFrames(limit int, twins bool) *effects.Graph[int] {
	push := func(frames int) int { return min(frames+1, limit) }
	r := rules[int]{
		lattice: effects.Lattice[int]{
			Join:   func(a, b int) int { return max(a, b) },
			Covers: func(a, b int) bool { return a >= b },
		},
		least: 1,
		call: func(site Site) func(int) int {
			if site.Call.Bounce || info.onCycle(info.arrows(site)) {
				return nil
			}
			return push
		},
	}
	if twins {
		r.escape = push
	}
	return r.solve(info)
}

// mostFrames returns the greatest count of [Info.countFrames] without a limit.
func (info *Info) mostFrames(twins bool) int {
	frames, most := info.countFrames(math.MaxInt, twins), 1
	for _, fn := range info.functions {
		most = max(most, frames.Value(info.flow.Lambda(fn)))
	}
	for _, e := range info.flow.Edges {
		most = max(most, frames.Value(e.To))
	}
	return most
}

// cappedFrames applies the cap of the paper's section 9: a call has to bounce if
// its callee's count is already limit. The result is nil if there is no limit, or
// if the program keeps to it as it is, twins and all.
func (info *Info) cappedFrames(limit int) *effects.Graph[int] {
	if limit == 0 || info.mostFrames(true) <= limit {
		return nil
	}
	return info.countFrames(limit, false)
}
