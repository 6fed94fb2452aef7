package main

import "testing"

func TestOneDeclaration(t *testing.T) {
	for _, test := range []struct {
		text, want string
		modules    bool
	}{
		{`val x = 1;;fun f () = (g (); x);`, `val x = 1  fun f () = (g (); x) `, false},
		{`(* a *) print "a"; (f (); g ())`, `(* a *) val it = print "a"  val it = (f (); g ())`, false},
		{`val x = let val y = 1; in y; y end; value`, `val x = let val y = 1; in y; y end  val it = value`, false},
		{`(* structure (* ; *) ( *) val s = "(* end \"; é"; val c = #"("; val structure' = 1`,
			`(* structure (* ; *) ( *) val s = "(* end \"; é"  val c = #"("  val structure' = 1`, false},
		{"val s = \"a\\\n \\\"; val t = \"\\^\\\"; 1", "val s = \"a\\\n \\\"  val t = \"\\^\\\"  val it = 1", false},
		{`signature S = sig type t; end; structure A = struct val x = 1; end;`, `signature S = sig type t; end  structure A = struct val x = 1; end `, true},
		{`val x = 1 (* open`, `val x = 1 (* open`, false},
	} {
		if got, modules := oneDeclaration(test.text); got != test.want || modules != test.modules {
			t.Errorf("%s\ngot  %s, %t\nwant %s, %t", test.text, got, modules, test.want, test.modules)
		}
	}
}
