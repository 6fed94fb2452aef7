package support

// An exception is a tag and a payload. A nil *exception means that none was
// raised.
type exception struct {
	tag     *exceptionTag
	carrier interface{ carries() } // the carrier that it is part of, if it has a payload
}

func (e *exception) Error() string { return "uncaught exception " + e.tag.name }

type exceptionTag struct {
	name  string
	plain exception // the exception with this tag and no payload
}

type carrier[T any] struct {
	exception
	payload T
}

func (*carrier[T]) carries() {}

func newTag(name string) *exceptionTag {
	t := &exceptionTag{name: name}
	t.plain.tag = t
	return t
}

func newException[T any](t *exceptionTag, payload T) *exception {
	c := &carrier[T]{payload: payload}
	c.exception = exception{t, c}
	return &c.exception
}

func payloadOf[T any](e *exception) T { return e.carrier.(*carrier[T]).payload }

var tagOverflow = newTag("Overflow")

var tagDiv = newTag("Div")

var tagDomain = newTag("Domain")

var tagSubscript = newTag("Subscript")

var tagSize = newTag("Size")

// catch runs body and returns the exception that it panics with, if any.
func catch(body func()) (e *exception) {
	defer func() {
		if r := recover(); r != nil {
			if e, _ = r.(*exception); e == nil {
				panic(r)
			}
		}
	}()
	body()
	return nil
}
