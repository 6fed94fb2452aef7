package support

import (
	"errors"
	"fmt"
	"math"
	"testing"
)

func narrow[I anyInteger, F anyFloat](x F) I { return I(x) }

func TestConvertSlice(t *testing.T) {
	if got := convertSlice([]float32{1.5, 2}, narrow[rune, float32]); fmt.Sprint(got) != "[1 2]" {
		t.Errorf("got %v", got)
	}
	if a, b := convertSlice(nil, narrow[int, float64]), convertSlice(nil, narrow[int, float64]); sameArray(a, b) {
		t.Error("two empty arrays are one")
	}
}

func TestErrorsAndExceptions(t *testing.T) {
	err := guard(func() { panic(&tagDiv.plain) })
	if guard(func() {}) != nil || exceptionOf(fmt.Errorf("wrapped: %w", err)).tag != tagDiv {
		t.Errorf("the exception in %v is lost", err)
	}
	if got := exceptionOf(notExported("F")).tag.name + exceptionOf(nil).tag.name; got != "the top-level code has not exported F<nil>" {
		t.Errorf("got %q", got)
	}
	for text, want := range map[string]*exceptionTag{"Size": tagSize, "other": tagDiv} {
		if got := exceptionNamed(errors.New(text), tagDiv, tagSize).tag; got != want {
			t.Errorf("%s raises %s", text, got.name)
		}
	}
}

func TestOnlyRun(t *testing.T) {
	var r onlyRun
	runs := 0
	body := func() error { runs++; return errors.ErrUnsupported }
	if first, second := r.do(body), r.do(body); runs != 1 || first == nil || second != first {
		t.Errorf("%d runs, which give %v and %v", runs, first, second)
	}
}

func TestConstructed(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("a nil cell passes")
		}
	}()
	constructed[int](nil, "T")
}

func TestQuotientOverflows(t *testing.T) {
	if !quotientOverflows(math.MinInt64, -1) || quotientOverflows(-1, -1) || quotientOverflows(math.MinInt64, 1) {
		t.Error("only the least int over -1 overflows")
	}
}
