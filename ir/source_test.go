package ir_test

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
)

func TestReadSource(t *testing.T) {
	for src, want := range map[string]string{
		"":                              "",
		"a\r\nb\rc\n":                   "a\nb\nc\n",
		"\ufeffa":                       "a",
		"// caf\xe9":                    "// caf\xe9",
		"\xff\xfea\x00\r\x00\n\x00":     "a\n",
		"\xfe\xff\x00a\xd8\x3d\xde\x00": "a\U0001F600",
	} {
		if got, err := ir.ReadSource("t.til", []byte(src)); err != nil || string(got) != want {
			t.Errorf("%q gives %q, %v; want %q", src, got, err, want)
		}
	}
}

func TestReadSourceRefuses(t *testing.T) {
	for src, want := range map[string]string{
		"\xff\xfe\x00\x00":      "t.til:1:1: the file is in UTF-32",
		"a\x00b\x00":            "t.til:1:1: the file is binary",
		"\xff\xfe\n\x00a\x00b":  "t.til:2:2: the file is marked as UTF-16",
		"\xfe\xff\xd8\x3d\x00a": "t.til:1:1: the file is marked as UTF-16",
	} {
		if _, err := ir.ReadSource("t.til", []byte(src)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q gives the error %v; want %s", src, err, want)
		}
	}
}
