package main

import "fmt"

type list[T any] struct {
	head T
	tail *list[T]
}

type board = *list[int]

func safe(q int, b board) bool {
	for d := 1; b != nil; d, b = d+1, b.tail {
		if q == b.head || q == b.head+d || q == b.head-d {
			return false
		}
	}
	return true
}

func solutions(n int) *list[board] {
	boards := &list[board]{}
	for range n {
		var next *list[board]
		last := &next
		for ; boards != nil; boards = boards.tail {
			for q := 1; q <= n; q++ {
				if safe(q, boards.head) {
					*last = &list[board]{head: &list[int]{q, boards.head}}
					last = &(*last).tail
				}
			}
		}
		boards = next
	}
	return boards
}

func main() {
	count := 0
	for s := solutions(12); s != nil; s = s.tail {
		count++
	}
	fmt.Println(count)
}
