// Package reduce shrinks a program for as long as it still shows some fault.
//
// It tries small edits from the top of the tree down, so that large pieces go
// first. An edit need not be right: a variable that loses its binder is replaced
// by a constant, and a result that is ill-typed or no lighter is dropped untried.
package reduce

import (
	"context"
	"iter"

	"github.com/tilia-ir/tilia/ir"
)

// An Oracle tells which programs still show the fault.
type Oracle struct {
	// First returns the index of the first that does, or -1.
	First func([]*ir.Program) int
	// Batch is the most programs that First is given at once.
	Batch int
}

// Program returns a program that shows the fault and is no larger than p, which
// must show it too. If p is well-typed, so is all that the oracle sees. When ctx
// ends, the result is the smallest so far.
func Program(ctx context.Context, p *ir.Program, oracle Oracle) *ir.Program {
	r := &reducer{ctx: ctx, oracle: oracle, best: p, check: ir.CheckUntyped, tried: map[string]bool{}}
	if ir.Check(p) == nil {
		r.check = ir.Check
	}
	for ctx.Err() == nil {
		before := weight(r.best)
		// Unless the fault needs dead code, each edit takes with it all that it leaves dead.
		pruned := prune(r.best)
		r.pruning = weight(pruned) == before || r.adopt(pruned)
		for _, edits := range []editor{deletions, constants, hoists, rewrites} {
			r.sweep(edits)
		}
		if lean := withoutUnusedPrims(r.best); len(lean.Prims) < len(r.best.Prims) {
			r.adopt(lean)
		}
		r.adoptAny(withFewerTypes)
		r.adoptAny(withFewerConstructors)
		if weight(r.best) == before {
			break
		}
	}
	r.adopt(withPlainNames(r.best))
	return r.best
}

type reducer struct {
	ctx     context.Context
	oracle  Oracle
	best    *ir.Program
	check   func(*ir.Program) error
	pruning bool
	tried   map[string]bool // by text
}

// An editor yields what a node of a program might be replaced with.
type editor func(p *ir.Program, e ir.Expr) iter.Seq[ir.Expr]

func (r *reducer) adopt(p *ir.Program) bool {
	ok := r.check(p) == nil && r.oracle.First([]*ir.Program{p}) == 0
	if ok {
		r.best = p
	}
	return ok
}

// adoptAny goes on adopting the first good one of the variants of the best program.
func (r *reducer) adoptAny(variants func(*ir.Program) iter.Seq2[int, *ir.Program]) {
	for found := true; found; {
		_, found = r.search(variants(r.best))
	}
}

// sweep edits each node in turn, and stays at a node while that succeeds.
func (r *reducer) sweep(edits editor) {
	for from, found := 0, true; found; {
		from, found = r.search(r.edited(r.best, from, edits))
	}
}

// edited yields p with one node edited, and that node's number in preorder.
func (r *reducer) edited(p *ir.Program, from int, edits editor) iter.Seq2[int, *ir.Program] {
	return func(yield func(int, *ir.Program) bool) {
		nodes := preorder(p.Body())
		for i := from; i < len(nodes); i++ {
			for e := range edits(p, nodes[i]) {
				q := repair(p, replace(nodes[0], i, e))
				if r.pruning {
					q = prune(q)
				}
				if !yield(i, q) {
					return
				}
			}
		}
	}
}

// search adopts the first of the candidates that is lighter and shows the fault,
// and returns its key.
func (r *reducer) search(candidates iter.Seq2[int, *ir.Program]) (key int, found bool) {
	var keys []int
	var batch []*ir.Program
	ask := func() (int, bool) {
		i := r.oracle.First(batch)
		if i < 0 {
			keys, batch = nil, nil
			return 0, false
		}
		r.best = batch[i]
		return keys[i], true
	}
	limit := weight(r.best)
	for key, p := range candidates {
		if r.ctx.Err() != nil {
			return 0, false
		}
		if weight(p) >= limit || r.check(p) != nil {
			continue
		}
		text := ir.Print(p)
		if r.tried[text] {
			continue
		}
		r.tried[text] = true
		if keys, batch = append(keys, key), append(batch, p); len(batch) >= r.oracle.Batch {
			if key, found := ask(); found {
				return key, true
			}
		}
	}
	if len(batch) == 0 {
		return 0, false
	}
	return ask()
}

// weight measures how much a program gives its reader to do.
func weight(p *ir.Program) int {
	w := 0
	for _, d := range p.Types {
		for _, con := range d.Cons {
			w += 4 + len(con.Fields)
		}
	}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		w += 4
		for range ir.Binders(e) {
			w += 2
		}
		switch e := e.(type) {
		case *ir.Lit:
			w += min(2, len(e.Value.String())/3)
		case *ir.Ident:
			w += 3 + notUnits(e.TypeArgs...)
		case *ir.Construct:
			w++
		case *ir.Raise:
			w += notUnits(e.Type)
		case *ir.Block, *ir.Match, *ir.Join, *ir.Try, *ir.LetRegion, *ir.Lambda:
			w += 8
		}
		return true
	})
	return w
}

func preorder(e ir.Expr) (nodes []ir.Expr) {
	ir.Inspect(e, func(e ir.Expr) bool {
		nodes = append(nodes, e)
		return true
	})
	return nodes
}

// replace returns root with the node that has a number in preorder replaced.
func replace(root ir.Expr, number int, by ir.Expr) ir.Expr {
	var walk func(ir.Expr) ir.Expr
	walk = func(e ir.Expr) ir.Expr {
		switch number--; {
		case number == -1:
			return by
		case number < -1:
			return e
		}
		return ir.MapChildren(e, walk)
	}
	return walk(root)
}

func notUnits(types ...ir.Type) (n int) {
	for _, t := range types {
		if t != nil && !ir.Identical(t, ir.Unit) {
			n++
		}
	}
	return n
}
