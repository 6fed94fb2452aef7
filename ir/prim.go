package ir

import (
	"math"
	"slices"
)

// A Prim is a primitive operation. Passes that do not know a primitive by
// identity go by its signature, effects and laws.
//
// A program may declare its own, in [Program.Prims]. A signature mentions data
// and function types only through type variables, so every pass keeps the *Prim
// itself. A primitive never calls or looks into a value at a type variable, and
// gives one back only where its signature leads it. Only the control operators,
// such as [Callcc], take functions and call them, and only a [With] looks into its
// first operand.
type Prim struct {
	Origin
	Name       string     // as in the text form
	TypeParams []*TypeVar // in scope in Params and Result
	Params     []Type
	Result     Type
	Effects    Effects
	Raises     []*Prim // the predefined tags that it may raise, such as ExnOverflow
	Laws       Laws
	Go         string // the Go function behind a declared primitive or an import, or the name of an export
	form       primForm
	labels     []string // of a With
	Unit       Const    // of a binary primitive; the zero Const if it has none
	// Distributes lists the primitives over which this one distributes, wherever
	// both count as associative.
	Distributes []*Prim
}

// Effects says what a primitive does besides computing a result or raising.
type Effects uint32

// The effects of primitives.
const (
	Reads   Effects = 1 << iota // reads mutable state
	Writes                      // changes mutable state, or prints
	Creates                     // returns a value with an identity of its own
	Guarded                     // is defined only after a test, so may not move ahead of one
)

// Laws are the algebraic laws of a binary primitive.
type Laws uint32

// The laws of primitives. Checked and floating-point arithmetic is not
// associative.
const (
	Associative Laws = 1 << iota
	Commutative
)

// Pure reports whether p can be moved, repeated and dropped freely.
func (p *Prim) Pure() bool { return p.Effects == 0 && len(p.Raises) == 0 }

// Droppable reports whether p need not run if its result is unused.
func (p *Prim) Droppable() bool { return p.Effects&Writes == 0 && len(p.Raises) == 0 }

// Prims returns the built-in primitives that run no code of the program. Those of
// thunks and boxes, the control operators, [Closure] and [With] are not among them.
func Prims() []*Prim { return slices.Clone(prims) }

// The tags of the exceptions that primitives raise. Each takes no arguments and
// returns the same tag[()] every time.
var (
	ExnOverflow  = prim("exn.Overflow", TagOf(Unit))
	ExnDiv       = prim("exn.Div", TagOf(Unit))
	ExnDomain    = prim("exn.Domain", TagOf(Unit))
	ExnSubscript = prim("exn.Subscript", TagOf(Unit))
	ExnSize      = prim("exn.Size", TagOf(Unit))
)

// Equality is structural on tuples and data types, by identity on refs, arrays
// and tags, and IEEE 754 on floats. It is not defined on a type that holds a
// function, exception, context, region or opaque value other than behind a ref
// or array.
var (
	Eq = prim("eq", Bool, alpha, alpha).obeys(Commutative)
	Ne = prim("ne", Bool, alpha, alpha).obeys(Commutative)
)

// Integers. IntDiv and IntMod round towards negative infinity, IntQuot and IntRem
// towards zero. IntShow writes decimal with a leading "-". IntToWord keeps the bits.
var (
	IntAdd     = prim("int.add", Int, Int, Int).raises(ExnOverflow).obeys(Commutative).unit(IntConst(0))
	IntSub     = prim("int.sub", Int, Int, Int).raises(ExnOverflow)
	IntMul     = prim("int.mul", Int, Int, Int).raises(ExnOverflow).obeys(Commutative).unit(IntConst(1)).distributes(IntAdd)
	IntNeg     = prim("int.neg", Int, Int).raises(ExnOverflow)
	IntDiv     = prim("int.div", Int, Int, Int).raises(ExnDiv, ExnOverflow)
	IntMod     = prim("int.mod", Int, Int, Int).raises(ExnDiv)
	IntQuot    = prim("int.quot", Int, Int, Int).raises(ExnDiv, ExnOverflow)
	IntRem     = prim("int.rem", Int, Int, Int).raises(ExnDiv)
	IntAddWrap = prim("int.add_wrap", Int, Int, Int).obeys(Associative | Commutative).unit(IntConst(0))
	IntSubWrap = prim("int.sub_wrap", Int, Int, Int)
	IntMulWrap = prim("int.mul_wrap", Int, Int, Int).obeys(Associative | Commutative).unit(IntConst(1)).distributes(IntAddWrap)
	IntLt      = prim("int.lt", Bool, Int, Int)
	IntLe      = prim("int.le", Bool, Int, Int)
	IntGt      = prim("int.gt", Bool, Int, Int)
	IntGe      = prim("int.ge", Bool, Int, Int)
	IntShow    = prim("int.show", String, Int)
	IntToWord  = prim("int.to_word", Word, Int)
	IntToFloat = prim("int.to_float", Float, Int)
)

// Words, which wrap. A shift by 64 or more shifts every bit out; Sar copies the
// top bit. WordToInt keeps the bits.
var (
	WordAdd   = prim("word.add", Word, Word, Word).obeys(Associative | Commutative).unit(WordConst(0))
	WordSub   = prim("word.sub", Word, Word, Word)
	WordMul   = prim("word.mul", Word, Word, Word).obeys(Associative | Commutative).unit(WordConst(1)).distributes(WordAdd)
	WordDiv   = prim("word.div", Word, Word, Word).raises(ExnDiv)
	WordMod   = prim("word.mod", Word, Word, Word).raises(ExnDiv)
	WordAnd   = prim("word.and", Word, Word, Word).obeys(Associative|Commutative).unit(WordConst(math.MaxUint64)).distributes(WordOr, WordXor)
	WordOr    = prim("word.or", Word, Word, Word).obeys(Associative | Commutative).unit(WordConst(0))
	WordXor   = prim("word.xor", Word, Word, Word).obeys(Associative | Commutative).unit(WordConst(0))
	WordShl   = prim("word.shl", Word, Word, Word)
	WordShr   = prim("word.shr", Word, Word, Word)
	WordSar   = prim("word.sar", Word, Word, Word)
	WordLt    = prim("word.lt", Bool, Word, Word)
	WordLe    = prim("word.le", Bool, Word, Word)
	WordToInt = prim("word.to_int", Int, Word)
)

// Floats. The functions are those of Go's math package; FloatRound rounds ties
// to even. FloatToInt truncates, and raises Domain for a NaN. FloatFormat(x,
// verb, digits) is strconv.FormatFloat, and raises Domain unless verb is the
// byte e, f or g and digits is from -1 to 1000.
var (
	FloatAdd    = prim("float.add", Float, Float, Float).obeys(Commutative).unit(FloatConst(math.Copysign(0, -1)))
	FloatSub    = prim("float.sub", Float, Float, Float)
	FloatMul    = prim("float.mul", Float, Float, Float).obeys(Commutative).unit(FloatConst(1)).distributes(FloatAdd)
	FloatDiv    = prim("float.div", Float, Float, Float)
	FloatNeg    = prim("float.neg", Float, Float)
	FloatAbs    = prim("float.abs", Float, Float)
	FloatSqrt   = prim("float.sqrt", Float, Float)
	FloatSin    = prim("float.sin", Float, Float)
	FloatCos    = prim("float.cos", Float, Float)
	FloatExp    = prim("float.exp", Float, Float)
	FloatLog    = prim("float.log", Float, Float)
	FloatAtan2  = prim("float.atan2", Float, Float, Float)
	FloatPow    = prim("float.pow", Float, Float, Float)
	FloatFloor  = prim("float.floor", Float, Float)
	FloatCeil   = prim("float.ceil", Float, Float)
	FloatRound  = prim("float.round", Float, Float)
	FloatLt     = prim("float.lt", Bool, Float, Float)
	FloatLe     = prim("float.le", Bool, Float, Float)
	FloatToInt  = prim("float.to_int", Int, Float).raises(ExnDomain, ExnOverflow)
	FloatFormat = prim("float.format", String, Float, Int, Int).raises(ExnDomain)
)

// Strings, whose bytes are ints. StringSlice(s, i, j) is s[i:j]. StringOfByte
// takes the low eight bits, and StringOfBytes those of each element of an array.
// StringJoin concatenates the elements of an array.
var (
	StringConcat  = prim("string.concat", String, String, String).obeys(Associative).unit(StringConst(""))
	StringLength  = prim("string.length", Int, String)
	StringGet     = prim("string.get", Int, String, Int).raises(ExnSubscript)
	StringSlice   = prim("string.slice", String, String, Int, Int).raises(ExnSubscript)
	StringOfByte  = prim("string.of_byte", String, Int)
	StringOfBytes = prim("string.of_bytes", String, ArrayOf(Int)).does(Reads)
	StringJoin    = prim("string.join", String, ArrayOf(String)).does(Reads)
	StringLt      = prim("string.lt", Bool, String, String)
	StringLe      = prim("string.le", Bool, String, String)
)

// MaxArrayLength is the greatest length for which [ArrayNew] does not raise Size.
const MaxArrayLength = 1<<31 - 1

// Refs and arrays. ArrayNew(n, x) has n copies of x; ArrayEmpty needs no x.
// RefLocal is RefNew, but for a variable that [LocalRefContent] accepts: that names a
// different ref in each call from Go, so goroutines do not share it.
var (
	RefNew      = prim("ref.new", RefOf(alpha), alpha).does(Creates)
	RefLocal    = prim("ref.local", RefOf(alpha), alpha).does(Creates)
	RefGet      = prim("ref.get", alpha, RefOf(alpha)).does(Reads)
	RefSet      = prim("ref.set", Unit, RefOf(alpha), alpha).does(Writes)
	ArrayNew    = prim("array.new", ArrayOf(alpha), Int, alpha).does(Creates).raises(ExnSize)
	ArrayEmpty  = prim("array.empty", ArrayOf(alpha)).does(Creates).over(alpha)
	ArrayLength = prim("array.length", Int, ArrayOf(alpha))
	ArrayGet    = prim("array.get", alpha, ArrayOf(alpha), Int).does(Reads).raises(ExnSubscript)
	ArraySet    = prim("array.set", Unit, ArrayOf(alpha), Int, alpha).does(Writes).raises(ExnSubscript)
)

// Exceptions. ExnTag(name) makes a tag unlike any other. ExnPayload(tag, e) is
// defined only where ExnIs(tag, e) holds.
var (
	ExnTag     = prim("exn.tag", TagOf(alpha), String).does(Creates).over(alpha)
	ExnMake    = prim("exn.make", Exn, TagOf(alpha), alpha)
	ExnIs      = prim("exn.is", Bool, TagOf(alpha), Exn)
	ExnPayload = prim("exn.payload", alpha, TagOf(alpha), Exn).does(Guarded)
	ExnName    = prim("exn.name", String, Exn)
)

// Output, to the program's standard output and standard error.
var (
	PrintOut = prim("io.print", Unit, String).does(Writes)
	PrintErr = prim("io.eprint", Unit, String).does(Writes)
)

// ContextEmpty is the context that is all hole, and ContextApply uses a context
// up by filling its hole; see [Extend]. ContextRoot is the outermost cell of a
// context that is not empty. It is for one that a continuation has brought back
// after its use, and only the cells down to its hole may be read.
var (
	ContextEmpty = prim("ctx.empty", ContextOf(alpha, alpha)).over(alpha)
	ContextApply = prim("ctx.apply", alpha, ContextOf(alpha, beta), beta).does(Writes).over(alpha, beta)
	ContextRoot  = prim("ctx.root", alpha, ContextOf(alpha, beta)).does(Reads|Guarded).over(alpha, beta)
)

var prims = []*Prim{
	ExnOverflow, ExnDiv, ExnDomain, ExnSubscript, ExnSize, Eq, Ne,
	IntAdd, IntSub, IntMul, IntNeg, IntDiv, IntMod, IntQuot, IntRem, IntAddWrap, IntSubWrap, IntMulWrap,
	IntLt, IntLe, IntGt, IntGe, IntShow, IntToWord, IntToFloat,
	WordAdd, WordSub, WordMul, WordDiv, WordMod, WordAnd, WordOr, WordXor, WordShl, WordShr, WordSar,
	WordLt, WordLe, WordToInt,
	FloatAdd, FloatSub, FloatMul, FloatDiv, FloatNeg, FloatAbs, FloatSqrt, FloatSin, FloatCos, FloatExp, FloatLog,
	FloatAtan2, FloatPow, FloatFloor, FloatCeil, FloatRound, FloatLt, FloatLe, FloatToInt, FloatFormat,
	StringConcat, StringLength, StringGet, StringSlice, StringOfByte, StringOfBytes, StringJoin, StringLt, StringLe,
	RefNew, RefLocal, RefGet, RefSet, ArrayNew, ArrayEmpty, ArrayLength, ArrayGet, ArraySet,
	ExnTag, ExnMake, ExnIs, ExnPayload, ExnName, PrintOut, PrintErr,
	DynOf, DynIs, DynAs, DynFits, DynTo,
	ContextEmpty, ContextApply, ContextRoot,
	RegionHeap, RegionReset, RegionOnly, RegionLevel, RegionRewind, RegionMark, RegionCollect, RegionSettle,
	RefcountRetain, RefcountRelease, RefcountFree,
}

var primsByName = func() map[string]*Prim {
	m := map[string]*Prim{}
	for _, p := range prims {
		m[p.Name] = p
	}
	return m
}()

var alpha, beta = &TypeVar{Name: "a"}, &TypeVar{Name: "b"}

// prim describes a primitive, which is generic in alpha if a parameter is.
func prim(name string, result Type, params ...Type) *Prim {
	p := &Prim{Name: name, Params: params, Result: result, form: builtInPrim}
	if findTypeArg(alpha, params, params) != nil {
		p.TypeParams = []*TypeVar{alpha}
	}
	return p
}

func (p *Prim) over(params ...*TypeVar) *Prim { p.TypeParams = params; return p }
func (p *Prim) does(e Effects) *Prim          { p.Effects = e; return p }
func (p *Prim) raises(tags ...*Prim) *Prim    { p.Raises = tags; return p }
func (p *Prim) unit(c Const) *Prim            { p.Unit = c; return p }
func (p *Prim) distributes(qs ...*Prim) *Prim { p.Distributes = qs; return p }
func (p *Prim) obeys(l Laws) *Prim            { p.Laws = l; return p }
