package infer

import (
	"fmt"
	"go/token"
	"strconv"
	"strings"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A role says why an expression must have some type.
type role struct {
	as   roleKind
	name string
}

type roleKind int

const (
	noRole roleKind = iota
	argumentTo
	definitionOf
	resultOf
	regionOf
	matchWith
	condition
	callee
	laterBranch
)

func (r role) String() string {
	return [...]string{
		argumentTo:   " in argument to ",
		definitionOf: " in definition of ",
		resultOf:     " in result of ",
		regionOf:     " in region of ",
		matchWith:    " in match with ",
		condition:    " in condition",
		callee:       " in call",
		laterBranch:  ", the type of an earlier branch",
	}[r.as] + r.name
}

func matchRole(arm ir.Arm) role {
	switch arm.Con {
	case nil:
		return role{matchWith, arm.Value.String()}
	case ir.True, ir.False:
		return role{as: condition}
	}
	return role{matchWith, arm.Con.Name}
}

// expect requires that e, which has the type have, has the type want.
func (c *checker) expect(e ir.Expr, have, want effects.Var, r role) {
	if c.err != nil {
		return
	}
	if why := c.unify(have, want); why != nil {
		c.mismatch(e, have, want, r, why)
	}
	c.wake()
}

// agree requires that the type declared for v is the type that it has.
func (c *checker) agree(v *ir.Var, declared, actual effects.Var) {
	if c.err != nil {
		return
	}
	if why := c.unify(declared, actual); why != nil {
		d := c.display(why)
		c.failf(v.Pos, "%s is declared as %s but has type %s%s", v.Name, d.show(declared), d.show(actual), d.reason(why))
	}
	c.wake()
}

func (c *checker) mismatch(e ir.Expr, have, want effects.Var, r role, why *conflict) {
	d := c.display(why)
	c.failf(e.Source().Pos, "cannot use %s (type %s) as %s%s%s%s",
		describe(e), d.show(have), d.show(want), r, d.reason(why), c.recursionHint(r, why))
}

// recursionHint suggests a mend for what may be polymorphic recursion: a clash
// with a type variable in an argument to a function that is being inferred.
func (c *checker) recursionHint(r role, why *conflict) string {
	if r.as == argumentTo && (c.term(why.a).head == nil || c.term(why.b).head == nil) {
		for _, use := range c.current.recursive {
			if use.v.open && use.v.out.Name == r.name {
				return fmt.Sprintf("; to call %s at another type in its own recursion, give its type in full or infer with -polyrec", r.name)
			}
		}
	}
	return ""
}

func (c *checker) wrongCount(e *ir.Call, have, want []effects.Var) {
	problem := "not enough"
	if len(have) > len(want) {
		problem = "too many"
	}
	d := c.display(nil)
	c.failf(e.Pos, "%s arguments in call to %s: have (%s), want (%s)", problem, describe(e.Fn), d.list(have), d.list(want))
}

func (c *checker) tooLarge(pos token.Pos) {
	c.failf(pos, "type too large: it has more than %d parts (infer.MaxTypeSize)", MaxTypeSize)
}

// A display writes the types of one message. It shows an unknown as _, unless it
// is the one that would contain itself.
type display struct {
	*solver
	named effects.Var
	room  int
}

// maxShown is the most parts of a type that a message shows.
const maxShown = 60

func (s *solver) display(why *conflict) *display {
	if why != nil && why.cause == circular {
		return &display{solver: s, named: why.a}
	}
	return &display{solver: s, named: -1}
}

func (s *solver) show(v effects.Var) string { return s.display(nil).show(v) }

func (d *display) show(v effects.Var) string {
	d.room = maxShown
	if t := d.sketch(v); t != nil {
		return t.String()
	}
	return "_"
}

func (d *display) list(vs []effects.Var) string {
	shown := make([]string, len(vs))
	for i, v := range vs {
		shown[i] = d.show(v)
	}
	return strings.Join(shown, ", ")
}

func (d *display) sketch(v effects.Var) ir.Type {
	d.flatten(v)
	t := d.term(v)
	switch d.room--; {
	case d.store.Find(v) == d.named:
		return &ir.TypeVar{Name: "self"}
	case t.rigid != nil:
		return &ir.TypeVar{Name: t.rigid.name}
	case t.head == nil || d.room < 0:
		return nil
	}
	parts := make([]ir.Type, len(t.parts))
	for i, p := range t.parts {
		parts[i] = d.sketch(p)
	}
	return withParts(t.head, parts)
}

// reason returns what the two types do not make plain, if anything.
func (d *display) reason(why *conflict) string {
	switch why.cause {
	case circular:
		return fmt.Sprintf(": %s would contain itself", d.show(why.a))
	case lacks:
		return fmt.Sprintf(": %s has no field %s", d.show(why.a), why.label)
	case disagree:
		return ": they do not agree on whether there is a field " + why.label
	case escapes:
		return fmt.Sprintf(": %s would escape from the definition that declares it", d.show(why.a))
	}
	if a := d.show(why.a); a == d.show(why.b) {
		return fmt.Sprintf(": there are two different types called %s", a)
	}
	return ""
}

// describe returns a few words by which the user will know e.
func describe(e ir.Expr) string {
	const longestPath = 4
	return describeWithin(e, longestPath)
}

func describeWithin(e ir.Expr, depth int) string {
	if depth == 0 {
		return "(...)"
	}
	switch e := e.(type) {
	case *ir.Lit:
		const longest = 32
		if s := e.Value.String(); len(s) <= longest {
			return s
		}
		return "string literal"
	case *ir.Ident:
		return e.Var.Name
	case *ir.Lambda:
		return "function"
	case *ir.Call:
		return applied(describeWithin(e.Fn, depth-1), len(e.Args))
	case *ir.Op:
		if e.Prim.IsWith() {
			return "{...}"
		}
		return applied(e.Prim.Name, len(e.Args))
	case *ir.Construct:
		if len(e.Args) == 0 {
			return e.Con.Name
		}
		return applied(e.Con.Name, len(e.Args))
	case *ir.Select:
		if e.Label != "" {
			return describeWithin(e.X, depth-1) + "." + e.Label
		}
		return describeWithin(e.X, depth-1) + "." + strconv.Itoa(e.Index)
	case *ir.Tuple:
		if len(e.Labels) > 0 {
			return "{...}"
		}
		return applied("", len(e.Elems))
	}
	return "expression"
}

func applied(name string, args int) string {
	if args == 0 {
		return name + "()"
	}
	return name + "(...)"
}

func elementName(e *ir.Select) string {
	if e.Label != "" {
		return "field " + e.Label
	}
	return "element " + strconv.Itoa(e.Index)
}
