package eval

func resetRegion(m *machine, args []value) (value, error) {
	r := args[0].object.(*region)
	if r == nil {
		return unit, nil
	}
	if r.freed {
		return value{}, faultf("cannot reset region %s, which has been freed", r.name)
	}
	m.stats.FinalCells -= r.cells
	r.cells, r.era = 0, r.era+1
	return unit, nil
}
