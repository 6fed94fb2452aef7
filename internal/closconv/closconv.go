// Package closconv turns the functions of a monomorphic program into closed code and
// the data that it needs. It works on classes: the sets of functions that flow to the
// same places.
package closconv

import (
	"fmt"
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// Pairs leaves only closed code, by one of Hannan's conversions. If it is selective,
// a class whose members capture nothing has no closures. If it is lightweight, callers
// pass the variables that do not escape.
func Pairs(u *passes.Unit, selective, lightweight bool) (*ir.Program, error) {
	s := newSurvey(u.Program)
	for _, b := range u.Program.Bindings {
		if ir.LocalRefContent(b) != nil && slices.ContainsFunc(s.classes, func(c *class) bool { return makes(b, c) }) {
			u.Remarkf(b.Source().Pos, "not run: this ref.local would have to name the code of a function")
			return u.Program, nil
		}
	}
	if lightweight {
		findDynamic(s, findEscapes(s))
	}
	for _, class := range s.classes {
		class.converted, class.plain = true, class.crosses || selective
	}
	// What is captured does not depend on which classes are plain, so a first
	// conversion tells which can be.
	for {
		c, settled := &converter{survey: s, newForm: newPairs}, true
		p := c.convert()
		for i, class := range s.classes {
			if class.plain && !class.crosses && c.forms[i].(*pairs).captures {
				class.plain, settled = false, false
			}
		}
		if err := u.Context.Err(); err != nil {
			return nil, err
		} else if settled {
			p.Bindings, _ = order(p.Bindings, c.code)
			return p, nil
		}
	}
}

// makes reports whether a member of c is in the Val b.
func makes(b ir.Binding, c *class) bool {
	return term.Contains(b.(*ir.Val).Value, func(e ir.Expr) bool {
		l, ok := e.(*ir.Lambda)
		return ok && slices.Contains(c.lambdas, l)
	})
}

// Each attempt converts the whole program, and drops the classes that turn out not
// to fit. That seldom unsettles the others.
const maxAttempts = 5

// Switches makes a data type and a switch of each class of at most maxFunctions that
// some unknown call reaches.
func Switches(u *passes.Unit, maxFunctions int) (*ir.Program, error) {
	s := newSurvey(u.Program)
	for _, c := range s.classes {
		c.converted = c.unknown
	}
	p, err := s.switches(u, limits{functions: maxFunctions, fields: 8, regions: true})
	for _, c := range s.classes {
		if c.converted && err == nil && p != u.Program {
			u.Remarkf(c.origin.Pos, "a data type and a switch stand for %s", c)
		}
	}
	return p, err
}

// limits say which classes are fit for a switch.
type limits struct {
	functions int  // the most in a class
	fields    int  // up to which a cell may be much wider than a closure needs
	narrow    int  // if positive, a closure that would make the cell wider than this takes a second one
	regions   bool // the cells may be put in regions
}

// switches converts those of the chosen classes that are fit. The new data types come
// after the program's own.
func (s *survey) switches(u *passes.Unit, limit limits) (*ir.Program, error) {
	decline := func(c *class, why string) {
		c.converted = false
		u.Remarkf(c.origin.Pos, "no switch for %s: %s", c, why)
	}
	for _, c := range s.classes {
		switch {
		case !c.converted:
		case c.crosses:
			decline(c, "Go may make or call one")
		case c.inLocalRef:
			decline(c, "the first content of a ref.local would have to name it")
		case limit.regions && c.assigned && len(c.lambdas) > 0:
			decline(c, "a region would keep the closures that a ref has let go of")
		case c.size > limit.functions:
			decline(c, fmt.Sprintf("the most is %d", limit.functions))
		}
	}
	for attempt := 1; slices.ContainsFunc(s.classes, func(c *class) bool { return c.converted }); attempt++ {
		if err := u.Context.Err(); err != nil {
			return nil, err
		}
		c := &converter{survey: s, newForm: limit.newDispatch}
		p, settled := c.convert(), true
		bindings, misplaced := order(p.Bindings, c.code)
		for i, class := range s.classes {
			switch d, _ := c.forms[i].(*dispatch); {
			case d == nil:
				continue
			case d.wasteful():
				decline(class, "their environments differ too much in size")
			case misplaced[d.apply] && !class.keepsGlobals:
				class.keepsGlobals = true
			case misplaced[d.apply], len(misplaced) > 0 && attempt >= maxAttempts:
				decline(class, "it would be called before a top-level value that it uses is defined")
			default:
				continue
			}
			settled = false
		}
		if settled {
			return p.WithBindings(bindings), nil
		}
	}
	return u.Program, nil
}

func (c *class) String() string {
	if c.size == 1 {
		return "this function"
	}
	return fmt.Sprintf("this function and the %d that it meets", c.size-1)
}
