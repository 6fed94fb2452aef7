package regions

import (
	"errors"
	"strings"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/regions/internal/typing"
)

// Analysis infers the region-annotated types of a typed, expanded program that has
// no regions yet, as [Pass] does with the zero [Options].
var Analysis = &passes.Analysis[*Info]{Name: "regions", Expanded: true, Run: analyze}

func analyze(u *passes.Unit) (*Info, error) {
	if passes.Placed.Holds(u.Program) {
		return nil, errors.New("regions: the program is already placed in regions")
	}
	quiet := passes.NewUnit(u.Context, u.Program)
	if pos, why := obstacle(quiet.Program); why != "" {
		return nil, quiet.Program.Errorf(pos, "regions: %s", why)
	}
	in, err := infer(quiet, Options{})
	if err != nil {
		return nil, err
	}
	return &Info{types: newDeriver(place(quiet, in), nil)}, nil
}

// Info is the result of [Analysis]. It writes types as in
//
//	forall 'a r1 r2 e1. (list['a]@r1) -e1{get r1, put r2}-> list['a]@r2
//
// A data type is followed by the region of its cells, and by the other variables
// that it has if it holds other data or functions. An arrow has an effect variable
// and what that includes, where "get 'a" reads a value of type 'a. A type without
// annotations is all on the heap.
//
// An Info is not safe for concurrent use.
type Info struct{ types *deriver }

// TypeOf returns the annotated type or scheme of a variable of the program, or ""
// for any other variable. It numbers regions and effects from 1.
func (info *Info) TypeOf(v *ir.Var) string {
	return info.write(typing.NewPrinter(info.types.Derivation), v)
}

func (info *Info) write(p *typing.Printer, v *ir.Var) string {
	b, ok := info.types.bound[v]
	if !ok {
		return ""
	}
	return p.Binder(v, info.types.typeOf(b.shape))
}

// String returns a line with the scheme of each named function. Local functions are
// indented, and share the numbering of the one around them.
func (info *Info) String() string {
	var b strings.Builder
	var p *typing.Printer
	for _, fn := range info.types.lambdas {
		if fn.self == nil {
			continue
		}
		indent := ""
		for outer := fn.outer; outer != nil; outer = outer.outer {
			if outer.self != nil {
				indent += "  "
			}
		}
		if indent == "" {
			p = typing.NewPrinter(info.types.Derivation)
		}
		b.WriteString(indent + fn.self.Name + ": " + info.write(p, fn.self) + "\n")
	}
	return b.String()
}
