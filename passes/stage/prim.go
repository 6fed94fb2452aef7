package stage

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tilia-ir/tilia/internal/derived"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
)

// op applies a primitive, unless the program could tell that it ran early.
func (r *run) op(e *ir.Op, s scope) (value, error) {
	if body := ir.Quoted(e); body != nil {
		return &code{body, s}, nil
	}
	args, err := r.all(e.Args, s)
	if err != nil {
		return nil, err
	}
	switch e.Prim {
	case ir.BoxOpen:
		return args[0], nil
	case ir.BoxLift:
		return &lifted{args[0], s.types.Type(e.TypeArgs[0])}, nil
	case ir.Eq, ir.Ne:
		same, err := r.equal(args[0], args[1])
		return boolean(same == (e.Prim == ir.Eq)), err
	case ir.RefNew:
		return &store{r, args}, nil
	case ir.ArrayEmpty:
		return &store{owner: r}, nil
	case ir.ArrayNew:
		return r.newArray(args[0], args[1])
	case ir.RefGet, ir.RefSet, ir.ArrayGet, ir.ArraySet, ir.ArrayLength:
		return r.access(e.Prim, args)
	case ir.ExnTag:
		name, err := known[constant](args[0])
		return &tag{name.Text()}, err
	case ir.ExnMake:
		return &exception{args[0], args[1]}, nil
	case ir.ExnIs, ir.ExnPayload:
		return r.examine(e.Prim, args[0], args[1])
	}
	if e.Prim.IsWith() {
		old, err := known[*record](args[0])
		if err != nil {
			return nil, err
		}
		labels, elems := derived.Assemble(e.Prim, old.labels, old.elems[:len(old.labels)], args[1:])
		return &record{labels: labels, elems: elems}, r.spend(len(elems))
	}
	if e.Prim.IsTag() {
		if r.tags[e.Prim] == nil {
			r.tags[e.Prim] = &tag{e.Prim.Name}
		}
		return r.tags[e.Prim], nil
	}
	return r.fold(e.Prim, args)
}

// fold applies a primitive on numbers and strings.
func (r *run) fold(prim *ir.Prim, args []value) (value, error) {
	if prim.Effects != 0 {
		return nil, fmt.Errorf("%s has an effect, which must stay at run time", prim.Name)
	}
	var operands []ir.Const
	for _, arg := range args {
		if u, ok := arg.(unknown); ok {
			return nil, notKnown(u)
		}
		c, _ := arg.(constant) // Fold refuses the zero one
		operands = append(operands, c.Const)
	}
	if prim == ir.StringConcat || prim == ir.StringLt || prim == ir.StringLe {
		if err := r.spend(weight(operands[0]) + weight(operands[1])); err != nil {
			return nil, err
		}
	}
	result, _ := eval.Fold(prim, operands)
	switch result := result.(type) {
	case *ir.Lit:
		return constant{result.Value}, nil
	case *ir.Construct:
		return &record{con: result.Con}, nil
	}
	if prim.IsBuiltIn() && len(prim.Raises) > 0 {
		return nil, fmt.Errorf("%s raises an exception", prim.Name)
	}
	return nil, fmt.Errorf("%s cannot run at compile time", prim.Name)
}

// weight is the number of steps or nodes that the bytes of a string count for.
func weight(c ir.Const) int {
	const bytesPerStep = 16
	if ir.KindOf(c.Type()) != ir.StringKind {
		return 0
	}
	return len(c.Text()) / bytesPerStep
}

func (r *run) equal(a, b value) (bool, error) {
	for work := [][2]value{{a, b}}; len(work) > 0; {
		a, b, work = work[len(work)-1][0], work[len(work)-1][1], work[:len(work)-1]
		if err := r.spend(1); err != nil {
			return false, err
		}
		for _, x := range [...]value{a, b} {
			if u, ok := x.(unknown); ok {
				return false, notKnown(u)
			}
		}
		same := a == b
		switch a := a.(type) {
		case constant:
			if err := r.spend(weight(a.Const)); err != nil {
				return false, err
			}
			if ir.KindOf(a.Type()) == ir.FloatKind {
				same = a.Float() == b.(constant).Float()
			}
		case *record:
			b := b.(*record)
			same = a.con == b.con
			for i := 0; same && i < len(a.elems); i++ {
				work = append(work, [2]value{a.elems[i], b.elems[i]})
			}
		case *store, *tag:
		default:
			return false, errors.New("it compares values that have no equality")
		}
		if !same {
			return false, nil
		}
	}
	return true, nil
}

func (r *run) newArray(length, x value) (value, error) {
	n, err := known[constant](length)
	if err != nil {
		return nil, err
	}
	if n.Int() < 0 || n.Int() > ir.MaxArrayLength {
		return nil, fmt.Errorf("%s raises an exception", ir.ArrayNew.Name)
	}
	if err := r.spend(int(n.Int())); err != nil {
		return nil, err
	}
	return &store{r, slices.Repeat([]value{x}, int(n.Int()))}, nil
}

// access reads or writes a ref or an array.
func (r *run) access(prim *ir.Prim, args []value) (value, error) {
	s, err := known[*store](args[0])
	switch {
	case err != nil:
		return nil, err
	case prim == ir.ArrayLength:
		return constant{ir.IntConst(int64(len(s.elems)))}, nil
	case s.owner != r:
		return nil, fmt.Errorf("%s is on state from outside the generator, and must stay at run time", prim.Name)
	}
	var i int64
	if prim == ir.ArrayGet || prim == ir.ArraySet {
		index, err := known[constant](args[1])
		if err != nil {
			return nil, err
		}
		if i = index.Int(); i < 0 || i >= int64(len(s.elems)) {
			return nil, fmt.Errorf("%s raises an exception", prim.Name)
		}
	}
	if prim == ir.RefGet || prim == ir.ArrayGet {
		return s.elems[i], nil
	}
	s.elems[i] = args[len(args)-1]
	return &record{}, nil
}

// examine tests the tag of an exception, or takes its payload.
func (r *run) examine(prim *ir.Prim, t, x value) (value, error) {
	e, err := known[*exception](x)
	if err != nil {
		return nil, err
	}
	same, err := r.equal(t, e.tag)
	switch {
	case err != nil || prim == ir.ExnIs:
		return boolean(same), err
	case !same:
		return nil, errors.New("it takes the payload of an exception with another tag")
	}
	return e.payload, nil
}
