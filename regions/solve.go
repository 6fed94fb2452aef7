package regions

import (
	"context"
	"slices"
)

// A task holds the constraints of one named function, or of one top-level
// binding, that must be imposed again whenever the schemes that they use change.
type task struct {
	steps     []func()
	needs     []*task // of the functions that it defines or uses
	scheduled bool
}

// solve runs the tasks that root leads to until nothing changes. What is learnt
// flows from a function to its callers, so callees go first. Every other round
// goes backwards, for what flows the other way round a cycle.
func (in *inference) solve(ctx context.Context, root *task) error {
	var order []*task
	var schedule func(*task)
	schedule = func(t *task) {
		if !t.scheduled {
			t.scheduled = true
			for _, needed := range t.needs {
				schedule(needed)
			}
			order = append(order, t)
		}
	}
	schedule(root)
	for version := -1; version != in.store.Version(); slices.Reverse(order) {
		if err := ctx.Err(); err != nil {
			return err
		}
		version = in.store.Version()
		for _, t := range order {
			for _, step := range t.steps {
				step()
			}
		}
		in.confine()
	}
	in.confined = nil
	for _, t := range order {
		t.steps, t.needs = nil, nil
	}
	return nil
}
