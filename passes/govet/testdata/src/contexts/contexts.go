package contexts

type list struct {
	head int
	tail *list
}

func mapped(f func(int) int, l *list) *list {
	if l == nil {
		return nil
	}
	return &list{f(l.head), mapped(f, l.tail)} // want `mapped is tail recursive modulo a constructor: a loop with a pointer to the hole`
}

func effectAfter(f func(int) int, l *list) *list {
	if l == nil {
		return nil
	}
	return &list{tail: effectAfter(f, l.tail), head: f(l.head)}
}

func filter(l *list) *list {
	if l == nil {
		return nil
	}
	if l.head < 0 {
		return filter(l.tail)
	}
	l.tail = filter(l.tail) // want `filter is tail recursive modulo a constructor`
	return l
}

func (l *list) length() int {
	if l == nil {
		return 0
	}
	return 1 + l.tail.length() // want `list.length is tail recursive modulo \+: a loop with an accumulator`
}

func factorial(n uint) uint {
	if n == 0 {
		return 1
	}
	return (factorial(n-1) * n) // want `modulo \*`
}

func reversed(xs []int) []int {
	if len(xs) == 0 {
		return nil
	}
	return append(reversed(xs[1:]), xs[0]) // want `modulo append`
}

func greatest(xs []int) int {
	if len(xs) == 1 {
		return xs[0]
	}
	return max(xs[0], greatest(xs[1:])) // want `modulo max`
}

func floats(xs []float64) float64 {
	if len(xs) == 0 {
		return 0
	}
	return xs[0] + floats(xs[1:])
}

func alternating(n int) int {
	if n == 0 {
		return 0
	}
	return n - alternating(n-1)
}

func fib(n int) int {
	if n < 2 {
		return n
	}
	return fib(n-1) + fib(n-2)
}

func deferred(n int) int {
	defer println()
	return 1 + deferred(n-1)
}

func inLiteral(n int) int {
	func() { inLiteral(0) }()
	return 1 + inLiteral(n-1)
}

func plain(n int) int { return plain(n - 1) }
