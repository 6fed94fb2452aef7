// Package govet applies Tilia's analyses to Go code, as [analysis.Analyzer]s.
// Command tiliavet runs them all, alone or under go vet.
//
// Go keeps a frame for every call, and a stack overflow cannot be recovered.
// [TailCycles] finds the tail calls that can follow one another without bound,
// by the inference of Yasuhiko Minamide, "Selective Tail Call Elimination",
// section 5, and offers to turn a function's calls of itself into a loop:
//
//	func gcd(a, b int) int {        func gcd(a, b int) int {
//		if b == 0 {                     for {
//			return a                        if b == 0 {
//		}                                       return a
//		return gcd(b, a%b)                  }
//	}                                       a, b = b, a%b
//	                                    }
//	                                }
//
// It works in three steps. The go/ssa form of each package is cut down to a
// summary of its tail calls and of where its functions and interface values
// flow, which is also the fact that importers see. The summaries of a package
// and its dependencies are lowered to one IR program. Then [tailcall.Analysis]
// says which calls of that program are unbounded, and on what cycle.
//
// [ModuloContext] points out the functions that are tail recursive but for a
// constructor or an associative operator, in the sense of Daan Leijen and Anton
// Lorenzen, "Tail Recursion Modulo Context".
package govet
