// Package backend turns monomorphic IR into Go source, and builds and runs it.
//
// [Emit] prints what the IR says and decides nothing that a pass could. Cells
// that are in no region go on Go's heap, calls that do not bounce are plain
// calls, and exceptions that are not returned as results are panics.
//
//	IR                     Go
//	int word float string  int64 uint64 float64 string
//	tuple, record          a struct, by value
//	enumeration            an integer
//	small data type        a struct, by value; for an option of a pointer, that
//	                       pointer or nil
//	other data type        a pointer to one struct whose fields the constructors
//	                       share; nil for a lone constructor without fields.
//	                       A constructor of one number takes no cell
//	ref[t], array[t]       *T, []T
//	function               a func; those of one trampoline share one func type
//	join point             a for loop or a label
//	region[t]              a chain of pages of cells, recycled through a pool
//
// The output is one gofmt-clean, vet-clean file that imports only the standard
// library and what the program does. Each call from Go owns its pools and passes
// them down to the functions that need them.
//
// Imports, exports and declared primitives get adapters between these forms and
// the ones that hand-written Go has; docs/interop.md lists those.
package backend
