package main

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

var seed = 1

func random(n int) int {
	seed = (seed*75 + 74) % 65537
	return seed % n
}

var syllables = []string{"ka", "Lo", "mi", "ren", "Tu", "sha", "vi", "or", "Ne", "pli", "dum", "e"}

func join(n int, separator string, part func() string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = part()
	}
	return strings.Join(parts, separator)
}

func syllable() string { return syllables[random(len(syllables))] }
func word() string     { return join(1+random(3), "", syllable) }
func sentence() string { return join(4+random(8), " ", word) + ".\n" }

func hash(s string) (h int) {
	for i := range len(s) {
		h = (h*31 + int(s[i])) % 1000003
	}
	return h
}

type entry struct {
	word  string
	count int
	next  *entry
}

func count(table []*entry, w string) {
	slot := hash(w) % len(table)
	for e := table[slot]; e != nil; e = e.next {
		if e.word == w {
			e.count++
			return
		}
	}
	table[slot] = &entry{w, 1, table[slot]}
}

func round() int {
	table := make([]*entry, 1024)
	for w := range strings.FieldsFuncSeq(join(2000, "", sentence), func(r rune) bool { return !unicode.IsLetter(r) }) {
		count(table, strings.ToLower(w))
	}
	var report strings.Builder
	for _, e := range table {
		for ; e != nil; e = e.next {
			backwards := []byte(e.word)
			slices.Reverse(backwards)
			fmt.Fprintf(&report, "%-12s%d\n", backwards, e.count)
		}
	}
	return hash(report.String())
}

func main() {
	for range 10 {
		total := 0
		for range 15 {
			total += round()
		}
		fmt.Println(total)
	}
}
