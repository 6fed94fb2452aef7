package main

import (
	"testing"

	"github.com/tilia-ir/tilia/internal/fronttest"
)

func TestOrdinaryFiles(t *testing.T) {
	fronttest.Ordinary(t, frontEnd, fronttest.Language{Comment: "; TEXT", Print: `(display "TEXT\n")`, Undefined: "(display nowhere)"})
}

func TestTrials(t *testing.T) { fronttest.Trials(t, frontEnd) }

func FuzzScheme(f *testing.F) {
	fronttest.Fuzz(f, frontEnd,
		`#| a #| b |# |# #;(c) '(1 -2.5e1 #xF +inf.0 #\a #\x41 #\space "s\n\x41;" #(#t #f) [a . b]) ; d`,
		"(define (f n . r) (if (= n 0) r `(,n ,@(f (- n 1))))) (write-string (if (pair? (f 2)) \"y\" \"n\"))",
		`(define v (vector 1)) (do ((i 0 (+ i 1))) ((> i 2) i) (vector-set! v 0 (lambda () i))) (car v)`,
		`(let loop ((x 1)) (cond ((null? x) 1) ((and x #f) => car) (else (case x ((1) (loop '())) (else (set! x 2))))))`,
		`(let* ((a 1)) (letrec ((b (lambda () a))) (define c) (when (call/cc (lambda (k) (k (b)))) (write-char #\a))))`,
	)
}
