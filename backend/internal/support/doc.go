// Package support holds the Go code that emitted programs need. Nothing imports
// it: the backend copies the declarations that a program uses into its output,
// comments and all. So they are unexported, use only the standard library, and
// keep no state at package level that is ever written.
package support
