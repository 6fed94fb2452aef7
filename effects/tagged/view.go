package tagged

// A View is the outermost form of a type, as far as it has been solved.
type View struct {
	Name string // of a named type, "->" for a function, or else empty
	Args []Type // of a named type, or a function's parameter and result

	Tagged  bool    // the type has Fields and an extension, not Name and Args
	Fields  []Field // those that are not hidden, by label
	Pattern Type    // of the extension; it must not be unified

	// Variable says that the type, or the extension of a tagged one, is the unsolved
	// variable ID. Two variables are the same if they have one ID.
	Variable bool
	ID       Type
}

// A Field is a Label and the Type that a tagged type has there.
type Field struct {
	Label string
	Type  Type
}

// View returns the outermost form of t. The caller must not change its slices.
func (s *Solver) View(t Type) View {
	x := s.term(t)
	switch x.form {
	case applied:
		return View{Name: x.name, Args: x.parts}
	case prefixed:
		v := s.View(x.parts[len(x.labels)])
		v.Fields = make([]Field, len(x.labels))
		for i, label := range x.labels {
			v.Fields[i] = Field{label, x.parts[i]}
		}
		return v
	}
	return View{Tagged: x.isTagged(), Pattern: x.pattern, Variable: x.isVariable(), ID: s.find(t)}
}
