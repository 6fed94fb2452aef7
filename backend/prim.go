package backend

import (
	"math"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// Primitives that are one Go operator.
var goOperators = map[*ir.Prim]string{
	ir.IntAddWrap: "+", ir.IntSubWrap: "-", ir.IntMulWrap: "*", ir.IntLt: "<", ir.IntLe: "<=", ir.IntGt: ">", ir.IntGe: ">=",
	ir.WordAdd: "+", ir.WordSub: "-", ir.WordMul: "*", ir.WordAnd: "&", ir.WordOr: "|", ir.WordXor: "^", ir.WordLt: "<", ir.WordLe: "<=",
	ir.FloatAdd: "+", ir.FloatSub: "-", ir.FloatLt: "<", ir.FloatLe: "<=",
	ir.StringConcat: "+", ir.StringLt: "<", ir.StringLe: "<=",
}

// Primitives that are one function of package math.
var mathFunctions = map[*ir.Prim]string{
	ir.FloatAbs: "Abs", ir.FloatSqrt: "Sqrt", ir.FloatSin: "Sin", ir.FloatCos: "Cos", ir.FloatExp: "Exp", ir.FloatLog: "Log",
	ir.FloatAtan2: "Atan2", ir.FloatPow: "Pow", ir.FloatFloor: "Floor", ir.FloatCeil: "Ceil", ir.FloatRound: "RoundToEven",
}

// The support variables for the predefined tags.
var predefinedTags = map[*ir.Prim]string{
	ir.ExnOverflow: "tagOverflow", ir.ExnDiv: "tagDiv", ir.ExnDomain: "tagDomain", ir.ExnSubscript: "tagSubscript", ir.ExnSize: "tagSize",
}

// A primCall is a primitive whose operands have been evaluated.
type primCall struct {
	*function
	op    *ir.Op
	args  []operand
	types []ir.Type // of args
	hint  string
}

func (f *function) primitive(e *ir.Op, hint string) operand {
	if collects(e) {
		return f.collect(e, hint)
	}
	p := primCall{f, e, f.values(e.Args), ir.BindTypes(e.Prim.TypeParams, e.TypeArgs).Types(e.Prim.Params), hint}
	if e.Prim.IsExport() {
		return p.export()
	}
	if !e.Prim.IsBuiltIn() {
		return p.foreignCall()
	}
	if op, ok := goOperators[e.Prim]; ok {
		return p.operator(op)
	}
	if name, ok := mathFunctions[e.Prim]; ok {
		return call(jen.Qual("math", name), p.args...)
	}
	if name, ok := predefinedTags[e.Prim]; ok {
		return operand{expr: f.use(name), atom: true}
	}
	for _, family := range []func() (operand, bool){p.integer, p.number, p.text, p.mutable, p.control} {
		if x, ok := family(); ok {
			return x
		}
	}
	panic("no Go form for " + e.Prim.Name)
}

// atomArg and variableArg replace an argument by its atom or variable.
func (p primCall) atomArg(i int) operand {
	p.args[i] = p.atom(p.args[i], p.types[i])
	return p.args[i]
}

func (p primCall) variableArg(i int) operand {
	p.args[i] = p.variable(p.args[i], p.types[i])
	return p.args[i]
}

// computed returns an argument in a form that Go will not fold.
func (p primCall) computed(i int) operand {
	if p.args[i].constant {
		return p.variableArg(i)
	}
	return p.args[i]
}

func (p primCall) operator(op string) operand {
	if p.args[1].constant {
		p.computed(0)
	}
	return binary(p.args[0], op, p.args[1])
}

func (p primCall) typeArg() *goType { return p.goType(p.op.TypeArgs[0]) }

// check raises a predefined exception if the condition holds.
func (p primCall) check(condition operand, tag *ir.Prim) {
	p.raiseIf(condition, plainException(compound(p.use(predefinedTags[tag]))))
}

func plainException(tag operand) operand { return unary("&", field(tag, "plain")) }

// exception leaves out a payload of type ().
func (g *emitter) exception(t ir.Type, tag, payload operand) operand {
	if term.IsUnit(t) {
		return plainException(tag)
	}
	return call(g.use("newException", g.goType(t).code()), tag, payload)
}

func convert(to string, x operand) operand { return call(jen.Id(to), x) }

func (p primCall) number() (x operand, ok bool) {
	switch p.op.Prim {
	case ir.Eq, ir.Ne:
		return p.comparison(), true
	case ir.IntToWord:
		x = convert("uint64", p.computed(0))
	case ir.IntToFloat:
		x = convert("float64", p.computed(0))
	case ir.WordToInt:
		x = convert("int64", p.computed(0))
	case ir.WordDiv, ir.WordMod:
		if b := p.args[1]; !b.constant || b.value.Word() == 0 {
			p.check(binary(p.variableArg(1), "==", integer(0)), ir.ExnDiv)
		}
		if p.op.Prim == ir.WordDiv {
			return p.operator("/"), true
		}
		x = p.operator("%")
	case ir.WordShl:
		x = binary(p.computed(0), "<<", p.shiftCount())
	case ir.WordShr:
		x = binary(p.computed(0), ">>", p.shiftCount())
	case ir.WordSar:
		x = convert("uint64", binary(convert("int64", p.computed(0)), ">>", p.shiftCount()))
	case ir.FloatMul: // the conversion forbids fusing with an addition
		x = convert("float64", p.operator("*"))
	case ir.FloatDiv:
		x = convert("float64", binary(p.args[0], "/", p.computed(1)))
	case ir.FloatNeg:
		x = unary("-", p.computed(0))
	case ir.FloatToInt:
		a := p.variableArg(0)
		p.check(call(jen.Qual("math", "IsNaN"), a), ir.ExnDomain)
		p.check(call(p.use("outsideInt"), a), ir.ExnOverflow)
		x = convert("int64", a)
	default:
		return x, false
	}
	return x, true
}

// shiftCount hides a constant count that go vet would call too large.
func (p primCall) shiftCount() operand {
	if p.args[1].value.Word() >= 64 {
		return p.variableArg(1)
	}
	return p.args[1]
}

func (p primCall) text() (x operand, ok bool) {
	switch p.op.Prim {
	case ir.IntShow:
		x = call(jen.Qual("strconv", "FormatInt"), p.args[0], integer(10))
	case ir.FloatFormat:
		verb, digits := p.variableArg(1), p.variableArg(2)
		p.check(call(p.use("badFormat"), verb, digits), ir.ExnDomain)
		x = call(jen.Qual("strconv", "FormatFloat"), p.args[0], convert("byte", verb), convert("int", digits), integer(64))
	case ir.StringLength, ir.ArrayLength:
		x = convert("int64", convert("len", p.computed(0)))
	case ir.StringGet:
		x = convert("int64", compound(p.element()))
	case ir.StringSlice:
		s, i, j := p.variableArg(0), p.variableArg(1), p.variableArg(2)
		p.check(call(p.use("badSlice"), s, i, j), ir.ExnSubscript)
		x = compound(s.code().Index(i.code(), j.code()))
	case ir.StringOfByte:
		x = call(p.use("byteString"), p.args[0])
	case ir.StringOfBytes:
		x = p.define(p.hint, p.use("bytesString").Call(p.args[0].code())).fresh()
	case ir.StringJoin:
		x = p.define(p.hint, jen.Qual("strings", "Join").Call(p.args[0].code(), jen.Lit(""))).fresh()
	case ir.PrintOut:
		p.emit(sharedField("stdout").Dot("print").Call(p.args[0].code()))
		x = p.unit()
	case ir.PrintErr:
		p.emit(sharedField("stderr").Dot("print").Call(p.args[0].code()))
		x = p.unit()
	default:
		return x, false
	}
	return x, true
}

// element checks an index into a string or array, and returns the element.
func (p primCall) element() *jen.Statement {
	xs, i := p.variableArg(0), p.atomArg(1)
	if i.value.Word() > math.MaxInt32 {
		i = p.variableArg(1)
	}
	p.check(binary(convert("uint64", i), ">=", convert("uint64", convert("len", xs))), ir.ExnSubscript)
	return xs.code().Index(i.code())
}

func (p primCall) mutable() (x operand, ok bool) {
	switch p.op.Prim {
	case ir.RefNew, ir.RefLocal:
		ref := p.define(p.hint, jen.New(p.typeArg().code()))
		p.emit(jen.Op("*").Add(ref.code()).Op("=").Add(p.args[0].code()))
		x = ref.fresh()
	case ir.RefGet:
		x = p.define(p.hint, unary("*", p.args[0]).code()).fresh()
	case ir.RefSet:
		p.emit(unary("*", p.args[0]).code().Op("=").Add(p.args[1].code()))
		x = p.unit()
	case ir.ArrayNew:
		n := p.variableArg(0)
		p.check(binary(convert("uint64", n), ">", integer(ir.MaxArrayLength)), ir.ExnSize)
		x = p.define(p.hint, p.use("newArray", p.typeArg().code()).Call(n.code(), p.args[1].code())).fresh()
	case ir.ArrayEmpty:
		x = p.define(p.hint, p.use("newArray", p.typeArg().code()).Call(jen.Lit(0), jen.Id(p.typeArg().zero))).fresh()
	case ir.ArrayGet:
		x = p.define(p.hint, p.element()).fresh()
	case ir.ArraySet:
		p.emit(p.element().Op("=").Add(p.args[2].code()))
		x = p.unit()
	default:
		return x, false
	}
	return x, true
}

func (p primCall) control() (x operand, ok bool) {
	switch p.op.Prim {
	case ir.ExnTag:
		x = p.define(p.hint, p.use("newTag").Call(p.args[0].code())).fresh()
	case ir.ExnMake:
		if term.IsUnit(p.op.TypeArgs[0]) {
			p.discard(p.args[1])
		}
		x = p.exception(p.op.TypeArgs[0], p.args[0], p.args[1])
	case ir.ExnIs:
		x = binary(field(p.args[1], "tag"), "==", p.args[0])
	case ir.ExnPayload:
		if p.discard(p.args[0]); term.IsUnit(p.op.TypeArgs[0]) {
			p.discard(p.args[1])
			return p.unit(), true
		}
		x = p.define(p.hint, p.use("payloadOf", p.typeArg().code()).Call(p.args[1].code())).fresh()
	case ir.ExnName:
		x = field(field(p.args[0], "tag"), "name")
	case ir.ContextEmpty:
		x = compound(jen.Id(p.goType(ir.TypeOf(p.op)).zero))
	case ir.ContextApply:
		x = p.fill(p.variableArg(0), p.types[0], p.args[1])
	case ir.ContextRoot:
		x = field(p.variableArg(0), "root")
	case ir.RegionHeap:
		x = p.heapRegion(p.op.TypeArgs[0])
	case ir.RefcountRetain, ir.RefcountRelease, ir.RefcountFree:
		x = p.count()
	case ir.RegionOnly:
		x = p.args[0]
	case ir.RegionMark:
		x = p.regionMark()
	case ir.RegionLevel, ir.RegionRewind, ir.RegionReset:
		x = p.onRegion()
	default:
		return x, false
	}
	return x, true
}
