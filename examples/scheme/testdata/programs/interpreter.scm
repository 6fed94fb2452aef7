;; An interpreter for a small Lisp, which first compiles each expression to a closure.

(define (tagged? e tag) (and (pair? e) (eq? (car e) tag)))

(define (position x l)
  (let loop ((l l) (i 0))
    (cond ((null? l) #f)
          ((eq? x (car l)) i)
          (else (loop (cdr l) (+ i 1))))))

;;; An environment is a list of vectors, and a scope the list of their names.

(define (locate name scope found missing)
  (let loop ((scope scope) (depth 0))
    (cond ((null? scope) (missing))
          ((position name (car scope)) => (lambda (i) (found depth i)))
          (else (loop (cdr scope) (+ depth 1))))))

(define (frame-at env depth)
  (if (= depth 0) (car env) (frame-at (cdr env) (- depth 1))))

(define primitives
  (list (cons '+ (lambda (args) (+ (car args) (cadr args))))
        (cons '- (lambda (args) (- (car args) (cadr args))))
        (cons '* (lambda (args) (* (car args) (cadr args))))
        (cons '< (lambda (args) (< (car args) (cadr args))))
        (cons '= (lambda (args) (= (car args) (cadr args))))
        (cons 'cons (lambda (args) (cons (car args) (cadr args))))
        (cons 'car (lambda (args) (caar args)))
        (cons 'cdr (lambda (args) (cdar args)))
        (cons 'null? (lambda (args) (null? (car args))))))

;;; The compiler

(define (compile e scope)
  (cond ((symbol? e) (compile-variable e scope))
        ((not (pair? e)) (lambda (env) e))
        ((tagged? e 'quote) (let ((value (cadr e))) (lambda (env) value)))
        ((tagged? e 'if) (compile-if (cadr e) (caddr e) (cadddr e) scope))
        ((tagged? e 'lambda) (compile-lambda (cadr e) (cddr e) scope))
        ((tagged? e 'set!) (compile-assignment (cadr e) (caddr e) scope))
        ((tagged? e 'begin) (compile-sequence (cdr e) scope))
        ((tagged? e 'let) (compile (let->call (cadr e) (cddr e)) scope))
        ((tagged? e 'letrec) (compile (letrec->let (cadr e) (cddr e)) scope))
        (else (compile-call (car e) (cdr e) scope))))

(define (let->call bindings body)
  `((lambda ,(map car bindings) ,@body) ,@(map cadr bindings)))

(define (letrec->let bindings body)
  `(let ,(map (lambda (b) (list (car b) #f)) bindings)
     ,@(map (lambda (b) (cons 'set! b)) bindings)
     ,@body))

(define (compile-variable name scope)
  (locate name scope
          (lambda (depth i)
            (if (= depth 0)
                (lambda (env) (vector-ref (car env) i))
                (lambda (env) (vector-ref (frame-at env depth) i))))
          (lambda ()
            (let ((entry (assq name primitives)))
              (if entry
                  (let ((value (cdr entry))) (lambda (env) value))
                  (error "unbound variable" name))))))

(define (compile-assignment name e scope)
  (let ((value (compile e scope)))
    (locate name scope
            (lambda (depth i) (lambda (env) (vector-set! (frame-at env depth) i (value env)) #f))
            (lambda () (error "cannot assign" name)))))

(define (compile-if test then otherwise scope)
  (let ((test (compile test scope))
        (then (compile then scope))
        (otherwise (compile otherwise scope)))
    (lambda (env) (if (test env) (then env) (otherwise env)))))

(define (compile-sequence es scope)
  (let ((first (compile (car es) scope)))
    (if (null? (cdr es))
        first
        (let ((rest (compile-sequence (cdr es) scope)))
          (lambda (env) (first env) (rest env))))))

(define (compile-lambda params body scope)
  (let ((body (compile-sequence body (cons params scope))))
    (lambda (env)
      (lambda (args) (body (cons (list->vector args) env))))))

(define (compile-call f args scope)
  (let ((f (compile f scope))
        (args (map (lambda (e) (compile e scope)) args)))
    (lambda (env)
      ((f env) (map (lambda (arg) (arg env)) args)))))

(define (run e)
  (display ((compile e '()) '()))
  (newline))

(run '(letrec ((fib (lambda (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))))
        (fib 12)))

(run '(letrec ((range (lambda (a b) (if (= a b) '() (cons a (range (+ a 1) b)))))
               (map (lambda (f l) (if (null? l) '() (cons (f (car l)) (map f (cdr l))))))
               (fold (lambda (f z l) (if (null? l) z (fold f (f z (car l)) (cdr l))))))
        (fold + 0 (map (lambda (x) (* x x)) (range 0 60)))))

(run '(let ((make-account (lambda (balance)
                            (lambda (amount) (set! balance (+ balance amount)) balance))))
        (let ((a (make-account 10)) (b (make-account 100)))
          (a 5)
          (b -1)
          (cons (a 0) (b 0)))))

(run '(let ((y (lambda (f) ((lambda (x) (f (lambda (v) ((x x) v))))
                            (lambda (x) (f (lambda (v) ((x x) v))))))))
        ((y (lambda (fact) (lambda (n) (if (= n 0) 1 (* n (fact (- n 1))))))) 15)))
