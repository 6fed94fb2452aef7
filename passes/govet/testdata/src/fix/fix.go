package fix

func gcd(a, b int) int {
	if b == 0 {
		return a
	}
	return gcd(b, a%b) // want `gcd`
}

type stream struct{ empty int }

func (z *stream) read(p []byte) (n int, err error) {
	if z.empty == 0 {
		n = len(p)
		return
	}
	z.empty--
	return z.read(p) // want `read`
}

type pair struct{ a, b int }

func results[T any](k int) (n int, p pair, t T, ok bool, _ string) {
	n, p.a, ok = n+k, p.a+k, !ok
	if _ = t; k == 0 {
		return
	}
	return results[T](k - 1) // want `results`
}

func nested(xs []int, n int) int {
again:
	for _, x := range xs {
		switch {
		case x == 0:
			continue again
		case x < n:
			return nested(xs, n-x) // want `nested`
		}
	}
	return n
}

func void(out *[]int, n int) {
	if n%2 == 1 {
		void(out, n-1) // want `void`
		return
	}
	*out = append(*out, n)
	if n > 0 {
		void(out, n-1)
	}
}

func variadic(n int, xs ...int) int {
	switch n {
	case 3:
		return variadic(2) // want `variadic`
	case 2:
		return variadic(1, len(xs), 7)
	case 1:
		return variadic(0, xs[1:]...)
	}
	return xs[0]
}

func halve(n, steps int) (int, int) { return n / 2, steps + 1 }

func spread(n, steps int) int {
	if n == 0 {
		return steps
	}
	return spread(halve(n, steps)) // want `spread`
}

func redeclared(n, steps int) int {
	n, more := halve(n, steps)
	if n == 0 {
		return more
	}
	return redeclared(n, more) // want `redeclared`
}

func (p *pair) addressed(n int) int {
	if n == 0 {
		return p.a
	}
	next := pair{p.a + 1, n}
	return next.addressed(n - 1) // want `addressed`
}

func (p pair) byValue(_ bool, n int) int {
	if p.a++; n == 0 {
		return p.a
	}
	next := &pair{p.a, n}
	return next.byValue(true, n-1) // want `byValue`
}

func capturesLocal(fs []func() int, n int) []func() int {
	if n == 0 {
		return fs
	}
	var own int
	own += n
	return capturesLocal(append(fs, func() int { return own }), n-1) // want `capturesLocal`
}

func oneLine(n int) int { return oneLine(n + 1) } // want `oneLine`
