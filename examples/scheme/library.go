package main

import (
	_ "embed"
	"fmt"
	"go/token"
	"regexp"
	"slices"
	"strings"
)

//go:embed library.scm
var librarySource []byte

// A library finds the built-in procedures: the primitives of the runtime, and those
// written in Scheme. A name that ends in a slash and a number is for the calls that have
// so many arguments.
type library struct {
	fset        *token.FileSet
	runtime     *runtime
	definitions map[string]*datum
	variables   map[string]*variable
	used        *block // binds the definitions that the program needs
}

// spreader is the one definition that depends on the program; see spreaderSource.
const spreader = "%spread"

func newLibrary(fset *token.FileSet, rt *runtime) *library {
	lib := &library{fset, rt, map[string]*datum{spreader: {}}, map[string]*variable{}, &block{}}
	for _, d := range read(fset, "library.scm", librarySource) {
		lib.definitions[d.items[1].items[0].text] = d
	}
	return lib
}

// selectorName matches the compositions of car and cdr.
var selectorName = regexp.MustCompile(`^c[ad]{2,4}r$`)

var unsupported = strings.Fields(`define-syntax let-syntax letrec-syntax syntax-rules define-record-type define-values
	let-values let*-values values call-with-values dynamic-wind case-lambda parameterize guard delay force string-set! read`)

func (x *expander) mustKnow(name *datum) {
	switch text := name.text; {
	case usages[text] != "":
		failf(name.pos, "%s is syntax, and has no value", text)
	case slices.Contains(unsupported, text):
		failf(name.pos, "%s is not supported", text)
	case x.definitions[text] == nil && x.runtime.primitives[text] == nil && !selectorName.MatchString(text),
		text[0] == '%' && x.used.current == nil:
		failf(name.pos, "undefined: %s", text)
	}
}

// variable returns the variable of a definition, which from now on is needed.
func (lib *library) variable(name string) *variable {
	if lib.variables[name] == nil {
		lib.variables[name] = lib.used.add(&datum{pos: lib.definitions[name].pos, text: name}, nil)
		lib.variables[name].library = true
	}
	return lib.variables[name]
}

func (x *expander) expandUsed() {
	const widestBuiltin = 3
	widest := max(x.maxArity, widestBuiltin)
	for i := 0; i < len(x.used.bindings); i++ {
		b := x.used.bindings[i]
		d := x.definitions[b.variable.name]
		if b.variable.name == spreader {
			d = read(x.fset, "apply.scm", spreaderSource(widest))[0]
		}
		_, value := x.definition(d, nil)
		x.used.current = b
		b.value = value()
	}
	x.used.current = nil
}

// spreaderSource defines the call of f on the elements of a list. Past the widest
// procedure of the program, only one with a rest parameter can take them.
func spreaderSource(widest int) []byte {
	src, args := "(define ("+spreader+" f all) (let ((l all)) ", ""
	for i := range widest + 1 {
		src += fmt.Sprintf("(if (null? l) (f%s) (let ((x%d (car l)) (l (cdr l))) ", args, i)
		args += fmt.Sprintf(" x%d", i)
	}
	return []byte(src + "(%call-with-list f (list-copy all))" + strings.Repeat("))", widest+2))
}

// builtinValue expands a use of a built-in procedure other than a call.
func (x *expander) builtinValue(name *datum) expr {
	x.mustKnow(name)
	n := node{name.pos}
	if x.definitions[name.text] != nil {
		return n.use(x.variable(name.text))
	}
	l, args := &lambda{node: n, builtin: name.text}, make([]expr, x.arity(name.text))
	for i := range args {
		l.params = append(l.params, &variable{name: "x", pos: n.pos})
		args[i] = n.use(l.params[i])
	}
	l.body = x.builtinCall(n, name.text, args)
	return l
}

// arity returns the number of arguments of a primitive or a selector, or else -1.
func (lib *library) arity(name string) int {
	if p := lib.runtime.primitives[name]; p != nil {
		return len(p.Params)
	}
	if selectorName.MatchString(name) {
		return 1
	}
	return -1
}

func (x *expander) builtinCall(n node, name string, args []expr) expr {
	if exact := fmt.Sprint(name, "/", len(args)); x.definitions[exact] != nil || x.runtime.primitives[exact] != nil {
		name = exact
	}
	switch last := len(args) - 1; {
	case name == "list":
		return n.list(args, n.simple(listDatum))
	case len(args) > 2 && slices.Contains([]string{"+", "-", "*", "/", "min", "max", "string-append"}, name):
		e := args[0]
		for _, arg := range args[1:] {
			e = x.builtinCall(n, name, []expr{e, arg})
		}
		return e
	case len(args) > 2 && name == "append":
		e := args[last]
		for _, arg := range slices.Backward(args[:last]) {
			e = x.builtinCall(n, name, []expr{arg, e})
		}
		return e
	case len(args) != x.arity(name):
		// The call of a primitive with the wrong arguments fails if it is reached.
		return &call{n, x.builtinValue(&datum{pos: n.pos, text: name}), args}
	case selectorName.MatchString(name):
		e := args[0]
		for _, step := range slices.Backward([]byte(name[1 : len(name)-1])) {
			e = &primitive{n, "c" + string(step) + "r", []expr{e}}
		}
		return e
	case name == "eq?" || name == "eqv?":
		// The test goes by the kind of the first operand, so a constant does best there.
		if _, isConstant := args[1].(*constant); isConstant {
			args = []expr{args[1], args[0]}
		}
	}
	return &primitive{n, name, args}
}
