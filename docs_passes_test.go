package tilia

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes/standard"
)

// passPages has the page of each pass or analysis, and the structs that hold its options.
var passPages = map[string][]string{
	"docs/infer.md":     {"infer.Options"},
	"docs/stage.md":     {"stage.Options"},
	"docs/mono.md":      {"mono.Options"},
	"docs/simplify.md":  {"simplify.Options"},
	"docs/checks.md":    {"checks.Options"},
	"docs/lazy.md":      {"lazy.Options"},
	"docs/trmc.md":      {"trmc.Options"},
	"docs/contalloc.md": {"contalloc.Options", "contalloc.FramesOptions", "contalloc.RecycleOptions"},
	"docs/closure.md":   {"closure.Options"},
	"docs/regions.md":   {"regions.Options"},
	"docs/unwind.md":    {"unwind.Options"},
	"docs/tailcall.md":  {"tailcall.Options"},
	"docs/flow.md":      {"flow.Options"},
	"docs/tagged.md":    nil,
}

func TestPagesOfPassesHaveOneShape(t *testing.T) {
	texts := pages(t)
	want := []string{"what-it-does", "before-and-after", "options", "departures-from-the-paper"}
	for page, structs := range passPages {
		got := slices.DeleteFunc(anchors(texts[page]), func(a string) bool { return !slices.Contains(want, a) })
		if !slices.Equal(got, want) {
			t.Errorf("%s has the headings %q, want %q", page, got, want)
		}
		_, options, _ := strings.Cut(texts[page], "\n## Options\n")
		options, _, _ = strings.Cut(options, "\n## ")
		for _, owner := range structs {
			if !strings.Contains(options, "`"+owner+"`") {
				t.Errorf("%s: the options do not name %s", page, owner)
			}
			for name := range declared(t).public {
				if field, ok := strings.CutPrefix(name, owner+"."); ok && !strings.Contains(options, "\n| `"+field+"` |") {
					t.Errorf("%s: the options have no row for %s", page, name)
				}
			}
		}
	}
}

// A before and after is two til blocks, with one paragraph between them that gives the command.
var beforeAndAfter = regexp.MustCompile("```til\n([^`]*)```\n\n(?:.+\n)*?.*`tilia opt -passes=([a-z,]+)`.*\n(?:.+\n)*\n```til\n([^`]*)```")

// The second block may rename things, and leave out the types that inference puts back.
func TestBeforeAndAfter(t *testing.T) {
	run := func(src string, names ...string) (*ir.Program, error) {
		prog, err := ir.Parse(nil, "block.til", []byte(src))
		if err != nil {
			return nil, err
		}
		pipeline, err := standard.Pipeline().Select(names...)
		if err != nil {
			return nil, err
		}
		res, err := pipeline.Run(t.Context(), prog)
		if err != nil {
			return nil, err
		}
		return res.Program, nil
	}
	for page, text := range pages(t) {
		pairs := beforeAndAfter.FindAllStringSubmatch(text, -1)
		if _, ok := passPages[page]; ok && len(pairs) == 0 && page != "docs/flow.md" { // flow rewrites nothing
			t.Errorf("%s has no before and after", page)
		}
		for _, m := range pairs {
			got, err := run(m[1], strings.Split(m[2], ",")...)
			if err != nil {
				t.Errorf("%s: before %s: %v", page, m[2], err)
				continue
			}
			if want, err := run(m[3], "infer"); err != nil {
				t.Errorf("%s: after %s: %v", page, m[2], err)
			} else if !ir.Equal(got, want) {
				t.Errorf("%s: -passes=%s gives\n%s\nbut the page has\n%s", page, m[2], ir.Print(got), ir.Print(want))
			}
		}
	}
}
