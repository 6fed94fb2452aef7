package mono

import (
	"go/token"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/expand"
	"github.com/tilia-ir/tilia/passes"
)

// The limits of specialisation.
const (
	MaxInstances = 100_000    // of variables and data types together
	MaxTypeSize  = 100_000    // in parts, of one type written out
	MaxGrowth    = 10_000_000 // in nodes, of all the instances of variables
)

// Options adjust the pass. There are none so far.
type Options struct {
	_ [0]func() // leaves room for fields of any type
}

// Pass returns the pass "mono", which needs [passes.Typed] and gives
// [passes.Monomorphic].
func Pass(Options) passes.Pass {
	return passes.Pass{
		Name:  "mono",
		Doc:   "specialise polymorphic variables and data types",
		Needs: []*passes.Property{passes.Typed},
		Gives: []*passes.Property{passes.Monomorphic},
		Run:   run,
	}
}

func run(u *passes.Unit) (*ir.Program, error) {
	p := u.Program
	if err := checkRecursion(p); err != nil {
		return nil, err
	}
	s := &specializer{
		unit:     u,
		types:    newTypeTable(p),
		vars:     map[*ir.Var]*ir.Var{},
		generics: map[*ir.Var]*generic{},
		labels:   map[*ir.Label]*ir.Label{},
	}
	out := p.WithBindings(s.block(p.Body()).Bindings)
	out.Types = s.finishData()
	s.checkEqualities()
	if s.err != nil {
		return nil, s.err
	}
	if len(s.generics) == 0 && s.instances == 0 && len(out.Types) == len(p.Types) {
		out = p
	}
	if s.extends {
		out = expand.Records(out)
	}
	return out, nil
}

// A specializer copies a program, and each polymorphic definition once for each
// instance. One copy of a definition is finished before the next begins, so its
// tables need only hold the latest copy of each binder.
type specializer struct {
	unit  *passes.Unit
	types *typeTable
	err   error // the first fault; once it is set, the copy is abandoned

	vars       map[*ir.Var]*ir.Var
	generics   map[*ir.Var]*generic
	labels     map[*ir.Label]*ir.Label
	equalities []equality
	extends    bool // the output has an ir.With

	inside    *instance // whose definition is being copied, if any
	instances int
	growth    int
}

func (s *specializer) failf(pos token.Pos, format string, args ...any) {
	if s.err == nil {
		s.err = s.unit.Program.Errorf(pos, format, args...)
	}
}

func (s *specializer) countInstance(name string, pos token.Pos) {
	if s.instances++; s.instances > MaxInstances {
		s.failf(pos, "cannot specialise %s: the program needs more than %d instances (mono.MaxInstances)", name, MaxInstances)
	}
}
