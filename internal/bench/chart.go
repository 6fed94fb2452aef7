package main

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
)

// The chart has no background, so its colours are of a middle lightness that shows
// on white and on black. Shapes tell the systems apart where colours do not.
const ink = "#7d8590"

var marks = []struct{ colour, path string }{
	{"#2f81f7", "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0 -10 0"},
	{"#e8710a", "m-4.5 -4.5h9v9h-9z"},
	{"#1a9e66", "m0 -6l6 10.5h-12z"},
	{"#d650a5", "m0 -6.5l6 6.5l-6 6.5l-6 -6.5z"},
	{"#a88f00", "m0 6l6 -10.5h-12z"},
}

// chart draws the ratios of t as dots on a logarithmic axis, a row for each program.
func chart(t *table) string {
	const width, left, right, top, step = 760, 140, 730, 70, 22
	series := slices.DeleteFunc(slices.Clone(t.columns), func(c column) bool { return !c.isRatio || c.heading == fasterSML })
	low, high := -1.0, 1.0 // powers of two
	for _, c := range series {
		for _, v := range c.values() {
			if v > 0 {
				low, high = min(low, math.Floor(math.Log2(v))), max(high, math.Ceil(math.Log2(v)))
			}
		}
	}
	x := func(power float64) float64 { return left + (right-left)*(power-low)/(high-low) }
	rows := append(slices.Clone(t.rows), "geometric mean")
	bottom := top + step*len(rows)

	var b strings.Builder
	text := func(x float64, y int, attributes, s string) {
		fmt.Fprintf(&b, `<text x="%.1f" y="%d" %s>%s</text>`+"\n", x, y, attributes, html.EscapeString(s))
	}
	mark := func(series int, x float64, y int) {
		m := marks[series%len(marks)]
		fmt.Fprintf(&b, `<path d="M%.1f %d%s" fill="%s" fill-opacity="0.85"/>`+"\n", x, y, m.path, m.colour)
	}
	const title = "Tilia's wall time as a multiple of each other system's"
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img" font-family="sans-serif" font-size="13" fill="%s">`+"\n<title>%s</title>\n", width, bottom+48, ink, title)
	text(left, 22, `font-size="15" font-weight="bold"`, title)
	for i, c := range series {
		mark(i, float64(left+6+100*i), 46)
		text(float64(left+18+100*i), 51, `text-anchor="start"`, c.heading)
	}
	for power := low; power <= high; power++ {
		label, opacity := fmt.Sprintf("%g×", math.Exp2(power)), 0.25
		if power < 0 {
			label = fmt.Sprintf("1/%g", math.Exp2(-power))
		} else if power == 0 {
			opacity = 1
		}
		fmt.Fprintf(&b, `<path d="M%.1f %dV%d" stroke="%s" stroke-opacity="%g"/>`+"\n", x(power), top, bottom, ink, opacity)
		text(x(power), bottom+18, `text-anchor="middle"`, label)
	}
	text(x(0)-10, bottom+38, `text-anchor="end"`, "← Tilia is faster")
	text(x(0)+10, bottom+38, `text-anchor="start"`, "slower →")
	for row, name := range rows {
		y, style := top+step*row+step/2, `text-anchor="end"`
		if row == len(t.rows) {
			style += ` font-weight="bold"`
		}
		text(left-14, y+4, style, name)
		fmt.Fprintf(&b, `<path d="M%d %dH%d" stroke="%s" stroke-opacity="0.15"/>`+"\n", left, y, right, ink)
		for i, c := range series {
			if v := append(c.values(), c.mean().value)[row]; v > 0 {
				mark(i, x(math.Log2(v)), y)
			}
		}
	}
	return b.String() + "</svg>\n"
}
