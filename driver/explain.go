package driver

import (
	"bytes"
	"cmp"
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/ir"
)

// A remark is what a pass said about one place.
type remark struct {
	Pos           token.Position
	Pass, Message string
}

func (c *command) explain() error {
	if c.output != "" {
		page, err := c.page()
		if err != nil {
			return err
		}
		return c.write(page)
	}
	var out bytes.Buffer
	c.listRemarks(&out)
	c.listPasses(&out)
	return c.write(out.Bytes())
}

// remarks returns each distinct remark in the order of the source. Those outside
// the user's files, such as in a front end's library, come last.
func (c *command) remarks() (list []remark) {
	seen := map[remark]bool{}
	for _, d := range c.result.Remarks {
		if r := (remark{c.result.Program.Position(d.Pos), d.Category, d.Message}); !seen[r] {
			seen[r], list = true, append(list, r)
		}
	}
	rank := func(r remark) int {
		if i := slices.Index(c.paths, r.Pos.Filename); i >= 0 {
			return i
		}
		return len(c.paths)
	}
	slices.SortStableFunc(list, func(a, b remark) int {
		return cmp.Or(rank(a)-rank(b), cmp.Compare(a.Pos.Filename, b.Pos.Filename), a.Pos.Line-b.Pos.Line)
	})
	return list
}

// listRemarks writes each source line that has remarks, and those below it.
func (c *command) listRemarks(out *bytes.Buffer) {
	source := map[string][]string{}
	for _, f := range c.files {
		source[f.Name] = strings.Split(string(f.Text), "\n")
	}
	remarks := c.remarks()
	onOneLine := func(i, j int) bool {
		return 0 <= i && j < len(remarks) && remarks[i].Pos.Filename == remarks[j].Pos.Filename && remarks[i].Pos.Line == remarks[j].Pos.Line
	}
	for i, r := range remarks {
		if lines := source[r.Pos.Filename]; !onOneLine(i-1, i) && r.Pos.IsValid() && r.Pos.Line <= len(lines) {
			fmt.Fprintf(out, "%4d | %s\n", r.Pos.Line, lines[r.Pos.Line-1])
		}
		fmt.Fprintf(out, "%s%s: %s\n", prefix(r.Pos), r.Pass, r.Message)
		if !onOneLine(i, i+1) {
			out.WriteByte('\n')
		}
	}
}

func (c *command) listPasses(out *bytes.Buffer) {
	for i, s := range c.stages[1:] {
		fmt.Fprintf(out, "%-10s%s\n", s.name, effect(c.stages[i].program, s.program))
	}
}

const noChange = "no change"

// effect sums up what a pass did.
func effect(before, after *ir.Program) string {
	if before == after || ir.Equal(before, after) {
		return noChange
	}
	was, is := before.Size(), after.Size()
	if was == is {
		return fmt.Sprintf("changed: %d nodes", is)
	}
	return fmt.Sprintf("changed: %d nodes, from %d", is, was)
}
