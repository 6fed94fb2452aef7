package main

import "fmt"

func repeat(n int, work func(int) int) (total int) {
	for ; n > 0; n-- {
		total = (total + work(n)) % 100000007
	}
	return total
}

func fib(n int, k func(int) int) int {
	if n < 2 {
		return k(n)
	}
	return fib(n-1, func(a int) int {
		return fib(n-2, func(b int) int { return k(a + b) })
	})
}

func main() {
	fmt.Println(repeat(200, func(i int) int { return fib(24+i%2, func(r int) int { return r }) }))
}
