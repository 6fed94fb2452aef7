// Package driver is the command line that cmd/tilia and every front end share.
//
// A compiler supplies a [FrontEnd], which turns source files into IR, and gets
// the verbs run, build, emit, opt, eval and explain:
//
//	func main() {
//		os.Exit(driver.Main(driver.FrontEnd{Name: "calc", Ext: ".calc", Load: load}))
//	}
//
// [Run] is the same with explicit arguments and streams, for tests. The verbs,
// flags and exit statuses are described in docs/cli.md.
package driver
