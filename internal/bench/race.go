package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// A contender is one way to do a job, and what came of it.
type contender struct {
	name    string
	command func() ([]string, error) // called before each run
	same    bool                     // built as the standard pipeline builds it, so not run
	failure *failure
	costs   []cost
}

func always(command ...string) func() ([]string, error) {
	return func() ([]string, error) { return command, nil }
}

// median returns 0 for a contender that is absent or has failed.
func (c *contender) median(q quantity) float64 {
	if c == nil || c.failure != nil {
		return 0
	}
	var xs []float64
	for _, cost := range c.costs {
		xs = append(xs, cost[q])
	}
	return median(xs)
}

// A race is the contenders at one job.
type race struct {
	name       string
	contenders []*contender
	checked    bool    // the output matters
	want       *string // if nil, it is what most contenders print
}

// find returns nil if no contender has that name.
func (r *race) find(name string) *contender {
	if i := slices.IndexFunc(r.contenders, func(c *contender) bool { return c.name == name }); i >= 0 {
		return r.contenders[i]
	}
	return nil
}

// run runs each contender once in each round, until it fails. Each round starts one
// contender later, so that a change in the machine's speed falls on all alike.
func (r *race) run(ctx context.Context, rounds int, start func(command []string) (cost, string, error), afterRound func()) error {
	for round := range rounds {
		outputs := map[*contender]string{}
		for i := range r.contenders {
			c := r.contenders[(i+round)%len(r.contenders)]
			if c.failure != nil || c.same {
				continue
			}
			command, err := c.command()
			if err != nil {
				return err
			}
			cost, output, err := start(command)
			if ctx.Err() != nil {
				return ctx.Err()
			} else if err != nil {
				c.failure = asFailure(err, crashes)
				continue
			}
			c.costs, outputs[c] = append(c.costs, cost), output
		}
		if r.checked {
			r.check(outputs)
		}
		afterRound()
	}
	return nil
}

func (r *race) check(outputs map[*contender]string) {
	if r.want == nil {
		r.want = commonest(outputs)
	}
	for c, got := range outputs {
		if r.want == nil {
			c.failure = &failure{outputsDiffer, fmt.Sprintf("it prints %.60q", got)}
		} else if got != *r.want {
			c.failure = &failure{wrongOutput, firstDifference(got, *r.want)}
		}
	}
}

// commonest returns the output that most systems gave, or nil after a tie. Builds
// without a pass have no vote, or Tilia would outvote its peers.
func commonest(outputs map[*contender]string) (best *string) {
	votes, most := map[string]int{}, 0
	for c, output := range outputs {
		if !strings.HasPrefix(c.name, skipping("")) {
			votes[output]++
		}
	}
	for output, n := range votes {
		if n > most {
			best, most = &output, n
		} else if n == most {
			best = nil
		}
	}
	return best
}

func firstDifference(got, want string) string {
	for line := 1; ; line++ {
		g, gotRest, gotMore := strings.Cut(got, "\n")
		w, wantRest, wantMore := strings.Cut(want, "\n")
		if g != w {
			return fmt.Sprintf("line %d is %.60q, not %.60q", line, g, w)
		} else if !gotMore || !wantMore {
			return fmt.Sprintf("only one of the outputs ends at line %d", line)
		}
		got, want = gotRest, wantRest
	}
}
