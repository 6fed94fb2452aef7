;; Each line prints what Chez Scheme prints for it.
(define (show . xs) (for-each (lambda (x) (write x) (display " ")) xs) (newline))

(show 1 -2 3.5 100.0 1e21 1.5e-7 -0.0 "a\"b\n" #\a #\space 'sym '() #t #f '(1 . 2) '(1 (2 #(3)) . 4) '#())
(show (+) (+ 1 2 3) (- 5) (- 10 1 2) (* 2 2.5) (/ 6 3) (/ 1.0 4) (< 1 2 3) (< 1 3 2) (= 1 1.0) (>= 2.5 2))
(show (quotient -7 2) (remainder -7 2) (modulo -7 2) (max 1 2.0) (min 3 1 2) (abs -4) (gcd 12 18) (lcm 4 6))
(show (sqrt 16) (sqrt 2) (expt 2 10) (expt 2.0 -1) (exact (floor 2.7)) (round 2.5) (truncate -2.7) (integer? 2.0))
(show (string->number "-12") (string->number "1.25") (string->number "2e3") (string->number "x") (number->string -255 2))

(define (optional a . rest) (cons a rest))
(show (optional 1) (optional 1 2 3) ((lambda all all)) (map optional '(1 2) '(3 4)) (apply optional 1 2 '(3)))
(show (apply + '(1 2 3 4 5 6 7 8)) (apply (lambda (a b c d e) (- a e)) '(1 2 3 4 5)) (map + '(1) '(2) '(3)))

(show (let ((x 1) (y 2)) (let ((x y) (y x)) (list x y)))
      (let* ((x 1) (x (+ x 1))) x)
      (letrec ((ev? (lambda (n) (or (= n 0) (od? (- n 1))))) (od? (lambda (n) (and (> n 0) (ev? (- n 1)))))) (ev? 101))
      (let loop ((i 0) (l '())) (if (= i 3) l (loop (+ i 1) (cons i l))))
      (do ((v (make-vector 3 0)) (i 0 (+ i 1))) ((= i 3) v) (vector-set! v i (* i i))))
(show (cond ((assv 2 '((1 . a) (2 . b))) => cdr) (else 'no)) (cond (#f 1) (7)) (and) (or) (and 1 2) (or #f '())
      (case (* 2 3) ((2 3 5) 'prime) ((4 6) 'composite)) (case #\a ((#\b) 1) (else 2)))
(show `(1 ,(+ 1 1) ,@(list 3 4) . ,(+ 2 3)) `#(a ,(car '(b))))
(show (let ((if list) (car cdr)) (if 1 (car '(1 2)) 3)))

;; A procedure may mention a later definition, and be called on both sides of it.
(define (late early?) (if early? 0 defined-late))
(define first (late #t))
(define defined-late 5)
(define twice 1)
(define twice (+ twice 1))
(show first (late #f) twice)

(define (counter) (let ((n 0)) (lambda () (set! n (+ n 1)) n)))
(define next (counter))
(next)
(show (next) (map (lambda (f) (f)) (do ((i 0 (+ i 1)) (fs '() (cons (lambda () i) fs))) ((= i 3) fs))))

(define p (list 1 2))
(set-car! (cdr p) 'two)
(show p (eq? p p) (eq? p (list 1 'two)) (equal? p (list 1 'two)) (eqv? 2.0 2) (eq? '() '()) (equal? "ab" "ab") (eq? car 1))
(show (eq? 'abc (string->symbol (string-append "a" "b" "c"))) (substring "hello" 1 3) (list->string (reverse (string->list "abc"))))
(show (append '(1) '(2) '(3) 4) (list-ref '(a b c) 2) (member "b" '("a" "b")) (vector-map (lambda (x) (* x x)) '#(1 2)) (procedure? car) (procedure? 'car))

(show (+ 1 (call/cc (lambda (k) (* 10 (k 2))))) (call/cc (lambda (k) (for-each (lambda (x) (if (< x 0) (k x))) '(1 -2 3)) 'none)))
(show (let ((k #f) (seen '()))
        (let ((x (call-with-current-continuation (lambda (c) (set! k c) 0))))
          (set! seen (cons x seen))
          (if (< x 3) (k (+ x 1)) seen))))

;; Each return into a let makes new locations.
(show (let ((k #f) (seen '()))
        (let ((n 0) (x (call/cc (lambda (c) (set! k c) 0))))
          (set! n (+ n 1))
          (set! seen (cons n seen))
          (if (< x 2) (k (+ x 1)) seen))))

; Radixes, escapes, and a definition without a value.
(define later)
(set! later (list #xFF #X-a #b101 #o17 #d10 "\x41;\x3bb;" "one \
    line" (char->integer #\alarm)))
(display later)
(newline)
