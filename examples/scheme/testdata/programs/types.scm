;; Hindley-Milner type inference, by unification in place. A type is a symbol, a list
;; (constructor argument ...), or a variable, which is a vector #(link level name).

(define counter 0)
(define (fresh level)
  (set! counter (+ counter 1))
  (vector #f level counter))

(define (link v) (vector-ref v 0))
(define (level v) (vector-ref v 1))
(define generic 1000)

(define (arrow a b) (list '-> a b))

(define (resolve t)
  (let ((next (and (vector? t) (link t))))
    (if next
        (let ((end (resolve next))) (vector-set! t 0 end) end)
        t)))

(define (walk visit t)
  (let ((t (resolve t)))
    (cond ((vector? t) (visit t))
          ((pair? t) (for-each (lambda (part) (walk visit part)) (cdr t))))))

(define (substitute replace t)
  (let ((t (resolve t)))
    (cond ((vector? t) (replace t))
          ((pair? t) (cons (car t) (map-in-order (lambda (part) (substitute replace part)) (cdr t))))
          (else t))))

(define (map-in-order f l)
  (if (null? l) '() (let ((first (f (car l)))) (cons first (map-in-order f (cdr l))))))

(define (remembering make)
  (let ((table '()))
    (lambda (key)
      (cond ((assq key table) => cdr)
            (else (let ((value (make (length table))))
                    (set! table (cons (cons key value) table))
                    value))))))

(define (bind! v t fail)
  (walk (lambda (w)
          (when (eq? v w) (fail "a type would contain itself"))
          (when (> (level w) (level v)) (vector-set! w 1 (level v))))
        t)
  (vector-set! v 0 t))

(define (unify! a b fail)
  (let ((a (resolve a)) (b (resolve b)))
    (cond ((vector? a) (unless (eq? a b) (bind! a b fail)))
          ((vector? b) (bind! b a fail))
          ((and (pair? a) (pair? b) (eq? (car a) (car b)))
           (for-each (lambda (a b) (unify! a b fail)) (cdr a) (cdr b)))
          ((not (and (symbol? a) (eq? a b))) (fail "two types differ")))))

(define (generalise! t depth)
  (walk (lambda (v) (when (> (level v) depth) (vector-set! v 1 generic))) t)
  t)

(define (instantiate t depth)
  (let ((copy (remembering (lambda (n) (fresh depth)))))
    (substitute (lambda (v) (if (= (level v) generic) (copy v) v)) t)))

(define (extend env name t) (cons (cons name t) env))

(define (infer e env depth fail)
  (define (sub e) (infer e env depth fail))
  (cond ((number? e) 'int)
        ((boolean? e) 'bool)
        ((symbol? e)
         (let ((entry (assq e env)))
           (if entry (instantiate (cdr entry) depth) (fail "a name is unbound"))))
        (else
         (case (car e)
           ((fn) (let ((param (fresh depth)))
                   (arrow param (infer (caddr e) (extend env (cadr e) param) depth fail))))
           ((if) (unify! (sub (cadr e)) 'bool fail)
                 (let ((t (sub (caddr e))))
                   (unify! t (sub (cadddr e)) fail)
                   t))
           ((rec) (let* ((self (fresh (+ depth 1))) (env (extend env (cadr e) self)))
                    (unify! self (infer (caddr e) env (+ depth 1) fail) fail)
                    (generalise! self depth)
                    (infer (cadddr e) env depth fail)))
           (else
            (let loop ((f (sub (car e))) (args (cdr e)))
              (if (null? args)
                  f
                  (let ((result (fresh depth)))
                    (unify! f (arrow (sub (car args)) result) fail)
                    (loop result (cdr args))))))))))

(define basis
  (let* ((a (fresh generic)) (b (fresh generic)) (as (list 'list a)))
    (list (cons 'add (arrow 'int (arrow 'int 'int)))
          (cons 'less (arrow 'int (arrow 'int 'bool)))
          (cons 'nil as)
          (cons 'cons (arrow a (arrow as as)))
          (cons 'head (arrow as a))
          (cons 'tail (arrow as as))
          (cons 'empty (arrow as 'bool))
          (cons 'pair (arrow a (arrow b (list 'pair a b)))))))

(define (letter n) (string->symbol (string (integer->char (+ 97 n)))))

(define (type-of e)
  (call/cc (lambda (fail) (substitute (remembering letter) (infer e basis 0 fail)))))

(define (with-library e)
  `(rec fold (fn f (fn z (fn l (if (empty l) z (f (head l) (fold f z (tail l)))))))
     (rec compose (fn f (fn g (fn x (f (g x)))))
       (rec map (fn f (fold (compose cons f) nil))
         (rec append (fn a (fn b (fold cons b a)))
           (rec insert (fn x (fn l (if (empty l) (cons x nil)
                                       (if (less x (head l)) (cons x l) (cons (head l) (insert x (tail l)))))))
             ,e))))))

(for-each (lambda (e) (display (type-of (with-library e))) (newline))
          '(map
            (compose (fold append nil) (map (fn x (cons x nil))))
            (fold insert nil)
            (pair (map (add 1)) (map empty))
            (fn f (pair (f 1) (f #t)))
            (fn x (x x))
            (reverse nil)))
