// Package scale measures how the cost of compiling grows with the program. It has
// only tests and benchmarks:
//
//	go test ./internal/scale -run '^$' -bench . -benchtime 1x -timeout 0
//
// A benchmark is named Plain/SHAPE/NODES/STEP or, for programs with control operators,
// Control/SHAPE/NODES/STEP. So -bench Plain/block/1e5 runs one shape at one size, and
// -bench //1e5/regions one step on every shape. Each reports time-growth and bytes-growth:
// its CPU time and the bytes that it allocates, as multiples of those for a tenth of the
// program. input-growth is the same ratio for what the step is given, which earlier steps
// may have moved away from 10. The ns/op are CPU time too, where the platform gives it.
package scale
