package mono

import (
	"go/token"
	"slices"
	"strconv"

	"github.com/tilia-ir/tilia/ir"
)

// A closed is a type of the source without variables. There is one for each such
// type, so they compare by address.
type closed struct {
	id    int
	src   ir.Type
	parts []*closed
	size  int     // as a tree, or just over MaxTypeSize
	out   ir.Type // its translation, once the output needs it
}

// A data is one instance of a data type.
type data struct {
	of     *closed
	source *ir.TypeDecl
	out    *ir.TypeDecl
	pos    token.Pos // of its first use
}

// A typeTable closes the types of the source and holds the instances of its data
// types.
type typeTable struct {
	index  ir.TypeIndex
	closed map[int]*closed

	args  map[*ir.TypeVar]*closed
	epoch int // identifies the bindings in args
	memo  map[ir.Type]closing

	growing map[*ir.Con]bool
	data    []*data
	dataOf  map[*ir.TypeDecl]*data // by output declaration
	names   map[string]int         // how many declarations have asked for each name
}

// A closing is a type closed in some epoch. One that had no variables holds in all.
type closing struct {
	*closed
	epoch int
	open  bool
}

func newTypeTable(p *ir.Program) *typeTable {
	tt := &typeTable{
		closed:  map[int]*closed{},
		args:    map[*ir.TypeVar]*closed{},
		memo:    map[ir.Type]closing{},
		growing: growingCons(p.Types),
		dataOf:  map[*ir.TypeDecl]*data{},
		names:   map[string]int{},
	}
	for _, d := range p.Types {
		if len(d.Params) == 0 || d.IsOpaque() {
			tt.names[d.Name] = 1
		}
	}
	return tt
}

// close returns t under the type arguments of the instances being copied.
func (tt *typeTable) close(t ir.Type) closing {
	if v, ok := t.(*ir.TypeVar); ok {
		return closing{closed: tt.args[v], open: true}
	}
	if c, ok := tt.memo[t]; ok && (!c.open || c.epoch == tt.epoch) {
		return c
	}
	c := closing{epoch: tt.epoch}
	var parts []*closed
	size := 1
	src := ir.MapType(t, func(part ir.Type) ir.Type {
		p := tt.close(part)
		parts, size, c.open = append(parts, p.closed), min(size+p.size, MaxTypeSize+1), c.open || p.open
		return p.src
	})
	if ir.KindOf(t) == ir.RowKind {
		tt.close(src) // it has become a record, with other parts
	}
	id := tt.index.Of(src)
	if c.closed = tt.closed[id]; c.closed == nil {
		c.closed = &closed{id: id, src: src, parts: parts, size: size}
		tt.closed[id] = c.closed
	}
	tt.memo[t] = c
	return c
}

// closeAt is close for a type that is used at pos, where it must be within limits.
func (s *specializer) closeAt(t ir.Type, pos token.Pos) *closed {
	c := s.types.close(t).closed
	if c.size > MaxTypeSize {
		s.failf(pos, "type too large: it has more than %d parts (mono.MaxTypeSize)", MaxTypeSize)
	}
	return c
}

// typ translates a type of the source.
func (s *specializer) typ(t ir.Type, pos token.Pos) ir.Type {
	return s.translate(s.closeAt(t, pos), pos)
}

func (s *specializer) typs(ts []ir.Type, pos token.Pos) (out []ir.Type) {
	for _, t := range ts {
		out = append(out, s.typ(t, pos))
	}
	return out
}

func (s *specializer) translate(c *closed, pos token.Pos) ir.Type {
	switch {
	case c.out != nil:
	case ir.KindOf(c.src) == ir.DataKind:
		c.out = s.declare(c, pos).Of()
	default:
		next := 0
		c.out = ir.MapType(c.src, func(ir.Type) ir.Type {
			next++
			return s.translate(c.parts[next-1], pos)
		})
	}
	return c.out
}

// declare makes the instance c of a data type. Its constructors get their fields
// later, since these may hold further instances.
func (s *specializer) declare(c *closed, pos token.Pos) *ir.TypeDecl {
	source := c.src.(*ir.Named).Decl
	out := ir.NewData(source.Name)
	out.Origin = source.Origin
	if len(c.parts) > 0 {
		s.countInstance(source.Name, pos)
		out.Name = s.types.unique(spell(c))
	}
	for _, con := range source.Cons {
		out.AddCon(con.Name)
	}
	d := &data{of: c, source: source, out: out, pos: pos}
	s.types.data = append(s.types.data, d)
	s.types.dataOf[out] = d
	return out
}

// con returns the constructor that stands for source in the translated type t.
func (s *specializer) con(source *ir.Con, t ir.Type) *ir.Con {
	d := s.types.dataOf[t.(*ir.Named).Decl]
	if d == nil {
		return source // of a predeclared type
	}
	con := d.out.Cons[source.Index]
	if con.Fields == nil {
		con.Fields = s.typs(source.FieldsAt(ir.TypeParts(d.of.src)), d.pos)
	}
	return con
}

// finishData gives fields to the constructors that no expression has used, and
// returns the declarations of the output in the order of the source's.
func (s *specializer) finishData() (decls []*ir.TypeDecl) {
	instances := map[*ir.TypeDecl][]*ir.TypeDecl{}
	for i := 0; i < len(s.types.data) && s.err == nil; i++ {
		d := s.types.data[i]
		instances[d.source] = append(instances[d.source], d.out)
		for j, con := range d.source.Cons {
			if out := d.out.Cons[j]; s.types.growing[con] && out.Fields == nil {
				out.Fields = []ir.Type{ir.Unit} // one field keeps the type boxed
			}
			s.con(con, d.of.out)
		}
	}
	for _, source := range s.unit.Program.Types {
		if decls = append(decls, instances[source]...); source.IsOpaque() {
			decls = append(decls, source)
		}
	}
	return slices.Clip(decls)
}

// spell returns a name for c, such as list_int. A long one leaves off the end.
func spell(c *closed) string {
	const longest = 40
	var name []byte
	var add func(*closed)
	add = func(c *closed) {
		if len(name) > 0 {
			name = append(name, '_')
		}
		name = append(name, headName(c.src)...)
		for _, part := range c.parts {
			if len(name) < longest {
				add(part)
			}
		}
	}
	add(c)
	return string(name)
}

func headName(t ir.Type) string {
	switch t := t.(type) {
	case *ir.Named:
		return t.Decl.Name
	case *ir.TupleType:
		switch {
		case len(t.Labels) > 0:
			return "record"
		case len(t.Elems) == 0:
			return "unit"
		case len(t.Elems) == 2:
			return "pair"
		}
		return "tuple"
	}
	return "fn"
}

func (tt *typeTable) unique(base string) string {
	name := base
	for tt.names[name] > 0 {
		tt.names[base]++
		name = base + "_" + strconv.Itoa(tt.names[base])
	}
	tt.names[name] = 1
	return name
}
