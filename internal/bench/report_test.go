package main

import (
	"encoding/xml"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func took(name string, seconds ...float64) *contender {
	c := &contender{name: name}
	for _, s := range seconds {
		c.costs = append(c.costs, cost{s, 2 * s, 100 * s})
	}
	return c
}

func failed(name, kind string) *contender {
	return &contender{name: name, failure: &failure{kind: kind}, costs: []cost{{1, 1, 1}}}
}

func sampleReport(t *testing.T) *report {
	o, err := parseFlags([]string{"-passes", "regions,lazy,tailcall"}, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	same := func(pass string) *contender { return &contender{name: skipping(pass), same: true} }
	return &report{options: o, peers: []string{poly, smlnj, "Go"}, runs: []*race{
		{name: "a", contenders: []*contender{
			took(tilia, 9, 1, 0.5), took(poly, 1, 3), took(smlnj, 4), took("Go", 16),
			same("lazy"), took(skipping("regions"), 4), failed(skipping("tailcall"), overflows),
		}},
		{name: "b<", contenders: []*contender{
			took(tilia, 2), took(poly, 1), failed(smlnj, crashes),
			same("lazy"), same("regions"), took(skipping("tailcall"), 3),
		}},
	}}
}

func TestTables(t *testing.T) {
	r := sampleReport(t)
	worth, idle := r.worth()
	got := strings.Join([]string{r.comparison(wall).markdown(), worth.markdown(), strings.Join(idle, " "), r.regions().markdown()}, "\n")
	const want = `| program | seconds | Poly/ML | SML/NJ | Go | faster SML |
|---|--:|--:|--:|--:|--:|
| 'a' | 1.00 | 0.50× | 0.25× | 0.062× | 0.50× |
| 'b<' | 2.00 | 2.00× | fails | – | – |
| geometric mean | | 1.00× | 0.25× (of 1) | 0.062× (of 1) | 0.50× (of 1) |
| highest | | 2.00× | 0.25× | 0.062× | 0.50× |

| program | seconds | 'regions' | 'tailcall' |
|---|--:|--:|--:|
| 'a' | 1.00 | 4.00× | stack overflow |
| 'b<' | 2.00 | = | 1.50× |
| geometric mean | | 2.00× | 1.50× (of 1) |
| highest | | 4.00× | 1.50× |

'lazy'
| program | seconds | without regions takes | peak MB | peak MB without regions | peak over its bound |
|---|--:|--:|--:|--:|--:|
| 'a' | 1.00 | 4.00× | 100 | 400 | 0.15× |
| 'b<' | 2.00 | = | 200 | = | – |
| geometric mean | | 2.00× | | | 0.15× (of 1) |
| highest | | 4.00× | | | 0.15× |
`
	if diff := cmp.Diff(want, strings.ReplaceAll(got, "`", "'")); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestFault(t *testing.T) {
	for c, want := range map[*contender]bool{
		failed(tilia, timesOut):               true,
		failed(building, crashes):             true,
		failed(skipping("trmc"), wrongOutput): true,
		failed(skipping("trmc"), overflows):   false,
		failed(smlnj, wrongOutput):            false,
	} {
		if err := (&report{runs: []*race{{contenders: []*contender{c}}}}).fault(); (err != nil) != want {
			t.Errorf("%s, %v: got %v", c.name, c.failure, err)
		}
	}
}

func TestChart(t *testing.T) {
	var svg struct {
		Texts []string `xml:"text"`
		Paths []struct {
			D string `xml:"d,attr"`
		} `xml:"path"`
	}
	if err := xml.Unmarshal([]byte(chart(sampleReport(t).comparison(wall))), &svg); err != nil {
		t.Fatal(err)
	}
	if got, want := strings.Join(svg.Texts[1:], ","), "Poly/ML,SML/NJ,Go,1/16,1/8,1/4,1/2,1×,2×,← Tilia is faster,slower →,a,b<,geometric mean"; got != want {
		t.Errorf("the labels are %s, want %s", got, want)
	}
	var dots []string
	for _, p := range svg.Paths {
		if at, isPoly := strings.CutSuffix(p.D, marks[0].path); isPoly {
			dots = append(dots, at)
		}
	}
	// The legend's, and then at 1/2, 2 and 1 on an axis of five steps from 140 to 730.
	if diff := cmp.Diff([]string{"M146.0 46", "M494.0 81", "M730.0 103", "M612.0 125"}, dots); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
