;; Procedures are compared by identity. Each line prints what Chez Scheme prints for it.
(define (show . xs) (write xs) (newline))

(define (cell x) (define (self m) (if (eq? m 'self) self x)) self)
(define (adder n) (lambda rest (apply + n rest)))
(define a (cell 1))
(define b (cell 2))
(define add (adder 1))
(show (eq? a (a 'self)) (eq? a b) (eqv? add add) (eq? add (adder 2)) (eq? a add) (equal? (list a) (list a)) (eq? a 1))
(show (eq? car car) (eq? car cdr) (eq? + +) (eq? cell cell) (eq? cell adder) (cdr (assq cadr (list (cons car 1) (cons cadr 2)))))
(show (call/cc (lambda (k) (list (eq? k k) (eq? k a)))) (call/cc (lambda ks ((car ks) 3))))
(show (b 'value) (add 2 3) (apply add '(1 2 3 4 5 6)) (map (lambda (f) (f 4)) (list a add -)) (procedure? a))
