;; Parses regular expressions with combinators, and matches them in two ways: by
;; backtracking with continuations, and with an automaton made of sets of states.

;;; A parser takes a list of characters, and gives #f or (value . rest).

(define (succeed value) (lambda (input) (cons value input)))

(define (satisfying wanted?)
  (lambda (input) (and (pair? input) (wanted? (car input)) input)))

(define (literal c) (satisfying (lambda (d) (char=? c d))))

(define (then parser next)
  (lambda (input)
    (let ((result (parser input)))
      (and result ((next (car result)) (cdr result))))))

(define (or-else a b) (lambda (input) (or (a input) (b input))))

(define (many parser)
  (or-else (then parser (lambda (x) (then (many parser) (lambda (xs) (succeed (cons x xs))))))
           (succeed '())))

;;; An expression is a character, any, empty, (seq a b), (alt a b) or (star a).

(define (alternatives input)
  ((then sequence
         (lambda (a)
           (or-else (then (literal #\|) (lambda (bar) (then alternatives (lambda (b) (succeed (list 'alt a b))))))
                    (succeed a))))
   input))

(define (sequence input)
  ((then (many repetition)
         (lambda (items)
           (succeed (let join ((items items))
                      (if (null? items) 'empty (list 'seq (car items) (join (cdr items))))))))
   input))

(define (repetition input)
  ((then atom
         (lambda (a)
           (or-else (then (literal #\*) (lambda (star) (succeed (list 'star a))))
                    (or-else (then (literal #\?) (lambda (mark) (succeed (list 'alt a 'empty))))
                             (succeed a)))))
   input))

(define (atom input)
  ((or-else (satisfying char-alphabetic?)
            (or-else (then (literal #\.) (lambda (dot) (succeed 'any)))
                     (then (literal #\()
                           (lambda (open) (then alternatives (lambda (e) (then (literal #\)) (lambda (close) (succeed e)))))))))
   input))

(define (parse text)
  (let ((result (alternatives (string->list text))))
    (if (and result (null? (cdr result))) (car result) (error "bad expression" text))))

(define (accepts? e c) (or (eq? e 'any) (eqv? e c)))

;;; Backtracking

(define (matcher e next)
  (cond ((eq? e 'empty) next)
        ((not (pair? e))
         (lambda (s i) (and (< i (string-length s)) (accepts? e (string-ref s i)) (next s (+ i 1)))))
        ((eq? (car e) 'seq) (matcher (cadr e) (matcher (caddr e) next)))
        ((eq? (car e) 'alt)
         (let ((a (matcher (cadr e) next)) (b (matcher (caddr e) next)))
           (lambda (s i) (or (a s i) (b s i)))))
        (else
         (letrec ((again (lambda (s i) (or (body s i) (next s i))))
                  (body (matcher (cadr e) (lambda (s i) (again s i)))))
           again))))

(define (backtracker e)
  (let ((m (matcher e (lambda (s i) (= i (string-length s))))))
    (lambda (s) (m s 0))))

;;; The automaton. State 0 accepts, and each other has a test or else only free moves.

(define (automaton e)
  (define tests (make-vector 64 #f))
  (define moves (make-vector 64 '()))
  (define count 0)
  (define (state! test targets)
    (set! count (+ count 1))
    (vector-set! tests count test)
    (vector-set! moves count targets)
    count)
  (define (build e next)
    (cond ((eq? e 'empty) next)
          ((not (pair? e)) (state! e (list next)))
          ((eq? (car e) 'seq) (build (cadr e) (build (caddr e) next)))
          ((eq? (car e) 'alt) (let ((a (build (cadr e) next))) (state! #f (list a (build (caddr e) next)))))
          (else (let ((loop (state! #f '())))
                  (vector-set! moves loop (list (build (cadr e) loop) next))
                  loop))))
  (define (add-all targets set)
    (if (null? targets) set (add-all (cdr targets) (add (car targets) set))))
  (define (add state set)
    (cond ((memv state set) set)
          ((vector-ref tests state) (cons state set))
          (else (add-all (vector-ref moves state) (cons state set)))))
  (define (step set c)
    (do ((set set (cdr set))
         (next '() (if (accepts? (vector-ref tests (car set)) c) (add-all (vector-ref moves (car set)) next) next)))
        ((null? set) next)))
  (define start (add (build e 0) '()))
  (lambda (s)
    (do ((i 0 (+ i 1)) (set start (step set (string-ref s i))))
        ((= i (string-length s)) (and (memv 0 set) #t)))))

(define (strings n)
  (if (= n 0)
      '("")
      (apply append (map (lambda (s) (list (string-append s "a") (string-append s "b"))) (strings (- n 1))))))

(define (count-if wanted? l)
  (do ((l l (cdr l)) (n 0 (if (wanted? (car l)) (+ n 1) n))) ((null? l) n)))

(define samples (strings 6))

(for-each (lambda (text)
            (let ((e (parse text)))
              (display (list text (count-if (backtracker e) samples) (count-if (automaton e) samples)))
              (newline)))
          '("(a|b)*abb" "a*b*a?" "(ab|ba)*" ".*aa.*b"))
