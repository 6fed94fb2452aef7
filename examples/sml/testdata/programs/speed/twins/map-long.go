package main

import "fmt"

func repeat(n int, work func(int) int) (total int) {
	for ; n > 0; n-- {
		total = (total + work(n)) % 100000007
	}
	return total
}

type list struct {
	head int
	tail *list
}

func mapList(f func(int) int, xs *list) (result *list) {
	for last := &result; xs != nil; xs = xs.tail {
		*last = &list{head: f(xs.head)}
		last = &(*last).tail
	}
	return result
}

func sum(xs *list) (total int) {
	for ; xs != nil; xs = xs.tail {
		total += xs.head
	}
	return total
}

func main() {
	var xs *list
	for i := 99999; i >= 0; i-- {
		xs = &list{i % 100, xs}
	}
	fmt.Println(repeat(500, func(i int) int { return sum(mapList(func(x int) int { return x + i%7 }, xs)) }))
}
