// Package uses tells a pass whether a program has a feature that it must work on, or
// cannot take.
package uses

import (
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// Control reports whether p uses a control operator.
func Control(p *ir.Program) bool { return ir.FirstControl(p) != nil }

// Dyn reports whether p uses a primitive on [ir.Dyn].
func Dyn(p *ir.Program) bool { return term.ContainsPrim(p.Body(), (*ir.Prim).IsDyn) }
