package eval

import (
	"go/token"
	"math"

	"github.com/tilia-ir/tilia/ir"
)

// A value is a number, whose object says only which kind, or else an object.
// Numbers and strings are == if they have the same bits, and others if they are
// the same object.
type value struct {
	bits uint64
	object
}

const valueBytes = 24

type object interface{ kind() ir.Kind }

type (
	number ir.Kind
	text   string

	tuple struct {
		elems  []value
		labels []string
	}

	// A cell is a value of a data type.
	cell struct {
		con    *ir.Con
		fields []value
		region *region // nil on the heap
		serial int64   // its number in the region
		shares int64   // the references to it beyond the first, if it is counted
	}

	// A closure holds the free variables of its code and no others.
	closure struct {
		code     *function
		captured []value
	}

	ref   struct{ content value }
	array struct{ elems []value }
	tag   struct{ name string }

	exception struct {
		tag     *tag
		payload value
	}

	// A partial is a context: the value root, with a hole in a field of last. The
	// empty context has neither, and is never used up since ctx.empty is pure.
	partial struct {
		root value
		last *cell
		hole *value
		used bool
	}

	// A region only accounts for its cells. The nil region is the heap.
	region struct {
		name  string
		pos   token.Pos
		cells int64
		history
		freed bool
	}
)

func (n number) kind() ir.Kind   { return ir.Kind(n) }
func (text) kind() ir.Kind       { return ir.StringKind }
func (*tuple) kind() ir.Kind     { return ir.TupleKind }
func (*closure) kind() ir.Kind   { return ir.FuncKind }
func (*ref) kind() ir.Kind       { return ir.RefKind }
func (*array) kind() ir.Kind     { return ir.ArrayKind }
func (*tag) kind() ir.Kind       { return ir.TagKind }
func (*exception) kind() ir.Kind { return ir.ExnKind }
func (*partial) kind() ir.Kind   { return ir.ContextKind }
func (*region) kind() ir.Kind    { return ir.RegionKind }

func (c *cell) kind() ir.Kind {
	if c.con.Decl == ir.Bool.Decl {
		return ir.BoolKind
	}
	return ir.DataKind
}

var (
	unit       = value{object: &tuple{}}
	trueValue  = value{object: &cell{con: ir.True}}
	falseValue = value{object: &cell{con: ir.False}}
)

func intValue(n int64) value     { return value{uint64(n), number(ir.IntKind)} }
func wordValue(w uint64) value   { return value{w, number(ir.WordKind)} }
func floatValue(f float64) value { return value{math.Float64bits(f), number(ir.FloatKind)} }
func textValue(s string) value   { return value{object: text(s)} }

func boolValue(b bool) value {
	if b {
		return trueValue
	}
	return falseValue
}

func constant(c ir.Const) value {
	k := ir.KindOf(c.Type())
	if k == ir.StringKind {
		return textValue(c.Text())
	}
	return value{c.Word(), number(k)}
}

func (v value) int() int64     { return int64(v.bits) }
func (v value) float() float64 { return math.Float64frombits(v.bits) }
func (v value) text() string   { return string(v.object.(text)) }

// describe names the sort of value that v is, for a message.
func (v value) describe() string {
	if c, ok := v.object.(*cell); ok {
		return "a value of type " + c.con.Decl.Name
	}
	return kindNames[v.kind()]
}

var kindNames = map[ir.Kind]string{
	ir.IntKind: "an int", ir.WordKind: "a word", ir.FloatKind: "a float", ir.StringKind: "a string",
	ir.ExnKind: "an exception", ir.TagKind: "a tag", ir.RefKind: "a ref", ir.ArrayKind: "an array",
	ir.ContextKind: "a context", ir.RegionKind: "a region", ir.TupleKind: "a tuple", ir.FuncKind: "a function",
	ir.BoolKind: "a bool", ir.OpaqueKind: "an opaque value",
	ir.OperationKind: "an operation", ir.LazyKind: "a thunk", ir.DynKind: "a dyn",
}
