package checks

import (
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes/flow"
)

// kinds lists the kinds that a dyn may have, each once. Nil stands for any kind.
type kinds []ir.Type

func kindsOf(values flow.Set) (ks kinds) {
	for _, v := range values {
		ks = ks.with(v.DynType)
	}
	return ks
}

func (ks kinds) with(k ir.Type) kinds {
	if ks.has(k) {
		return ks
	}
	return append(ks, k)
}

func (ks kinds) has(k ir.Type) bool {
	return slices.ContainsFunc(ks, func(other ir.Type) bool { return ir.Identical(k, other) })
}

// always reports whether every value is of the kind k, as it is if there are none.
func (ks kinds) always(k ir.Type) bool { return len(ks) == 0 || len(ks) == 1 && ks.has(k) }

func (ks kinds) never(k ir.Type) bool { return !ks.has(k) && !ks.has(nil) }

func (ks kinds) String() string {
	if ks.has(nil) {
		return "of any kind"
	}
	var names []string
	for _, k := range ks {
		names = append(names, k.String())
	}
	return strings.Join(names, " or ")
}
