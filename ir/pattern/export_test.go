package pattern

// CompileAutomaton is Compile with no room for a decision tree.
func CompileAutomaton(m Match) (Result, error) { return compile(m, -baseEdges-1) }
