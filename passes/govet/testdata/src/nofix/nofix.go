package nofix

var (
	saved []*int
	funcs []func() int
	views [][]int
)

func captured(n int) int {
	funcs = append(funcs, func() int { return n })
	return captured(n - 1) // want `captured`
}

func addressed(n int) int {
	saved = append(saved, &n)
	return addressed(n - 1) // want `addressed`
}

func addressedResult(n int) (r int) {
	saved = append(saved, &r)
	return addressedResult(n - 1) // want `addressedResult`
}

func sliced(a [2]int) int {
	views = append(views, a[:])
	return sliced([2]int{a[1], a[0]}) // want `sliced`
}

type cell struct{ n int }

func (c *cell) keep() { saved = append(saved, &c.n) }

func (c cell) implicit() int {
	c.keep()
	return cell{c.n + 1}.implicit() // want `implicit`
}

type outer struct{ *cell }

var shared outer

func (c *cell) promoted() int { return shared.promoted() } // want `promoted`

func (c *cell) expression(n int) int { return (*cell).expression(c, n) } // want `expression`

func shadowed(n int) int {
	if n := n - 1; n > 0 {
		return shadowed(n) // want `shadowed`
	}
	return n
}

func shadowedType(xs ...cell) int {
	cell := xs[0]
	return shadowedType(cell, cell) // want `shadowedType`
}

func shadowedZero(cell int) (c cell) {
	c.n++
	return shadowedZero(cell - 1) // want `shadowedZero`
}

func two() (int, int) { return 1, 2 }

func spreadVariadic(xs ...int) int { return spreadVariadic(two()) } // want `spreadVariadic`

func (c *cell) spreadMethod(a, b int) int { return new(cell).spreadMethod(two()) } // want `spreadMethod`

func effect() int { println(); return 0 }

func blank(_ int) int { return blank(effect()) } // want `blank`

func recovers(n int) {
	if recover() == nil {
		recovers(n - 1) // want `recovers`
	}
}

func otherInstance[A, B any](n int) int { return otherInstance[B, A](n) } // want `otherInstance`

func notAStatement(n int) bool { return n == 0 || notAStatement(n-1) } // want `notAStatement`
