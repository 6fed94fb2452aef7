package main

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// play races contenders that are written NAME:OUTPUT, of which one that prints
// "crash" fails. It returns the order of the runs and each failure.
func play(t *testing.T, want *string, rounds int, entries ...string) (order string, failures map[string]string) {
	r := &race{checked: true, want: want}
	for _, entry := range entries {
		name, output, _ := strings.Cut(entry, ":")
		r.contenders = append(r.contenders, &contender{name: name, command: always(name, output), same: output == "same"})
	}
	err := r.run(t.Context(), rounds, func(command []string) (cost, string, error) {
		if order += command[0]; command[1] == "crash" {
			return cost{}, "", errors.New("Overflow")
		}
		return cost{1, 1, 1}, command[1], nil
	}, func() { order += "." })
	if err != nil {
		t.Fatal(err)
	}
	failures = map[string]string{}
	for _, c := range r.contenders {
		if c.failure != nil {
			failures[c.name] = c.failure.Error()
		}
	}
	return order, failures
}

func TestRace(t *testing.T) {
	type failures = map[string]string
	for _, test := range []struct {
		name     string
		want     *string
		entries  []string
		order    string
		failures failures
	}{
		{"rounds rotate", new("1"), []string{"a:1", "b:1", "c:1"}, "abc.bca.", failures{}},
		{"the same build is not run", nil, []string{"a:1", "b:same"}, "a.a.", failures{}},
		{"a failure is not run again", nil, []string{"a:1", "b:crash"}, "ab.a.", failures{"b": "fails: Overflow"}},
		{"the expected output beats a majority", new("1\n2"), []string{"a:1\n2", "b:1\n3", "c:1\n3"}, "abc.a.",
			failures{"b": `wrong output: line 2 is "3", not "2"`, "c": `wrong output: line 2 is "3", not "2"`}},
		{"a missing newline", new("1\n"), []string{"a:1"}, "a..", failures{"a": "wrong output: only one of the outputs ends at line 1"}},
		{"a majority", nil, []string{"a:1", "b:2", "c:2"}, "abc.bc.", failures{"a": `wrong output: line 1 is "1", not "2"`}},
		{"a tie, which a skipping build does not break", nil, []string{"a:1", "b:2", "-skip=c:1"}, "ab-skip=c..",
			failures{"a": `outputs differ: it prints "1"`, "b": `outputs differ: it prints "2"`, "-skip=c": `outputs differ: it prints "1"`}},
	} {
		t.Run(test.name, func(t *testing.T) {
			order, got := play(t, test.want, 2, test.entries...)
			if order != test.order {
				t.Errorf("ran %s, want %s", order, test.order)
			}
			if diff := cmp.Diff(test.failures, got); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}
