package support

import (
	"os"
	"runtime"
)

// heapRoom is how much a program may allocate between collections, on top of what
// Go allows for its live data. With Go's 4 MB, a small heap is collected hundreds of
// times a second.
const heapRoom = 32 << 20

// paced runs the whole of a program with heapRoom, unless its user paces the
// collector. The room is a block that counts as live but is never touched, so it
// takes no memory, except in WebAssembly.
func paced(program func()) {
	var room []byte
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" && runtime.GOARCH != "wasm" {
		room = make([]byte, heapRoom)
		runtime.GC() // so that the block is not later taken for growth of the heap
	}
	program()
	runtime.KeepAlive(room)
}
