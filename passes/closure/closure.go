package closure

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// A Strategy says what functions become.
type Strategy uint8

// The strategies. The last three are the paper's, and leave only closed code; see [Check].
const (
	// FlowDirected makes a data type and a switch of each small set of functions that
	// meet at an unknown call, and leaves all other functions as they are.
	FlowDirected Strategy = iota
	// Simple makes a closure of every function value (section 2).
	Simple
	// Selective leaves a set of functions without closures if none of them has a free
	// variable (section 3).
	Selective
	// Lightweight is Selective with closures that leave out variables which do not
	// escape. Their callers pass those (section 4).
	Lightweight
)

// Options adjust the pass.
type Options struct {
	Strategy Strategy
	// MaxFunctions is the most functions in one switch; the default is 16.
	MaxFunctions int
}

// Pass returns the closure pass.
func Pass(opts Options) passes.Pass {
	opts.MaxFunctions = cmp.Or(opts.MaxFunctions, 16)
	return passes.Pass{
		Name:     "closure",
		Doc:      "turn functions into closed code and the data that it needs",
		Needs:    []*passes.Property{passes.Monomorphic},
		Before:   []*passes.Property{passes.Placed, passes.Unwound, passes.Trampolined},
		Expanded: true,
		Run:      opts.run,
	}
}

func (opts Options) run(u *passes.Unit) (*ir.Program, error) {
	if opts.Strategy > Lightweight {
		return nil, fmt.Errorf("unknown strategy %d", opts.Strategy)
	}
	if op := ir.FirstControl(u.Program); op != nil {
		u.Remarkf(op.Pos, "not run: with control operators, functions keep their form until frames has run")
		return u.Program, nil
	}
	if passes.Divided.Holds(u.Program) {
		u.Remarkf(0, "not run: the program is already %s", passes.Divided.Name)
		return u.Program, nil
	}
	if opts.Strategy == FlowDirected {
		return opts.switches(u, newSurvey(u.Program))
	}
	return opts.pairs(u, newSurvey(u.Program))
}

func (opts Options) pairs(u *passes.Unit, s *survey) (*ir.Program, error) {
	for _, b := range u.Program.Bindings {
		if ir.LocalRef(b) != nil && slices.ContainsFunc(s.classes, func(c *class) bool { return makes(b, c) }) {
			u.Remarkf(b.Source().Pos, "not run: this ref.local would have to name the code of a function")
			return u.Program, nil
		}
	}
	if opts.Strategy == Lightweight {
		findDynamic(s, findEscapes(s))
	}
	for _, class := range s.classes {
		class.converted, class.plain = true, class.crosses || opts.Strategy != Simple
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
func makes(b ir.Binding, c *class) (found bool) {
	ir.Inspect(b.(*ir.Val).Value, func(e ir.Expr) bool {
		l, ok := e.(*ir.Lambda)
		found = found || ok && slices.Contains(c.lambdas, l)
		return !found
	})
	return found
}

// Each attempt converts the whole program, and drops the classes that turn out not
// to fit. That seldom unsettles the others.
const maxAttempts = 5

func (opts Options) switches(u *passes.Unit, s *survey) (*ir.Program, error) {
	decline := func(c *class, why string) {
		c.converted = false
		u.Remarkf(c.origin.Pos, "no switch for %s: %s", c, why)
	}
	for _, c := range s.classes {
		switch c.converted = c.unknown; {
		case !c.unknown:
		case c.crosses:
			decline(c, "Go may make or call one")
		case c.inLocalRef:
			decline(c, "the first content of a ref.local would have to name it")
		case c.assigned && len(c.lambdas) > 0:
			decline(c, "a region would keep the closures that a ref has let go of")
		case c.size > opts.MaxFunctions:
			decline(c, fmt.Sprintf("the most is %d", opts.MaxFunctions))
		}
	}
	for attempt := 1; slices.ContainsFunc(s.classes, func(c *class) bool { return c.converted }); attempt++ {
		if err := u.Context.Err(); err != nil {
			return nil, err
		}
		c := &converter{survey: s, newForm: newDispatch}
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
			for _, class := range s.classes {
				if class.converted {
					u.Remarkf(class.origin.Pos, "a data type and a switch stand for %s", class)
				}
			}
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
