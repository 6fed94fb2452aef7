package trmc

import "github.com/tilia-ir/tilia/ir"

// linear reports whether control returns at most once to each point of l. No
// construct of the IR returns twice.
func (r *rewriter) linear(*ir.Lambda) bool { return true }
