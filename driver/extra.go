package driver

import (
	"io"
	"slices"
)

// A Verb is a front end's own addition to the command line. It works on the source
// files, and no pass runs. It takes the place of any common verb of its name.
type Verb struct {
	Name string // as it is written on the command line
	Doc  string // one line
	// Run reports a fault in a file as [FrontEnd.Load] does.
	Run func(in Input, stdout io.Writer) error
}

// verbs returns the verbs of every front end, and then those of this one.
func (c *command) verbs() []verb {
	all := commonVerbs()
	for _, v := range c.frontEnd.Verbs {
		all = slices.DeleteFunc(all, func(common verb) bool { return common.name == v.Name })
		all = append(all, verb{name: v.Name, doc: v.Doc})
	}
	return all
}

// runOwn runs the front end's verb of that name.
func (c *command) runOwn(name string) (err error) {
	if err := c.read(); err != nil {
		return err
	}
	defer frontEndPanic(&err)
	for _, v := range c.frontEnd.Verbs {
		if v.Name == name {
			return v.Run(c.input(), c.Stdout)
		}
	}
	return nil
}
