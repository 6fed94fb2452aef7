package ir

import (
	"math"
	"strconv"
	"strings"
)

// A Const is an int, word, float or string. Two are == if they have the same
// type and the same bits. The zero Const is invalid.
type Const struct {
	kind Kind
	bits uint64
	text string
}

// IntConst returns n as a Const.
func IntConst(n int64) Const { return Const{kind: IntKind, bits: uint64(n)} }

// WordConst returns w as a Const.
func WordConst(w uint64) Const { return Const{kind: WordKind, bits: w} }

// FloatConst returns f as a Const. All NaNs are one Const.
func FloatConst(f float64) Const {
	if math.IsNaN(f) {
		f = math.NaN()
	}
	return Const{kind: FloatKind, bits: math.Float64bits(f)}
}

// StringConst returns s as a Const.
func StringConst(s string) Const { return Const{kind: StringKind, text: s} }

// Int returns the value of an int.
func (c Const) Int() int64 { return int64(c.bits) }

// Word returns the value of a word.
func (c Const) Word() uint64 { return c.bits }

// Float returns the value of a float.
func (c Const) Float() float64 { return math.Float64frombits(c.bits) }

// Text returns the value of a string.
func (c Const) Text() string { return c.text }

// Type returns the type of c, or nil for the zero Const.
func (c Const) Type() Type {
	switch c.kind {
	case IntKind:
		return Int
	case WordKind:
		return Word
	case FloatKind:
		return Float
	case StringKind:
		return String
	}
	return nil
}

// String returns c as it is written in the text form.
func (c Const) String() string {
	switch c.kind {
	case IntKind:
		return strconv.FormatInt(c.Int(), 10)
	case WordKind:
		return "0w" + strconv.FormatUint(c.bits, 10)
	case FloatKind:
		return formatFloat(c.Float())
	case StringKind:
		return strconv.Quote(c.text)
	}
	return "<invalid>"
}

func formatFloat(f float64) string {
	switch {
	case math.IsNaN(f):
		return "nan"
	case math.IsInf(f, 1):
		return "inf"
	case math.IsInf(f, -1):
		return "-inf"
	}
	s := strconv.FormatFloat(f, 'g', -1, 64)
	if !strings.ContainsAny(s, ".e") {
		s += ".0"
	}
	return s
}
