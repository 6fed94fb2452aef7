package support

import (
	"math"
	"math/bits"
	"strings"
)

// A unit has a size so that different refs to units are different pointers.
type unit struct{ _ byte }

// A context is a value with a hole in it. With no hole it is all hole.
type context[Root, Hole any] struct {
	root Root
	hole *Hole
}

// newArray leaves room for one element at least, which gives the array its identity.
func newArray[T any](n int64, x T) []T {
	a := make([]T, n, max(n, 1))
	for i := range a {
		a[i] = x
	}
	return a
}

func sameArray[T any](a, b []T) bool { return &a[:1][0] == &b[:1][0] }

// multiply returns the product, and whether it overflowed.
func multiply(a, b int64) (int64, bool) {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return int64(low), int64(high)-a>>63&b-b>>63&a != int64(low)>>63
}

func quotientOverflows(a, b int64) bool { return b == -1 && a == math.MinInt64 }

func floorDiv(a, b int64) int64 {
	if a%b != 0 && a^b < 0 {
		return a/b - 1
	}
	return a / b
}

func floorMod(a, b int64) int64 {
	m := a % b
	if m != 0 && m^b < 0 {
		m += b
	}
	return m
}

// positiveDiv and positiveMod are for a positive constant b. Go divides by one in fewer
// steps where it knows that the dividend is not negative.
func positiveDiv(a, b int64) int64 {
	if a >= 0 {
		return a / b
	}
	return ^(^a / b)
}

func positiveMod(a, b int64) int64 {
	if a >= 0 {
		return a % b
	}
	return b - 1 - ^a%b
}

func outsideInt(x float64) bool { return x < math.MinInt64 || x >= -math.MinInt64 }

func badFormat(verb, digits int64) bool {
	return verb != 'e' && verb != 'f' && verb != 'g' || digits < -1 || digits > 1000
}

func badSlice(s string, i, j int64) bool { return i < 0 || i > j || j > int64(len(s)) }

func byteString(b int64) string { return string([]byte{byte(b)}) }

func bytesString(bytes []int64) string {
	var s strings.Builder
	s.Grow(len(bytes))
	for _, b := range bytes {
		s.WriteByte(byte(b))
	}
	return s.String()
}

// wordBits takes constants that a conversion would refuse.
func wordBits(w uint64) int64 { return int64(w) }

func boolBits(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
