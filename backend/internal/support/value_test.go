package support

import (
	"errors"
	"io"
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestArithmetic(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := rapid.Int64().Draw(t, "a"), rapid.Int64().Draw(t, "b")
		exact := new(big.Int).Mul(big.NewInt(a), big.NewInt(b))
		if product, overflowed := multiply(a, b); overflowed == exact.IsInt64() || product != a*b {
			t.Fatalf("multiply gives %d, %v", product, overflowed)
		}
		if b == 0 {
			return
		}
		q, m := floorDiv(a, b), floorMod(a, b)
		if q*b+m != a || b > 0 && (m < 0 || m >= b || m != positiveMod(a, b) || q != positiveDiv(a, b)) || b < 0 && (m > 0 || m <= b) {
			t.Fatalf("the quotient is %d and the remainder %d", q, m)
		}
	})
}

func TestChecks(t *testing.T) {
	empty := newArray(0, unit{})
	for name, holds := range map[string]bool{
		"least int":    !outsideInt(math.MinInt64) && outsideInt(math.Nextafter(math.MinInt64, math.Inf(-1))),
		"greatest int": outsideInt(1<<63) && !outsideInt(math.Nextafter(1<<63, 0)),
		"format":       !badFormat('g', -1) && badFormat('x', 1) && badFormat('e', 1001),
		"slice":        !badSlice("ab", 2, 2) && badSlice("ab", 2, 1) && badSlice("ab", -1, 1) && badSlice("ab", 0, 3),
		"byte":         byteString(-1) == "\xff",
		"bytes":        bytesString([]int64{-1, 256 + 65}) == "\xffA" && bytesString(nil) == "",
		"bits":         wordBits(math.MaxUint64) == -1 && boolBits(true) == 1 && boolBits(false) == 0,
		"array":        sameArray(empty, empty) && !sameArray(empty, newArray(0, unit{})) && newArray(3, 7)[2] == 7,
		"context":      context[int, int]{root: 1}.hole == nil,
	} {
		if !holds {
			t.Error(name)
		}
	}
}

func TestExceptions(t *testing.T) {
	e := catch(func() { panic(newException(newTag("Found"), 7)) })
	if payloadOf[int](e) != 7 || e.Error() != "uncaught exception Found" {
		t.Errorf("caught %v", e)
	}
	for _, tag := range []*exceptionTag{tagOverflow, tagDiv, tagDomain, tagSubscript, tagSize} {
		if tag.plain.tag != tag {
			t.Errorf("%s is not its own tag", tag.name)
		}
	}
	defer func() {
		if recover() != io.EOF {
			t.Error("catch kept a panic that is no exception")
		}
	}()
	catch(func() { panic(io.EOF) })
}

func TestFailedWriteIsReported(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	var text strings.Builder
	stdout, stderr := &output{w: w}, &output{w: &text}
	stdout.print("a")
	stderr.print("b")
	if err := outcome(nil, stdout, stderr); !errors.Is(err, io.ErrClosedPipe) || text.String() != "b" {
		t.Errorf("got %v and %q", err, text.String())
	}
}
