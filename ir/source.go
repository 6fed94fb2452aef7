package ir

import (
	"bytes"
	"encoding/binary"
	"go/token"
	"unicode/utf16"
)

// ReadSource turns the bytes of a text file into UTF-8 with "\n" line ends. It
// honours a UTF-8 or UTF-16 byte-order mark, and leaves all other bytes alone.
// [Parse] calls it; it is exported for the parsers of front ends.
func ReadSource(filename string, src []byte) ([]byte, error) {
	fail := func(msg string) ([]byte, error) {
		return nil, &Error{Pos: token.Position{Filename: filename, Line: 1, Column: 1}, Msg: msg}
	}
	var order binary.ByteOrder
	switch {
	case bytes.HasPrefix(src, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(src, []byte("\x00\x00\xfe\xff")):
		return fail("the file is in UTF-32; save it as UTF-8")
	case bytes.HasPrefix(src, []byte("\xff\xfe")):
		order = binary.LittleEndian
	case bytes.HasPrefix(src, []byte("\xfe\xff")):
		order = binary.BigEndian
	case len(src) >= 2 && (src[0] == 0 || src[1] == 0):
		return fail("the file is binary, or UTF-16 without a byte-order mark; save it as UTF-8")
	}
	if order != nil {
		if len(src)%2 != 0 {
			return fail("the file is marked as UTF-16 but ends in half a character")
		}
		units := make([]uint16, len(src)/2)
		for i := range units {
			units[i] = order.Uint16(src[2*i:])
		}
		src = []byte(string(utf16.Decode(units)))
	}
	src = bytes.TrimPrefix(src, []byte("\ufeff"))
	if bytes.IndexByte(src, '\r') >= 0 {
		src = bytes.ReplaceAll(bytes.ReplaceAll(src, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	return src, nil
}
