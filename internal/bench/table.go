package main

import (
	"fmt"
	"slices"
	"strings"
)

// A table has a row for each program.
type table struct {
	rows    []string
	columns []column
}

type column struct {
	heading string
	isRatio bool // and so is summed up
	cells   []cell
}

// A cell with a value of 0 is in no mean and no chart.
type cell struct {
	text  string
	value float64
}

func newTable(races []*race) *table {
	t := &table{}
	for _, r := range races {
		t.rows = append(t.rows, r.name)
	}
	return t
}

func (t *table) add(heading string, isRatio bool, races []*race, cellOf func(*race) cell) {
	c := column{heading: heading, isRatio: isRatio}
	for _, r := range races {
		c.cells = append(c.cells, cellOf(r))
	}
	t.columns = append(t.columns, c)
}

const none = "–"

func figure(format string, x float64) cell {
	if x == 0 {
		return cell{text: none}
	}
	return cell{fmt.Sprintf(format, x), x}
}

// times keeps at least two digits of a ratio.
func times(x float64) cell {
	if x < 0.1 {
		return figure("%.3f×", x)
	}
	return figure("%.2f×", x)
}

func (c column) values() (xs []float64) {
	for _, cell := range c.cells {
		xs = append(xs, cell.value)
	}
	return xs
}

// mean says of how many rows it is, unless of all.
func (c column) mean() cell {
	x, n := geometricMean(c.values())
	mean := times(x)
	if 0 < n && n < len(c.cells) {
		mean.text += fmt.Sprintf(" (of %d)", n)
	}
	return mean
}

func (t *table) markdown() string {
	var b strings.Builder
	line := func(first string, text func(column) string) {
		b.WriteString("| " + first + " |")
		for _, c := range t.columns {
			b.WriteString(strings.TrimRight(" "+text(c), " ") + " |")
		}
		b.WriteString("\n")
	}
	summary := func(name string, of func(column) cell) {
		line(name, func(c column) string {
			if !c.isRatio {
				return ""
			}
			return of(c).text
		})
	}
	line("program", func(c column) string { return c.heading })
	b.WriteString("|---|" + strings.Repeat("--:|", len(t.columns)) + "\n")
	for i, name := range t.rows {
		line("`"+strings.ReplaceAll(name, "|", `\|`)+"`", func(c column) string { return c.cells[i].text })
	}
	if len(t.rows) > 1 && slices.ContainsFunc(t.columns, func(c column) bool { return c.isRatio }) {
		summary("geometric mean", column.mean)
		summary("highest", func(c column) cell { return times(slices.Max(c.values())) })
	}
	return b.String()
}
