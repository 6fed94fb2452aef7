package main

import (
	"fmt"
	"strconv"
)

type parser[T any] func(s string, i int) (x T, next int, ok bool)

func unit[T any](x T) parser[T] {
	return func(_ string, i int) (T, int, bool) { return x, i, true }
}

func bind[T, U any](p parser[T], f func(T) parser[U]) parser[U] {
	return func(s string, i int) (y U, next int, ok bool) {
		if x, j, ok := p(s, i); ok {
			return f(x)(s, j)
		}
		return y, i, false
	}
}

func or[T any](p, q parser[T]) parser[T] {
	return func(s string, i int) (T, int, bool) {
		if x, j, ok := p(s, i); ok {
			return x, j, true
		}
		return q(s, i)
	}
}

func satisfy(ok func(byte) bool) parser[byte] {
	return func(s string, i int) (byte, int, bool) {
		if i < len(s) && ok(s[i]) {
			return s[i], i + 1, true
		}
		return 0, i, false
	}
}

type list[T any] struct {
	head T
	tail *list[T]
}

func many[T any](p parser[T]) parser[*list[T]] { return or(some(p), unit[*list[T]](nil)) }

func some[T any](p parser[T]) parser[*list[T]] {
	return bind(p, func(x T) parser[*list[T]] {
		return bind(many(p), func(xs *list[T]) parser[*list[T]] { return unit(&list[T]{x, xs}) })
	})
}

var spaces = many(satisfy(func(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }))

func token[T any](p parser[T]) parser[T] {
	return bind(p, func(x T) parser[T] {
		return bind(spaces, func(*list[byte]) parser[T] { return unit(x) })
	})
}

func symbol(c byte) parser[byte] { return token(satisfy(func(d byte) bool { return d == c })) }

type binary func(x, y int) int

func chain(operand parser[int], operator parser[binary]) parser[int] {
	var rest func(int) parser[int]
	rest = func(x int) parser[int] {
		return or(bind(operator, func(f binary) parser[int] {
			return bind(operand, func(y int) parser[int] { return rest(f(x, y)) })
		}), unit(x))
	}
	return bind(operand, rest)
}

const prime = 10007

func operator(c byte, f binary) parser[binary] {
	return bind(symbol(c), func(byte) parser[binary] {
		return unit[binary](func(x, y int) int { return (f(x, y) + prime) % prime })
	})
}

var number = bind(token(some(satisfy(func(c byte) bool { return '0' <= c && c <= '9' }))), func(digits *list[byte]) parser[int] {
	n := 0
	for ; digits != nil; digits = digits.tail {
		n = 10*n + int(digits.head-'0')
	}
	return unit(n)
})

func sum(s string, i int) (int, int, bool) {
	plus, minus := operator('+', func(x, y int) int { return x + y }), operator('-', func(x, y int) int { return x - y })
	return chain(product, or(plus, minus))(s, i)
}

func product(s string, i int) (int, int, bool) {
	return chain(atom, operator('*', func(x, y int) int { return x * y }))(s, i)
}

func atom(s string, i int) (int, int, bool) {
	return or(number, bind(symbol('('), func(byte) parser[int] {
		return bind(sum, func(x int) parser[int] {
			return bind(symbol(')'), func(byte) parser[int] { return unit(x) })
		})
	}))(s, i)
}

func text(depth, seed int) string {
	if depth == 0 {
		return strconv.Itoa(seed % 1000)
	}
	part := func(k int) string { return text(depth-1, (seed*75+k)%65537) }
	return "(" + part(1) + " + " + part(2) + ") * " + part(3) + " - " + part(4)
}

func evaluate(s string) int {
	n, _, ok := sum(s, 0)
	if !ok {
		panic("no parse")
	}
	return n
}

func main() {
	var texts [8]string
	for i := range texts {
		texts[i] = text(5, i)
	}
	for b := range 10 {
		total := 0
		for i := range 250 {
			total += evaluate(texts[(b+i)%8])
		}
		fmt.Println(total)
	}
}
