// Package rows unifies tagged types by the algorithm in the appendix of Berthomieu and
// le Moniés de Sagazan, "A Calculus of Tagged Types", over any representation of
// terms. Package tagged has one, and package infer another.
package rows

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
)

// A Field is a label and what a tagged type has there.
type Field[F any] struct {
	Label string
	Type  F
}

// Terms is a representation of tagged types whose fields hold an F.
type Terms[F any] interface {
	// Split returns the fields of t that are not hidden, and the representative of
	// its extension. The fields are not changed by the caller.
	Split(t effects.Var) (fields []Field[F], extension effects.Var)

	// Expand returns what an extension has at each of the labels. It solves a
	// variable as those fields in front of a new variable, rest. For a constant,
	// rest is the constant.
	Expand(extension effects.Var, labels []string) (types []F, rest effects.Var)

	// Hide is Expand for labels at which the types do not matter. It may return the
	// extension itself if that occurs only behind fields with all of those labels.
	Hide(extension effects.Var, labels []string) (rest effects.Var)

	// UnifyFields makes two fields of one label equal, and reports whether it could.
	UnifyFields(label string, a, b F) bool

	// UnifyExtensions does the same for two different extensions.
	UnifyExtensions(a, b effects.Var) bool
}

// Extract returns what t has at each of the labels, which are distinct. It expands
// the extension of t for those that are not among its fields.
func Extract[F any](terms Terms[F], t effects.Var, labels ...string) []F {
	fields, extension := terms.Split(t)
	wanted := make(map[string]int, len(labels))
	for i, label := range labels {
		wanted[label] = i
	}
	types := make([]F, len(labels))
	for _, f := range fields {
		if i, ok := wanted[f.Label]; ok {
			types[i] = f.Type
			delete(wanted, f.Label)
		}
	}
	if len(wanted) > 0 {
		missing := slices.DeleteFunc(slices.Clone(labels), func(label string) bool {
			_, ok := wanted[label]
			return !ok
		})
		expanded, _ := terms.Expand(extension, missing)
		for i, label := range missing {
			types[wanted[label]] = expanded[i]
		}
	}
	return types
}

// Unify makes the tagged types a and b equal in the most general way, and reports
// whether it could. These are cases 4 to 7 of the paper's appendix.
func Unify[F any](terms Terms[F], a, b effects.Var) bool {
	var labels []string // L: those at which a and b agree so far
	seen := map[string]bool{}
	for {
		// Unifying fields may expand either extension, and so bring in more labels.
		as, x := terms.Split(a)
		bs, y := terms.Split(b)
		agreed := len(labels)
		for _, f := range slices.Concat(as, bs) {
			if !seen[f.Label] {
				seen[f.Label], labels = true, append(labels, f.Label)
			}
		}
		pending := labels[agreed:]
		if len(pending) == 0 {
			return x == y || unifyBehind(terms, labels, x, y)
		}
		left, right := Extract(terms, a, pending...), Extract(terms, b, pending...)
		for i, label := range pending {
			if !terms.UnifyFields(label, left[i], right[i]) {
				return false
			}
		}
	}
}

// unifyBehind makes two extensions agree at all labels but the hidden ones. To
// unify them outright would not be most general: each keeps its own types there.
func unifyBehind[F any](terms Terms[F], hidden []string, x, y effects.Var) bool {
	if len(hidden) > 0 {
		x, y = terms.Hide(x, hidden), terms.Hide(y, hidden)
	}
	return terms.UnifyExtensions(x, y)
}
