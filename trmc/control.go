package trmc

import (
	"cmp"

	"github.com/tilia-ir/tilia/contalloc"
	"github.com/tilia-ir/tilia/ir"
)

// linear reports whether control returns at most once to each point of l.
func (r *rewriter) linear(l *ir.Lambda) bool {
	info, err := contalloc.Analysis.Of(r.unit)
	r.failure = cmp.Or(r.failure, err)
	return err == nil && info.Linear(cmp.Or[ir.Expr](r.source[l], l).(*ir.Lambda))
}
