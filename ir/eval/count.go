package eval

// These stand for the count of a cell that has none.
const (
	uncounted = -1
	recycled  = -2
)

// counted returns the cell that v is, if its references are counted.
func counted(v value) *cell {
	if c, ok := v.object.(*cell); ok && len(c.fields) > 0 && c.region == nil && c.shares != uncounted {
		return c
	}
	return nil
}

func retainCell(m *machine, args []value) (value, error) {
	if c := counted(args[0]); c != nil {
		if err := m.touch(c, "retain"); err != nil {
			return value{}, err
		}
		c.shares++
	}
	return args[0], nil
}

func releaseCell(m *machine, args []value) (value, error) {
	c := counted(args[0])
	if c == nil {
		return falseValue, nil
	}
	if err := m.touch(c, "release"); err != nil {
		return value{}, err
	}
	if c.shares > 0 {
		c.shares--
		return falseValue, nil
	}
	return trueValue, nil
}

func freeCell(m *machine, args []value) (value, error) {
	c := counted(args[0])
	if c == nil || c.shares > 0 {
		return value{}, faultf("cannot free %s without its last reference", args[0].describe())
	}
	err := m.touch(c, "free")
	c.shares = recycled
	m.stats.RecycledCells++
	m.stats.FinalCells--
	return unit, err
}
