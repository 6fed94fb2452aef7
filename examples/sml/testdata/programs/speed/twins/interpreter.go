package main

import "fmt"

// A value is an int, a bool, a *both or a *closure. A term that is stuck panics.
type value any

type both struct{ a, b value }

type closure struct {
	param string
	body  term
	scope *env
}

type env struct {
	name  string
	value value
	rest  *env
}

type term interface{ eval(*env) value }

type (
	lit      int
	variable string
	prim     struct {
		op   byte
		a, b term
	}
	cond struct{ test, yes, no term }
	fn   struct {
		param string
		body  term
	}
	app struct{ f, arg term }
	rec struct {
		name, param string
		body, rest  term
	}
	pair  struct{ a, b term }
	split struct {
		pair term
		x, y string
		body term
	}
)

func (t lit) eval(*env) value { return int(t) }

func (t variable) eval(e *env) value {
	for ; e != nil; e = e.rest {
		if e.name == string(t) {
			return e.value
		}
	}
	panic("unbound " + t)
}

func (t *prim) eval(e *env) value {
	a, b := t.a.eval(e).(int), t.b.eval(e).(int)
	switch t.op {
	case '+':
		return a + b
	case '-':
		return a - b
	}
	return a < b
}

func (t *cond) eval(e *env) value {
	if t.test.eval(e).(bool) {
		return t.yes.eval(e)
	}
	return t.no.eval(e)
}

func (t *fn) eval(e *env) value { return &closure{t.param, t.body, e} }

func (t *app) eval(e *env) value {
	f := t.f.eval(e).(*closure)
	return f.body.eval(&env{f.param, t.arg.eval(e), f.scope})
}

func (t *rec) eval(e *env) value {
	e = &env{name: t.name, rest: e}
	e.value = &closure{t.param, t.body, e}
	return t.rest.eval(e)
}

func (t *pair) eval(e *env) value { return &both{t.a.eval(e), t.b.eval(e)} }

func (t *split) eval(e *env) value {
	p := t.pair.eval(e).(*both)
	return t.body.eval(&env{t.y, p.b, &env{t.x, p.a, e}})
}

func call(f variable, args ...term) term {
	var t term = f
	for _, arg := range args {
		t = &app{t, arg}
	}
	return t
}

func minus(x variable, n lit) term { return &prim{'-', x, n} }
func below(x variable, n lit) term { return &prim{'<', x, n} }

func fib(k lit) term {
	const n variable = "n"
	body := &cond{below(n, 2), n, &prim{'+', call("fib", minus(n, 1)), call("fib", minus(n, 2))}}
	return &rec{"fib", "n", body, call("fib", k)}
}

func tak(k lit) term {
	const x, y, z variable = "x", "y", "z"
	turn := func(x, y, z variable) term { return call("tak", minus(x, 1), y, z) }
	again := call("tak", turn(x, y, z), turn(y, z, x), turn(z, x, y))
	return &rec{"tak", "x", &fn{"y", &fn{"z", &cond{&prim{'<', y, x}, again, z}}}, call("tak", 3*k, 2*k, k)}
}

func sumTo(k lit) term {
	const n, list, head, tail variable = "n", "list", "head", "tail"
	upto := &cond{below(n, 1), lit(0), &pair{n, call("upto", minus(n, 1))}}
	sum := &cond{below(n, 1), lit(0), &split{list, "head", "tail", &prim{'+', head, call("sum", minus(n, 1), tail)}}}
	return &rec{"upto", "n", upto, &rec{"sum", "n", &fn{"list", sum}, call("sum", k, call("upto", k))}}
}

func run(t term) int { return t.eval(nil).(int) }

func round(i int) int { return run(fib(lit(20+i%2))) + run(tak(5)) + run(sumTo(lit(2000+i))) }

func main() {
	for b := range 10 {
		total := 0
		for i := range 20 {
			total += round(b + i)
		}
		fmt.Println(total)
	}
}
