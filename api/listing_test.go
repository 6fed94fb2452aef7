package api_test

import (
	"flag"
	"fmt"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/outfile"
)

var update = flag.Bool("update", false, "write what no release has yet to next.txt")

// TestListing fails if a line of a release's listing no longer holds, or if the API
// has something that is in no listing.
func TestListing(t *testing.T) {
	now := commandLines(t)
	for _, p := range publicPackages(t) {
		for n := range exported(p) {
			for _, line := range describe(n) {
				now = append(now, "pkg "+strings.TrimPrefix(p.PkgPath, module)+", "+line)
			}
		}
	}
	slices.Sort(now)

	released := readLines(t, "v*.txt")
	for _, line := range without(released, now) {
		t.Errorf("released, and now gone or changed: %s", line)
	}
	added, next := without(now, released), readLines(t, "next.txt")
	if *update {
		text := ""
		for _, line := range added {
			text += line + "\n"
		}
		if err := outfile.Write("next.txt", []byte(text)); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, line := range without(added, next) {
		t.Errorf("in no listing (go test ./api -update adds it to next.txt): %s", line)
	}
	for _, line := range without(next, added) {
		t.Errorf("in next.txt, but not new in the API: %s", line)
	}
}

// readLines returns the sorted lines of the files that glob matches.
func readLines(t *testing.T, glob string) (lines []string) {
	paths, err := filepath.Glob(glob)
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		lines = append(lines, strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })...)
	}
	slices.Sort(lines)
	return lines
}

func without(lines, sorted []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool {
		_, found := slices.BinarySearch(sorted, line)
		return found
	})
}

// describe returns a line for each fact about n that a program may depend on. A change
// that can break no program only adds lines.
func describe(n name) []string {
	show := func(t types.Type) string {
		return types.TypeString(t, func(p *types.Package) string {
			if p == n.Pkg() {
				return ""
			}
			return p.Name()
		})
	}
	switch o := n.Object.(type) {
	case *types.Const:
		declared := "const " + o.Name() + " " + show(o.Type())
		if _, enumerated := o.Type().(*types.Named); enumerated {
			declared += " = " + o.Val().ExactString()
		}
		return []string{declared}
	case *types.Var:
		switch {
		case o.Embedded():
			return []string{fmt.Sprintf("type %s struct, embedded %s", n.owner.Name(), show(o.Type()))}
		case o.IsField():
			return []string{fmt.Sprintf("type %s struct, %s %s", n.owner.Name(), o.Name(), show(unnamed(o.Type())))}
		}
		return []string{"var " + o.Name() + " " + show(o.Type())}
	case *types.Func:
		signature := o.Name() + typeParams(o.Signature().TypeParams(), show) + strings.TrimPrefix(show(unnamed(o.Type())), "func")
		switch {
		case n.owner == nil:
			return []string{"func " + signature}
		case types.IsInterface(n.owner.Type()):
			return []string{fmt.Sprintf("type %s interface, %s", n.owner.Name(), signature)}
		}
		return []string{fmt.Sprintf("method (%s) %s", show(o.Signature().Recv().Type()), signature)}
	}
	return describeType(n.Object.(*types.TypeName), show)
}

func describeType(o *types.TypeName, show func(types.Type) string) []string {
	if o.IsAlias() {
		return []string{"type " + o.Name() + " = " + show(types.Unalias(o.Type()))}
	}
	head := "type " + o.Name() + typeParams(o.Type().(*types.Named).TypeParams(), show)
	switch t := o.Type().Underlying().(type) {
	case *types.Struct:
		if types.Comparable(t) {
			return []string{head + " struct", head + " struct, comparable"}
		}
		return []string{head + " struct"}
	case *types.Interface:
		// One that users can implement must never get another method.
		var methods []string
		for m := range t.Methods() {
			if !m.Exported() {
				return []string{head + " interface, sealed"}
			}
			methods = append(methods, m.Name())
		}
		return []string{head + " interface { " + strings.Join(methods, ", ") + " }"}
	default:
		return []string{head + " " + show(t)}
	}
}

func typeParams(list *types.TypeParamList, show func(types.Type) string) string {
	var params []string
	for p := range list.TypeParams() {
		params = append(params, p.Obj().Name()+" "+show(p.Constraint()))
	}
	if params == nil {
		return ""
	}
	return "[" + strings.Join(params, ", ") + "]"
}

// unnamed drops the names of parameters and results from a function type.
func unnamed(t types.Type) types.Type {
	signature, ok := t.(*types.Signature)
	if !ok {
		return t
	}
	strip := func(tuple *types.Tuple) *types.Tuple {
		var vars []*types.Var
		for v := range tuple.Variables() {
			vars = append(vars, types.NewParam(0, nil, "", unnamed(v.Type())))
		}
		return types.NewTuple(vars...)
	}
	return types.NewSignatureType(nil, nil, nil, strip(signature.Params()), strip(signature.Results()), signature.Variadic())
}
