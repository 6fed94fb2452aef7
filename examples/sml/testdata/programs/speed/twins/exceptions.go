package main

import "fmt"

func repeat(n int, work func(int) int) (total int) {
	for ; n > 0; n-- {
		total = (total + work(n)) % 100000007
	}
	return total
}

type found int

func (found) Error() string { return "found" }

func search(d, x int) (int, error) {
	if d == 0 {
		return 0, found(x % 11)
	}
	n, err := search(d-1, x+d)
	if err != nil {
		return 0, err
	}
	return 1 + n, nil
}

func main() {
	fmt.Println(repeat(20000000, func(i int) int {
		n, err := search(i%8, i)
		if x, ok := err.(found); ok {
			return int(x)
		}
		return n
	}))
}
