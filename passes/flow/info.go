package flow

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/ir"
)

// An Info answers questions about the program that was analysed. Each answer covers
// all the copies that the policy made, and all the places of a node that stands at
// several.
type Info struct {
	Policy Policy // that gave the answers, which past the budget is not the one asked for
	Work   int    // steps taken, in all attempts

	a *analysis // nil for Nothing
}

// A Value stands for a constant, or for all the values that one place makes. One
// that has no Const, Con or Site is unknown.
type Value struct {
	// DynType is the type of what a dyn holds, which the other fields then describe.
	DynType ir.Type
	Const   ir.Const // of a literal
	Con     *ir.Con  // of a value of a data type, or a bool
	// Site is the Lambda, Tuple, Construct, Extend or Op that makes the value. It is
	// nil for a constructor without fields.
	Site ir.Expr
}

// Unknown reports whether v stands for any value of its type: the result of
// arithmetic, an exception, or something from Go or from a primitive without a rule.
// Among functions, cells and refs of the program, it covers only those that escape.
func (v Value) Unknown() bool { return v.Site == nil && v.Con == nil && v.Const == ir.Const{} }

// String describes v briefly, as in 1, Cons, fn or dyn[int](?).
func (v Value) String() string {
	text := "?"
	switch site := v.Site.(type) {
	case *ir.Lambda:
		text = "fn"
	case *ir.Tuple:
		text = "tuple"
	case *ir.Extend:
		text = "extend"
	case *ir.Op:
		text = site.Prim.Name
	}
	if v.Con != nil {
		text = v.Con.Name
	} else if v.Const != (ir.Const{}) {
		text = v.Const.String()
	}
	if v.DynType != nil {
		return "dyn[" + v.DynType.String() + "](" + text + ")"
	}
	return text
}

// A Set lists values, each once and in an order that is the same in every run.
type Set []Value

// String lists the values in braces, as in {1, true}.
func (s Set) String() string {
	var texts []string
	for _, v := range s {
		texts = append(texts, v.String())
	}
	return "{" + strings.Join(texts, ", ") + "}"
}

// Var returns the values that v may be bound to.
func (info *Info) Var(v *ir.Var) Set {
	if info.a == nil {
		return Set{{}}
	}
	return info.a.merge(info.a.vars[v])
}

// Expr returns the values that e may give. There are none if it is not reached, or
// never returns. For a use of a variable, tests on the way there may have left fewer
// than [Info.Var] gives.
func (info *Info) Expr(e ir.Expr) Set {
	if info.a == nil {
		return Set{{}}
	}
	if r := info.a.exprs[e]; r != nil {
		return info.a.merge(r.sets)
	}
	return Set{}
}

// Reached reports whether e may be evaluated.
func (info *Info) Reached(e ir.Expr) bool {
	if info.a == nil {
		return true
	}
	_, reached := info.a.exprs[e]
	return reached
}

// Takes reports whether m may take its arm number i, which for its default is
// len(m.Arms).
func (info *Info) Takes(m *ir.Match, i int) bool { return info.a == nil || info.a.taken[arm{m, i}] }

// Callees returns the functions of the program that c may run. If complete is false
// it may also run a continuation, a function from Go, or any that [Info.Escapes].
func (info *Info) Callees(c *ir.Call) (lambdas []*ir.Lambda, complete bool) {
	complete = true
	for _, v := range info.Expr(c.Fn) {
		if l, ok := v.Site.(*ir.Lambda); !ok {
			complete = false
		} else if len(l.Params) == len(c.Args) && v.DynType == nil {
			lambdas = append(lambdas, l)
		}
	}
	return lambdas, complete
}

// Escapes reports whether what is made at a site may come into the hands of code that
// the analysis does not see: Go, an effect's handler, or a primitive without a rule.
// Such a value may come back as an unknown one.
func (info *Info) Escapes(site ir.Expr) bool { return info.a == nil || info.a.escapedSites[site] }

func (a *analysis) merge(sets []set) Set {
	var ids []int32
	seen := map[int32]bool{}
	for _, s := range sets {
		for member := range a.sets.Members(s) {
			if id := a.values[member].public; !seen[id] {
				seen[id], ids = true, append(ids, id)
			}
		}
	}
	slices.SortFunc(ids, cmp.Compare)
	values := make(Set, len(ids))
	for i, id := range ids {
		values[i] = a.values[id].Value
	}
	return values
}
