package ir_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
)

func parse(t testing.TB, src string) *ir.Program {
	t.Helper()
	p, err := ir.Parse(nil, "t.til", []byte(src))
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, src)
	}
	return p
}

func roundTrip(t *testing.T, p *ir.Program) {
	t.Helper()
	text := ir.Print(p)
	q := parse(t, text)
	if !ir.Equal(p, q) {
		t.Fatalf("parsing gives another program:\n%s\nagainst\n%s", text, ir.Print(q))
	}
}

func TestEveryConstructPrintsAsWritten(t *testing.T) {
	src := irtest.ReadFile(t, "testdata/constructs.til")
	p := parse(t, src)
	if err := ir.Check(p); err != nil {
		t.Fatal(err)
	}
	if got := ir.Print(p); got != src {
		t.Errorf("Print gives\n%s", got)
	}
	copied := p.WithBody(ir.Subst{}.Apply(p.Body()))
	if !ir.Equal(p, copied) {
		t.Errorf("a copy differs:\n%s", ir.Print(copied))
	}
	if err := ir.Check(p.WithBindings(append(copied.Bindings, p.Bindings...))); err != nil {
		t.Errorf("a copy cannot stand beside the original: %v", err)
	}
}

func TestManualExamples(t *testing.T) {
	blocks := regexp.MustCompile("(?s)```til\n(.*?)```").FindAllStringSubmatch(irtest.ReadFile(t, "../docs/ir.md")+irtest.ReadFile(t, "../docs/interop.md"), -1)
	if len(blocks) == 0 {
		t.Fatal("no examples")
	}
	for _, block := range blocks {
		p := parse(t, block[1])
		if err := ir.CheckUntyped(p); err != nil {
			t.Error(err)
		}
		roundTrip(t, p)
	}
}

func TestAwkwardNamesRoundTrip(t *testing.T) {
	data := ir.NewData("int")
	con := data.AddCon("true", ir.Int)
	var bindings []ir.Binding
	sum := ir.Expr(ir.IntLit(-1))
	for _, name := range []string{"", "_", "x", "x", "x_2", "x", "end", "int", "eq", "true", "::", "a`b", "a\nb", "\xff", "é", "1", "x'"} {
		v := ir.NewVar(name, ir.Int)
		bindings = append(bindings, ir.Bind(v, sum))
		sum = ir.IntSub.Of(ir.Use(v), sum)
	}
	bindings = append(bindings, ir.Do(con.Of(sum)), ir.Do(ir.IntShow.Of(sum)), ir.Do(ir.BoolLit(true)))
	for _, scope := range [][]ir.Binding{bindings, {ir.Do(ir.Let(bindings, sum))}} {
		roundTrip(t, &ir.Program{Types: []*ir.TypeDecl{data}, Bindings: scope})
	}
}

func TestDeclaredPrimitiveHidesBuiltIn(t *testing.T) {
	p := parse(t, "prim int.neg(string): int do int.neg(\"a\") do @builtin int.neg(1)")
	if err := ir.Check(p); err != nil {
		t.Fatal(err)
	}
	for i, want := range []*ir.Prim{p.Prims[0], ir.IntNeg} {
		if p.Bindings[i].(*ir.Val).Value.(*ir.Op).Prim != want {
			t.Errorf("use %d is of the other int.neg", i)
		}
	}
	roundTrip(t, p)
	if ir.Equal(parse(t, "prim int.neg(int): int do int.neg(1)"), parse(t, "prim int.neg(int): int do @builtin int.neg(1)")) {
		t.Error("Equal takes a declared primitive for the built-in one")
	}
}

func TestEqual(t *testing.T) {
	for _, c := range []struct {
		a, b  string
		equal bool
	}{
		{"do fn(x, y) => x", "do fn(a, b) => a", true},
		{"do fn(x, y) => x", "do fn(x, y) => y", false},
		{"type t = A | B do A", "type u = B | A do B", true},
		{"type t = A | B do A", "type t = A | B do B", false},
		{"do 0.0", "do -0.0", false},
		{"do nan", "do nan", true},
		{"fun f['a, 'b](x: 'a) = x", "fun g['b, 'a](x: 'b) = x", true},
		{"fun f['a, 'b](x: 'a) = x", "fun f['a, 'b](x: 'b) = x", false},
		{"do 1 - 2 - 3", "do 1 - (2 - 3)", false},
		{"fun f() = word.and(g(), 0w1) and g() = 0w1", "fun g() = word.and(f(), 0w1) and f() = 0w1", true},
		{"do {a = 1}", "do {b = 1}", false},
	} {
		if got := ir.Equal(parse(t, c.a), parse(t, c.b)); got != c.equal {
			t.Errorf("Equal(%q, %q) = %v", c.a, c.b, got)
		}
	}
}

var syntaxErrors = map[string]string{
	"val x = ":                              `1:9: expected an expression, found end of file`,
	"val x = y":                             `1:9: undefined: y`,
	"do int.shew(1)":                        `1:4: undefined: int.shew`,
	"do 1\ndo \"abc":                        `2:4: string is not closed`,
	"do 9223372036854775808":                `1:4: 9223372036854775808 is out of range`,
	"do 12ab":                               `1:4: malformed number 12ab`,
	"do (1 2)":                              `1:7: expected "," or ")", found "2"`,
	"val x: tree = 1":                       `1:8: undefined type tree`,
	"fun f(x: 'a) = x":                      `1:10: undefined type variable 'a`,
	"fun f() = 1 and f() = 2":               `1:17: f is defined twice`,
	"fun f(x, x) = 1":                       `1:10: x is bound twice`,
	"type t = A type u = A":                 `1:21: constructor A is declared twice`,
	"do jump k()":                           `1:9: undefined join point k`,
	"do match 1 with | A => 1 end":          `1:19: undefined constructor A`,
	"type t = A(t) do extend 1 with A(1)":   `1:18: extend needs exactly one field`,
	"do # 1":                                `1:4: unexpected character '#'`,
	"do \"\xe9\"":                           `1:5: invalid UTF-8`,
	"d\x00o\x00":                            `1:1: the file is binary, or UTF-16`,
	"@version(2) # ?":                       `1:10: the file is in version 2 of the text form`,
	"do 1 @version(1)":                      `1:6: expected "type"`,
	"prim gcd(int): int do @builtin gcd(1)": `1:32: undefined: gcd`,
	"do int.'neg(1)":                        `1:8: expected a name`,
	"fun f() = @'tail f()":                  `1:11: expected an expression`,
	"fun":                                   `1:4: expected a name`,
}

func TestSyntaxErrors(t *testing.T) {
	for src, want := range syntaxErrors {
		_, err := ir.Parse(nil, "t.til", []byte(src))
		if _, ok := errors.AsType[*ir.Error](err); !ok || !strings.HasPrefix(err.Error(), "t.til:"+want) {
			t.Errorf("%q: got %v, want %s", src, err, want)
		}
	}
	if _, err := ir.Parse(nil, "t.til", []byte("do "+strings.Repeat("(", 3*ir.MaxDepth))); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("deep nesting: got %v", err)
	}
}

func TestEncodings(t *testing.T) {
	const src = "// é\ndo io.print(\"ü\")\ndo 1"
	little, big := "\xff\xfe", "\xfe\xff"
	for _, u := range utf16.Encode([]rune(src)) {
		little += string([]byte{byte(u), byte(u >> 8)})
		big += string([]byte{byte(u >> 8), byte(u)})
	}
	for _, variant := range []string{"\ufeff" + src, strings.ReplaceAll(src, "\n", "\r\n"), strings.ReplaceAll(src, "\n", "\r"), little, big} {
		if !ir.Equal(parse(t, src), parse(t, variant)) {
			t.Errorf("%q reads differently", variant)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(irtest.ReadFile(f, "testdata/constructs.til"))
	f.Add(irtest.ReadFile(f, "testdata/foreign.til"))
	for src := range syntaxErrors {
		f.Add(src)
	}
	f.Fuzz(func(t *testing.T, src string) {
		p, err := ir.Parse(nil, "t.til", []byte(src))
		if err != nil || ir.CheckUntyped(p) != nil {
			return
		}
		roundTrip(t, p)
		if ir.Check(p) == nil && !ir.IsTyped(p) {
			t.Error("Check accepts a program that is not typed")
		}
	})
}
