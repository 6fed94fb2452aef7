// Package passtest tests passes, a user's own as well as Tilia's.
//
// [Golden] runs passes on programs kept in text files, and compares what comes
// out with what the files expect. [Random] runs them on generated programs, and
// shrinks one that fails into such a file.
//
//	func TestMyPass(t *testing.T) {
//		passtest.Golden(t, "testdata/*.txtar", infer.Pass(infer.Options{}), myPass)
//		passtest.Random(t, passtest.RandomOptions{}, myPass)
//	}
//
// Both hold every pass to the same rules. Its output must be well-formed, come
// back from [ir.Print] and [ir.Parse] the same, and do in the interpreter
// exactly what its input did.
package passtest
