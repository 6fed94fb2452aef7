package flow

import (
	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/derived"
	"github.com/tilia-ir/tilia/ir"
)

// A set is a program point: the numbers of the values that reach one place in one frame.
type set = effects.Var

// A value is an abstract value. Several may look alike from outside, since each frame
// makes its own.
type value struct {
	Value
	id     int
	public int32 // the first value that looks like this one
	form   form
	fields []set
	labels []string // of a record

	closure *closure  // of a function
	use     *ir.Ident // that split the function off, if any
	content *value    // of a dyn
}

type form uint8

const (
	unknown      form = iota
	immutable         // a constant, a tuple or a cell, with its fields
	mutable           // a ref, an array or a tag; its one field is all that is put in it
	function          // see closure
	continuation      // its field is the value of its callcc
	resumption        // its field is the value of its handle
	thunk             // its field is its value
	emptyContext
	context // its fields are the root and the hole
	dynamic // see content
)

// A valueTable numbers values, and keeps one of each that has no fields.
type valueTable struct {
	values   []*value
	unknown  *value
	byLooks  map[Value]*value
	dyns     map[dynKey]*value
	splits   map[splitKey]*value
	kinds    ir.TypeIndex
	kindList map[int]ir.Type
}

type dynKey struct {
	kind    ir.Type
	content *value
}

type splitKey struct {
	closure *closure
	use     *ir.Ident
}

func newValueTable() *valueTable {
	t := &valueTable{byLooks: map[Value]*value{}, dyns: map[dynKey]*value{}, splits: map[splitKey]*value{}, kindList: map[int]ir.Type{}}
	t.unknown = t.add(value{form: unknown})
	return t
}

func (t *valueTable) add(v value) *value {
	v.id = len(t.values)
	t.values = append(t.values, &v)
	if t.byLooks[v.Value] == nil {
		t.byLooks[v.Value] = &v
	}
	v.public = int32(t.byLooks[v.Value].id)
	return &v
}

// constant returns the value for a literal or for a constructor without fields.
func (t *valueTable) constant(looks Value) *value {
	if v := t.byLooks[looks]; v != nil {
		return v
	}
	return t.add(value{Value: looks, form: immutable})
}

func (t *valueTable) boolean(b bool) *value { return t.constant(Value{Con: ir.BoolLit(b).Con}) }

// kindOf returns the kind that e names, in a form that compares with ==.
func (t *valueTable) kindOf(e *ir.Op) ir.Type {
	n := t.kinds.Of(e.TypeArgs[0])
	if t.kindList[n] == nil {
		t.kindList[n] = e.TypeArgs[0]
	}
	return t.kindList[n]
}

// inDyn returns the dyn that holds content.
func (t *valueTable) inDyn(kind ir.Type, content *value) *value {
	// A wrapped number, such as a symbol, is not worth a value for each site and frame.
	// Nor can a dyn hold a dyn, which a merged polymorphic function may seem to give.
	if content.form == dynamic || ir.KindOf(kind) == ir.TupleKind && derived.Immediate(kind) {
		content = t.unknown
	}
	key := dynKey{kind, content}
	if t.dyns[key] == nil {
		looks := content.Value
		looks.DynType = kind
		t.dyns[key] = t.add(value{Value: looks, form: dynamic, content: content})
	}
	return t.dyns[key]
}

// function returns the copy of c that belongs to a use, which may be nil.
func (t *valueTable) function(c *closure, use *ir.Ident) *value {
	key := splitKey{c, use}
	if t.splits[key] == nil {
		t.splits[key] = t.add(value{Value: Value{Site: c.lambda}, form: function, closure: c, use: use})
	}
	return t.splits[key]
}
