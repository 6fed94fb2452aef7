// Package mangle changes programs as the bytes of a fuzzer direct. The fuzzer's own
// changes to a text seldom get past a parser, and cannot make a tree that has no text.
//
// Each function takes a script, in which every five bytes are one edit. So a small
// change to the script is a small change to the result.
package mangle

import "iter"

// An edit does one kind of thing to one place, with something from another. Each
// number is to be taken modulo the number of choices.
type edit struct{ kind, to, from int }

// maxEdits keeps the results small, since an edit may double its subject.
const maxEdits = 8

func edits(script []byte) iter.Seq[edit] {
	return func(yield func(edit) bool) {
		for i, s := 0, script; i < maxEdits && len(s) >= 5; i, s = i+1, s[5:] {
			// Either byte of a pair moves the number by an odd step, so both count in a short list.
			if !yield(edit{int(s[0]), int(s[1]) + 257*int(s[2]), int(s[3]) + 257*int(s[4])}) {
				return
			}
		}
	}
}

// Script returns a script of one edit, which is different for each n. It is for seeds:
// a fuzzer is slow to lengthen an empty one.
func Script(n int) []byte {
	return []byte{byte(n), byte(n * 37), byte(n >> 3), byte(n*101 + 5), byte(n >> 5)}
}
