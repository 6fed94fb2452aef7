package types

import (
	"errors"
	"fmt"
	"slices"
)

// ErrMismatch is the error of two types that simply differ.
var ErrMismatch = errors.New("the types differ")

// Unify makes a and b the same type, or says why it cannot.
func Unify(a, b Type) error {
	var u unifier
	return u.unify(a, b)
}

type unifier struct{ seen memo[[2]*App, struct{}] }

func (u *unifier) unify(a, b Type) error {
	if a, b = Resolve(a), Resolve(b); a == b {
		return nil
	}
	if m, ok := a.(*Meta); ok {
		return u.solve(m, b)
	}
	if m, ok := b.(*Meta); ok {
		return u.solve(m, a)
	}
	x, _ := a.(*App)
	y, _ := b.(*App)
	if x == nil || y == nil || x.Con != y.Con || !slices.Equal(x.Labels, y.Labels) {
		if x != nil && y != nil && x.Con != y.Con && x.Con.Name == y.Con.Name {
			return fmt.Errorf("two different types are called %s", x.Con.Name)
		}
		return ErrMismatch
	}
	if len(x.Args) == 0 || u.seen.again([2]*App{x, y}) {
		return nil
	}
	for i := range x.Args {
		if err := u.unify(x.Args[i], y.Args[i]); err != nil {
			return err
		}
	}
	return nil
}

func (u *unifier) solve(m *Meta, t Type) error {
	err := reach(m, t)
	if err == nil && m.Class != nil {
		err = requireClass(t, m.Class)
	}
	if err == nil && m.Fields != nil {
		err = u.requireFields(t, m)
	}
	if err == nil && m.Equality {
		err = requireEquality(t, m.Compares)
	}
	if err == nil {
		m.Link = t
	}
	return err
}

// reach brings t within the sight of whatever sees m, and checks that it does not
// contain m.
func reach(m *Meta, t Type) (err error) {
	Walk(t, func(t Type) bool {
		switch t := t.(type) {
		case *Meta:
			if t.Level = min(t.Level, m.Level); t == m {
				err = errors.New("the type would contain itself")
			}
		case *Var:
			if t.Level > m.Level {
				err = fmt.Errorf("%s would escape the declaration that binds it", t.Name)
			}
		case *App:
			if t.Con.Level > m.Level {
				err = fmt.Errorf("type %s would escape the scope of its declaration", t.Con.Name)
			}
		}
		return err == nil
	})
	return err
}

func requireClass(t Type, class []*TyCon) error {
	switch t := t.(type) {
	case *App:
		if slices.Contains(class, t.Con) {
			return nil
		}
	case *Meta:
		common := slices.DeleteFunc(slices.Clone(class), func(c *TyCon) bool {
			return t.Class != nil && !slices.Contains(t.Class, c) || t.Equality && c.Equality == Never
		})
		if len(common) > 0 && t.Fields == nil {
			t.Class = common
			return nil
		}
	}
	return ErrMismatch
}

// requireFields gives t the fields of the flexible record m.
func (u *unifier) requireFields(t Type, m *Meta) error {
	record := As(t, Record)
	other, _ := t.(*Meta)
	if record == nil && (other == nil || other.Class != nil) {
		return ErrMismatch
	}
	for _, label := range m.labels() {
		var err error
		switch field := m.Fields[label]; {
		case record == nil:
			err = u.addField(other, label, field)
		case record.Field(label) < 0:
			err = fmt.Errorf("there is no field %s", label)
		default:
			err = u.unify(field, record.Args[record.Field(label)])
		}
		if err != nil {
			return err
		}
	}
	if other != nil && other.Fields == nil {
		other.Fields = map[string]Type{}
	}
	return nil
}

func (u *unifier) addField(m *Meta, label string, field Type) error {
	if err := reach(m, field); err != nil {
		return err
	}
	if known := m.Fields[label]; known != nil {
		return u.unify(known, field)
	}
	if m.Fields == nil {
		m.Fields = map[string]Type{}
	}
	if m.Fields[label] = field; m.Equality {
		return requireEquality(field, m.Compares)
	}
	return nil
}

// requireEquality makes t a type that admits equality, or says why it cannot.
func requireEquality(t Type, compares []*TyCon) (err error) {
	Walk(t, func(t Type) bool {
		admits, parts := true, true
		switch t := t.(type) {
		case *Meta:
			if !t.Equality {
				t.Compares = compares
			} else if !slices.Equal(t.Compares, compares) {
				t.Compares = nil
			}
			if t.Equality = true; t.Class != nil {
				admits = requireClass(t, t.Class) == nil
			}
		case *Var:
			admits = t.Equality
		case *App:
			admits, parts = t.Con.Equality != Never || slices.Contains(compares, t.Con), t.Con.Equality != Always
		}
		if !admits && err == nil {
			err = fmt.Errorf("%s does not admit equality", new(Printer).Type(t))
		}
		return parts && err == nil
	})
	return err
}

// AdmitsEquality reports whether s admits equality when its parameters do.
func (s Scheme) AdmitsEquality() bool {
	return requireEquality(s.Apply(slices.Repeat([]Type{Unit}, len(s.Params))), nil) == nil
}
