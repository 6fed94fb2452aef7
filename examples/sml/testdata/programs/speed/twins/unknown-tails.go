package main

import "fmt"

// A stateFn returns the next state and its arguments, or nil and the result.
type stateFn func(n, a int) (stateFn, int, int)

var states = make([]stateFn, 3)

func state(next, gain int) stateFn {
	return func(n, a int) (stateFn, int, int) {
		if n == 0 {
			return nil, 0, a
		}
		return states[(next+n)%3], n - 1, (a + gain) % 1000003
	}
}

func main() {
	for i := range states {
		states[i] = state(i+1, 2*i+1)
	}
	f, n, a := states[0], 60000000, 0
	for f != nil {
		f, n, a = f(n, a)
	}
	fmt.Println(a)
}
