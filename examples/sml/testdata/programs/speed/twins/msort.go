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

func merge(xs, ys *list) (result *list) {
	last := &result
	for xs != nil && ys != nil {
		if xs.head <= ys.head {
			*last, xs = &list{head: xs.head}, xs.tail
		} else {
			*last, ys = &list{head: ys.head}, ys.tail
		}
		last = &(*last).tail
	}
	if *last = xs; xs == nil {
		*last = ys
	}
	return result
}

func split(xs *list) (l, r *list) {
	for ; xs != nil && xs.tail != nil; xs = xs.tail.tail {
		l, r = &list{xs.head, l}, &list{xs.tail.head, r}
	}
	if xs != nil {
		l = &list{xs.head, l}
	}
	return l, r
}

func sort(xs *list) *list {
	if xs == nil || xs.tail == nil {
		return xs
	}
	l, r := split(xs)
	return merge(sort(l), sort(r))
}

func randoms(n, seed int) (result *list) {
	last := &result
	for range n {
		*last = &list{head: seed}
		last, seed = &(*last).tail, (seed*75+74)%65537
	}
	return result
}

func digest(xs *list) (h int) {
	for ; xs != nil; xs = xs.tail {
		h = (h*31 + xs.head) % 1000003
	}
	return h
}

func main() {
	fmt.Println(repeat(12, func(i int) int { return digest(sort(randoms(100000, i))) }))
}
