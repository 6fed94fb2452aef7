package main

import "fmt"

type expr interface{ isExpr() }

type (
	num      int
	variable struct{ name string }
	sum      struct{ a, b expr }
	product  struct{ a, b expr }
	power    struct {
		base expr
		n    int
	}
)

func (num) isExpr()       {}
func (*variable) isExpr() {}
func (*sum) isExpr()      {}
func (*product) isExpr()  {}
func (*power) isExpr()    {}

func equal(a, b expr) bool {
	switch a := a.(type) {
	case *variable:
		b, ok := b.(*variable)
		return ok && a.name == b.name
	case *sum:
		b, ok := b.(*sum)
		return ok && equal(a.a, b.a) && equal(a.b, b.b)
	case *product:
		b, ok := b.(*product)
		return ok && equal(a.a, b.a) && equal(a.b, b.b)
	case *power:
		b, ok := b.(*power)
		return ok && equal(a.base, b.base) && a.n == b.n
	}
	return a == b
}

func add(a, b expr) expr {
	m, aIsNum := a.(num)
	n, bIsNum := b.(num)
	switch {
	case aIsNum && bIsNum:
		return m + n
	case aIsNum && m == 0:
		return b
	case bIsNum && n == 0:
		return a
	case bIsNum:
		return add(b, a)
	}
	if s, ok := a.(*sum); ok {
		return add(s.a, add(s.b, b))
	}
	return &sum{a, b}
}

func mul(a, b expr) expr {
	m, aIsNum := a.(num)
	n, bIsNum := b.(num)
	switch {
	case aIsNum && bIsNum:
		return m * n
	case aIsNum && m == 0:
		return a
	case aIsNum && m == 1:
		return b
	case bIsNum:
		return mul(b, a)
	}
	if p, ok := b.(*product); ok && aIsNum {
		if n, ok := p.a.(num); ok {
			return mul(m*n, p.b)
		}
	}
	if equal(a, b) {
		return &power{a, 2}
	}
	return &product{a, b}
}

func pow(e expr, n int) expr {
	switch n {
	case 0:
		return num(1)
	case 1:
		return e
	}
	return &power{e, n}
}

func derive(x string, e expr) expr {
	switch e := e.(type) {
	case *variable:
		if e.name == x {
			return num(1)
		}
	case *sum:
		return add(derive(x, e.a), derive(x, e.b))
	case *product:
		return add(mul(derive(x, e.a), e.b), mul(e.a, derive(x, e.b)))
	case *power:
		return mul(mul(num(e.n), pow(e.base, e.n-1)), derive(x, e.base))
	}
	return num(0)
}

const prime = 10007

type binding struct {
	name  string
	value int
}

func value(env []binding, e expr) int {
	switch e := e.(type) {
	case num:
		return int(e) % prime
	case *variable:
		for _, b := range env {
			if b.name == e.name {
				return b.value
			}
		}
	case *sum:
		return (value(env, e.a) + value(env, e.b)) % prime
	case *product:
		return value(env, e.a) * value(env, e.b) % prime
	case *power:
		v, result := value(env, e.base), 1
		for range e.n {
			result = v * result % prime
		}
		return result
	}
	panic("unbound variable")
}

func formula(k num) expr {
	x, y := &variable{"x"}, &variable{"y"}
	return &product{&power{&sum{&product{x, y}, k}, 4}, &product{&sum{&power{x, 3}, y}, &power{&sum{x, &product{y, y}}, 3}}}
}

func round(i int) int {
	e := formula(num(i%5 + 1))
	for _, x := range []string{"x", "y", "x", "y", "x", "y"} {
		e = derive(x, e)
	}
	return value([]binding{{"x", i % 100}, {"y", 7}}, e)
}

func main() {
	for b := range 10 {
		total := 0
		for i := range 500 {
			total += round(b + i)
		}
		fmt.Println(total)
	}
}
