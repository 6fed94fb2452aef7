package contalloc

import (
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// FramesAsClosures is the first half of [Frames], whose output is easier to read.
func FramesAsClosures() passes.Pass {
	pass := Frames(FramesOptions{})
	pass.Run = func(u *passes.Unit) (*ir.Program, error) {
		p, mark, err := makeClosures(u.Program)
		if err == nil {
			p, _ = unmark(p, mark)
		}
		return p, err
	}
	return pass
}
