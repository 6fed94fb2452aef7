package backend

import "github.com/tilia-ir/tilia/ir"

// SplitFinely cuts up all but the smallest functions of p.
func SplitFinely(p *ir.Program) *ir.Program {
	return split(p, splitLimits{huge: 40, part: 8, least: 4, params: 2, nesting: 2})
}
