package eval

import (
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tilia-ir/tilia/ir"
)

// A primitive computes an [ir.Prim] on arguments that have no [misfit].
type primitive func(m *machine, args []value) (value, error)

// raised is the error with which a primitive raises a predefined exception.
type raised struct{ tag *ir.Prim }

func (r raised) Error() string { return r.tag.Name }

// misfit returns the index of the first argument of the wrong kind, or -1.
func misfit(prim *ir.Prim, args []value) int {
	for i, t := range prim.Params {
		if k := ir.KindOf(t); k != ir.VarKind && k != args[i].kind() {
			return i
		}
	}
	return -1
}

var primitives = map[*ir.Prim]primitive{
	ir.ExnOverflow:  tagOf(ir.ExnOverflow),
	ir.ExnDiv:       tagOf(ir.ExnDiv),
	ir.ExnDomain:    tagOf(ir.ExnDomain),
	ir.ExnSubscript: tagOf(ir.ExnSubscript),
	ir.ExnSize:      tagOf(ir.ExnSize),

	ir.Eq: equality(true),
	ir.Ne: equality(false),

	ir.IntAdd:     checked(add),
	ir.IntSub:     checked(sub),
	ir.IntMul:     checked(mul),
	ir.IntNeg:     func(m *machine, a []value) (value, error) { return intOrRaise(sub(0, a[0].int())) },
	ir.IntDiv:     checked(div),
	ir.IntMod:     checked(mod),
	ir.IntQuot:    checked(quot),
	ir.IntRem:     checked(rem),
	ir.IntAddWrap: binary(func(a, b value) value { return intValue(a.int() + b.int()) }),
	ir.IntSubWrap: binary(func(a, b value) value { return intValue(a.int() - b.int()) }),
	ir.IntMulWrap: binary(func(a, b value) value { return intValue(a.int() * b.int()) }),
	ir.IntLt:      binary(func(a, b value) value { return boolValue(a.int() < b.int()) }),
	ir.IntLe:      binary(func(a, b value) value { return boolValue(a.int() <= b.int()) }),
	ir.IntGt:      binary(func(a, b value) value { return boolValue(a.int() > b.int()) }),
	ir.IntGe:      binary(func(a, b value) value { return boolValue(a.int() >= b.int()) }),
	ir.IntShow:    unary(func(a value) value { return textValue(strconv.FormatInt(a.int(), 10)) }),
	ir.IntToWord:  unary(func(a value) value { return wordValue(a.bits) }),
	ir.IntToFloat: unary(func(a value) value { return floatValue(float64(a.int())) }),

	ir.WordAdd:   onWords(func(a, b uint64) uint64 { return a + b }),
	ir.WordSub:   onWords(func(a, b uint64) uint64 { return a - b }),
	ir.WordMul:   onWords(func(a, b uint64) uint64 { return a * b }),
	ir.WordDiv:   dividing(onWords(func(a, b uint64) uint64 { return a / b })),
	ir.WordMod:   dividing(onWords(func(a, b uint64) uint64 { return a % b })),
	ir.WordAnd:   onWords(func(a, b uint64) uint64 { return a & b }),
	ir.WordOr:    onWords(func(a, b uint64) uint64 { return a | b }),
	ir.WordXor:   onWords(func(a, b uint64) uint64 { return a ^ b }),
	ir.WordShl:   onWords(func(a, b uint64) uint64 { return a << b }),
	ir.WordShr:   onWords(func(a, b uint64) uint64 { return a >> b }),
	ir.WordSar:   onWords(func(a, b uint64) uint64 { return uint64(int64(a) >> b) }),
	ir.WordLt:    binary(func(a, b value) value { return boolValue(a.bits < b.bits) }),
	ir.WordLe:    binary(func(a, b value) value { return boolValue(a.bits <= b.bits) }),
	ir.WordToInt: unary(func(a value) value { return intValue(a.int()) }),

	ir.FloatAdd:    onFloats(func(a, b float64) float64 { return a + b }),
	ir.FloatSub:    onFloats(func(a, b float64) float64 { return a - b }),
	ir.FloatMul:    onFloats(func(a, b float64) float64 { return a * b }),
	ir.FloatDiv:    onFloats(func(a, b float64) float64 { return a / b }),
	ir.FloatNeg:    onFloat(func(a float64) float64 { return -a }),
	ir.FloatAbs:    onFloat(math.Abs),
	ir.FloatSqrt:   onFloat(math.Sqrt),
	ir.FloatSin:    onFloat(math.Sin),
	ir.FloatCos:    onFloat(math.Cos),
	ir.FloatExp:    onFloat(math.Exp),
	ir.FloatLog:    onFloat(math.Log),
	ir.FloatAtan2:  onFloats(math.Atan2),
	ir.FloatPow:    onFloats(math.Pow),
	ir.FloatFloor:  onFloat(math.Floor),
	ir.FloatCeil:   onFloat(math.Ceil),
	ir.FloatRound:  onFloat(math.RoundToEven),
	ir.FloatLt:     binary(func(a, b value) value { return boolValue(a.float() < b.float()) }),
	ir.FloatLe:     binary(func(a, b value) value { return boolValue(a.float() <= b.float()) }),
	ir.FloatToInt:  floatToInt,
	ir.FloatFormat: floatFormat,

	ir.StringConcat:  concat,
	ir.StringLength:  unary(func(s value) value { return intValue(int64(len(s.text()))) }),
	ir.StringGet:     stringGet,
	ir.StringSlice:   stringSlice,
	ir.StringOfByte:  unary(func(b value) value { return textValue(string([]byte{byte(b.bits)})) }),
	ir.StringOfBytes: stringOfBytes,
	ir.StringJoin:    func(m *machine, a []value) (value, error) { return concat(m, a[0].object.(*array).elems) },
	ir.StringLt:      binary(func(a, b value) value { return boolValue(a.text() < b.text()) }),
	ir.StringLe:      binary(func(a, b value) value { return boolValue(a.text() <= b.text()) }),

	ir.RefNew:      unary(func(v value) value { return value{object: &ref{v}} }),
	ir.RefLocal:    unary(func(v value) value { return value{object: &ref{v}} }),
	ir.RefGet:      unary(func(r value) value { return r.object.(*ref).content }),
	ir.RefSet:      binary(func(r, v value) value { r.object.(*ref).content = v; return unit }),
	ir.ArrayNew:    arrayNew,
	ir.ArrayEmpty:  nullary(func() value { return value{object: &array{}} }),
	ir.ArrayLength: unary(func(a value) value { return intValue(int64(len(a.object.(*array).elems))) }),
	ir.ArrayGet:    onElement(func(elem *value, _ []value) value { return *elem }),
	ir.ArraySet:    onElement(func(elem *value, a []value) value { *elem = a[2]; return unit }),

	ir.ExnTag:     unary(func(name value) value { return value{object: &tag{name.text()}} }),
	ir.ExnMake:    binary(func(t, v value) value { return value{object: &exception{t.object.(*tag), v}} }),
	ir.ExnIs:      binary(func(t, e value) value { return boolValue(e.object.(*exception).tag == t.object) }),
	ir.ExnPayload: payload,
	ir.ExnName:    unary(func(e value) value { return textValue(e.object.(*exception).tag.name) }),

	ir.PrintOut: func(m *machine, a []value) (value, error) { return write(m.opts.Stdout, a[0]) },
	ir.PrintErr: func(m *machine, a []value) (value, error) { return write(m.opts.Stderr, a[0]) },

	ir.ContextEmpty:    nullary(func() value { return value{object: &partial{}} }),
	ir.ContextRoot:     func(_ *machine, a []value) (value, error) { return a[0].object.(*partial).outermost() },
	ir.ContextApply:    func(m *machine, a []value) (value, error) { return m.fill(a[0].object.(*partial), a[1]) },
	ir.RegionHeap:      nullary(func() value { return heap }),
	ir.RegionReset:     resetRegion,
	ir.RegionOnly:      onlyCell,
	ir.RegionLevel:     regionLevel,
	ir.RegionRewind:    rewindRegion,
	ir.RegionMark:      markRegion,
	ir.RegionCollect:   collecting(markedRegion.due),
	ir.RegionSettle:    collecting(markedRegion.renewed),
	ir.RefcountRetain:  retainCell,
	ir.RefcountRelease: releaseCell,
	ir.RefcountFree:    freeCell,
}

func nullary(f func() value) primitive {
	return func(*machine, []value) (value, error) { return f(), nil }
}

func unary(f func(a value) value) primitive {
	return func(_ *machine, a []value) (value, error) { return f(a[0]), nil }
}

func binary(f func(a, b value) value) primitive {
	return func(_ *machine, a []value) (value, error) { return f(a[0], a[1]), nil }
}

func onWords(f func(a, b uint64) uint64) primitive {
	return binary(func(a, b value) value { return wordValue(f(a.bits, b.bits)) })
}

func onFloat(f func(a float64) float64) primitive {
	return unary(func(a value) value { return floatValue(f(a.float())) })
}

func onFloats(f func(a, b float64) float64) primitive {
	return binary(func(a, b value) value { return floatValue(f(a.float(), b.float())) })
}

func tagOf(prim *ir.Prim) primitive {
	return func(m *machine, _ []value) (value, error) { return value{object: m.predefined(prim)}, nil }
}

func equality(want bool) primitive {
	return func(m *machine, a []value) (value, error) {
		same, err := m.equal(a[0], a[1])
		return boolValue(same == want), err
	}
}

func dividing(divide primitive) primitive {
	return func(m *machine, a []value) (value, error) {
		if a[1].bits == 0 {
			return value{}, raised{ir.ExnDiv}
		}
		return divide(m, a)
	}
}

// checked makes a primitive of a function that gives a result or a tag to raise.
func checked(f func(a, b int64) (int64, *ir.Prim)) primitive {
	return func(_ *machine, a []value) (value, error) { return intOrRaise(f(a[0].int(), a[1].int())) }
}

func intOrRaise(n int64, tag *ir.Prim) (value, error) {
	if tag != nil {
		return value{}, raised{tag}
	}
	return intValue(n), nil
}

func add(a, b int64) (int64, *ir.Prim) {
	if (a+b > a) != (b > 0) {
		return 0, ir.ExnOverflow
	}
	return a + b, nil
}

func sub(a, b int64) (int64, *ir.Prim) {
	if (a-b < a) != (b > 0) {
		return 0, ir.ExnOverflow
	}
	return a - b, nil
}

func mul(a, b int64) (int64, *ir.Prim) {
	if a != 0 && (a*b/a != b || a == -1 && b == math.MinInt64) {
		return 0, ir.ExnOverflow
	}
	return a * b, nil
}

func quot(a, b int64) (int64, *ir.Prim) {
	switch {
	case b == 0:
		return 0, ir.ExnDiv
	case a == math.MinInt64 && b == -1:
		return 0, ir.ExnOverflow
	}
	return a / b, nil
}

func rem(a, b int64) (int64, *ir.Prim) {
	if b == 0 {
		return 0, ir.ExnDiv
	}
	return a % b, nil
}

func div(a, b int64) (int64, *ir.Prim) {
	q, tag := quot(a, b)
	if tag == nil && a%b != 0 && (a < 0) != (b < 0) {
		q--
	}
	return q, tag
}

func mod(a, b int64) (int64, *ir.Prim) {
	r, tag := rem(a, b)
	if r != 0 && (r < 0) != (b < 0) {
		r += b
	}
	return r, tag
}

func floatToInt(_ *machine, a []value) (value, error) {
	switch x := a[0].float(); {
	case math.IsNaN(x):
		return value{}, raised{ir.ExnDomain}
	case x < -(1<<63) || x >= 1<<63:
		return value{}, raised{ir.ExnOverflow}
	default:
		return intValue(int64(x)), nil
	}
}

func floatFormat(_ *machine, a []value) (value, error) {
	verb, digits := a[1].int(), a[2].int()
	if verb < 'e' || verb > 'g' || digits < -1 || digits > 1000 {
		return value{}, raised{ir.ExnDomain}
	}
	return textValue(strconv.FormatFloat(a[0].float(), byte(verb), int(digits), 64)), nil
}

func concat(m *machine, parts []value) (value, error) {
	var size int64
	for _, p := range parts {
		s, ok := p.object.(text)
		if !ok {
			return value{}, faultf("cannot join %s to a string", p.describe())
		}
		size += int64(len(s))
	}
	if err := m.afford(size); err != nil {
		return value{}, err
	}
	var b strings.Builder
	b.Grow(int(size))
	for _, p := range parts {
		b.WriteString(p.text())
	}
	return textValue(b.String()), nil
}

func stringOfBytes(m *machine, a []value) (value, error) {
	elems := a[0].object.(*array).elems
	if err := m.afford(int64(len(elems))); err != nil {
		return value{}, err
	}
	bytes := make([]byte, len(elems))
	for i, b := range elems {
		bytes[i] = byte(b.bits)
	}
	return textValue(string(bytes)), nil
}

func stringGet(_ *machine, a []value) (value, error) {
	s, i := a[0].text(), a[1].int()
	if i < 0 || i >= int64(len(s)) {
		return value{}, raised{ir.ExnSubscript}
	}
	return intValue(int64(s[i])), nil
}

func stringSlice(_ *machine, a []value) (value, error) {
	s, i, j := a[0].text(), a[1].int(), a[2].int()
	if i < 0 || i > j || j > int64(len(s)) {
		return value{}, raised{ir.ExnSubscript}
	}
	return textValue(s[i:j]), nil
}

func arrayNew(m *machine, a []value) (value, error) {
	n := a[0].int()
	if n < 0 || n > ir.MaxArrayLength {
		return value{}, raised{ir.ExnSize}
	}
	if err := m.afford(n * valueBytes); err != nil {
		return value{}, err
	}
	return value{object: &array{slices.Repeat(a[1:2], int(n))}}, nil
}

// onElement makes a primitive whose first arguments are an array and an index.
func onElement(f func(elem *value, args []value) value) primitive {
	return func(_ *machine, a []value) (value, error) {
		elems, i := a[0].object.(*array).elems, a[1].int()
		if i < 0 || i >= int64(len(elems)) {
			return value{}, raised{ir.ExnSubscript}
		}
		return f(&elems[i], a), nil
	}
}

func payload(_ *machine, a []value) (value, error) {
	want, exn := a[0].object.(*tag), a[1].object.(*exception)
	if exn.tag != want {
		return value{}, faultf("exn.payload for the tag %s is given an exception with another tag, %s", want.name, exn.tag.name)
	}
	return exn.payload, nil
}

func write(w io.Writer, s value) (value, error) {
	_, err := io.WriteString(w, s.text())
	return unit, err
}
