// Package tilia is the root of a library of compiler passes over one typed
// intermediate language, with a backend that emits Go. It has no API of its own.
//
// Start with [github.com/tilia-ir/tilia/ir] to build a program,
// [github.com/tilia-ir/tilia/passes/standard] to optimise it and
// [github.com/tilia-ir/tilia/backend] to turn it into Go.
package tilia
