package backend

import (
	"fmt"
	"path/filepath"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/ir"
)

// freedField is set in the cells that a build with Options.Poison has freed.
const freedField = "freed"

// bookkeeping returns the fields that the cells of d have for their regions' sake.
func (g *emitter) bookkeeping(d *ir.TypeDecl, l *layout) (fields []jen.Code) {
	if g.opts.Poison {
		fields, l.extraBytes = append(fields, jen.Id(freedField).Bool()), l.extraBytes+1
	}
	if g.collected[d] {
		fields, l.extraBytes = append(fields, jen.Id(stateField).Uint32()), l.extraBytes+4
	}
	return fields
}

// poisoner returns the function that spoils freed cells.
func (g *emitter) poisoner(l *layout) jen.Code {
	return g.forCells(jen.Id(l.cell), func(c *jen.Statement) jen.Code {
		return c.Op("=").Id(l.cell).Values(jen.Id(freedField).Op(":").True())
	})
}

// checkLive returns, in a build with Options.Poison, statements that panic if one
// of xs is a freed cell.
func (g *emitter) checkLive(t ir.Type, xs ...operand) (statements []jen.Code) {
	if !g.opts.Poison || g.boxedLayout(t) == nil {
		return nil
	}
	for _, x := range xs {
		x = g.boxedLayout(t).cellOf(x)
		freed := binary(binary(x, "!=", constant(jen.Nil())), "&&", field(x, freedField))
		statements = append(statements, jen.If(freed.code()).Block(jen.Panic(jen.Lit(fmt.Sprintf("read of a freed cell of type %v", t)))))
	}
	return statements
}

const profileField = "profile"

// watch has the region r, just opened for v, count in the profile.
func (f *function) watch(v *ir.Var, r *local) {
	label := fmt.Sprintf("cells of %v", ir.TypeParts(v.Type)[0])
	if at := f.prog.Position(v.Pos); at.IsValid() {
		if at.Filename != "" {
			at.Filename = filepath.Base(at.Filename)
		}
		label = at.String() + ": " + label
	}
	label = commentSafe(label)
	if _, ok := f.siteNumbers[label]; !ok {
		f.siteNumbers[label], f.sites = len(f.sites), append(f.sites, jen.Lit(label))
	}
	f.emit(f.use("watchRegion").Call(jen.Op("&").Add(state(profileField)), r.code(), jen.Lit(f.siteNumbers[label])))
}

// profiled returns the outcome of a run, having written its profile if one is wanted.
func (g *emitter) profiled(outcome *jen.Statement) *jen.Statement {
	if g.opts.Profile == "" {
		return outcome
	}
	if len(g.exports) > 0 {
		g.failf(0, "a program with exports cannot be profiled, since its run has no end")
	}
	return state(profileField).Dot("write").Call(jen.Lit(g.opts.Profile), outcome)
}
