;; The built-in procedures that are written in Scheme. A program gets those that it uses.
;; A name such as map/2 serves the calls with two arguments, and one that starts with %
;; is private. A check that fails here names the call in the program.

;;; Numbers

(define (%fold f total l) (if (null? l) total (%fold f (f total (car l)) (cdr l))))
(define (%chain related? x l)
  (or (null? l) (and (related? x (car l)) (%chain related? (car l) (cdr l)))))

(define (+ . l) (%fold (lambda (a b) (+ a b)) 0 l))
(define (* . l) (%fold (lambda (a b) (* a b)) 1 l))
(define (- x . l) (if (null? l) (- x) (%fold (lambda (a b) (- a b)) x l)))
(define (/ x . l) (if (null? l) (/ 1 x) (%fold (lambda (a b) (/ a b)) x l)))
(define (= x . l) (%chain (lambda (a b) (= a b)) x l))
(define (< x . l) (%chain (lambda (a b) (< a b)) x l))
(define (> x . l) (%chain (lambda (a b) (> a b)) x l))
(define (<= x . l) (%chain (lambda (a b) (<= a b)) x l))
(define (>= x . l) (%chain (lambda (a b) (>= a b)) x l))

(define (%contagion x other) (if (exact-integer? other) x (inexact x)))
(define (min/2 a b) (if (< b a) (%contagion b a) (%contagion a b)))
(define (max/2 a b) (if (> b a) (%contagion b a) (%contagion a b)))
(define (min x . l) (%fold (lambda (a b) (min a b)) x l))
(define (max x . l) (%fold (lambda (a b) (max a b)) x l))
(define (gcd/2 a b) (if (= b 0) (abs a) (gcd b (remainder a b))))
(define (gcd . l) (%fold (lambda (a b) (gcd a b)) 0 l))
(define (lcm . l) (%fold (lambda (a b) (if (= b 0) 0 (abs (* a (quotient b (gcd a b)))))) 1 l))

(define (positive? x) (> x 0))
(define (negative? x) (< x 0))
(define (real? x) (number? x))
(define (integer? x) (or (exact-integer? x) (and (number? x) (= (- x (%floor x)) 0))))
(define (exact? x) (exact-integer? (+ x 0)))
(define (inexact? x) (not (exact? x)))
(define (abs x) (if (<= x 0) (- 0 x) x))
(define (square x) (* x x))
(define (floor x) (if (exact-integer? x) x (%floor x)))
(define (ceiling x) (if (exact-integer? x) x (%ceil x)))
(define (round x) (if (exact-integer? x) x (%round x)))
(define (truncate x) (if (< x 0) (ceiling x) (floor x)))
(define (exact x) (cond ((exact-integer? x) x) ((integer? x) (%truncate x)) (else (%fail ""))))
(define (inexact->exact x) (exact x))
(define (atan y . x) (%atan (inexact y) (if (null? x) 1.0 (inexact (car x)))))

(define (tan x) (/ (sin x) (cos x)))
(define (asin x) (atan x (%sqrt (* (- 1.0 x) (+ 1.0 x)))))
(define (acos x) (atan (%sqrt (* (- 1.0 x) (+ 1.0 x))) x))

(define (sqrt x)
  (let ((root (%sqrt x)))
    (if (and (exact-integer? x) (integer? root) (= (square (%truncate root)) x)) (%truncate root) root)))

(define (expt base n)
  (cond ((not (and (exact-integer? base) (exact-integer? n) (>= n 0))) (%pow (inexact base) (inexact n)))
        ((= n 0) 1)
        ((even? n) (square (expt base (quotient n 2))))
        (else (* base (expt base (- n 1))))))

(define (number->string x . radix)
  (cond ((and (pair? radix) (not (= (car radix) 10))) (%digits x (car radix)))
        ((exact-integer? x) (%integer->string x))
        ((not (= x x)) "+nan.0")
        ((= (abs x) +inf.0) (if (> x 0) "+inf.0" "-inf.0"))
        ((or (= x 0) (and (<= 1e-3 (abs x)) (< (abs x) 1e10)))
         (string-append (%float->string x #\f) (if (integer? x) ".0" "")))
        (else (let* ((text (%float->string x #\e)) (e (%index text #\e 0)))
                (string-append (substring text 0 (+ e 1))
                               (%integer->string (%integer (substring text (+ e 1) (string-length text)) 10)))))))

(define (%digits n radix)
  (let* ((digit (abs (remainder n radix))) (rest (quotient n radix)))
    (string-append (cond ((not (= rest 0)) (%digits rest radix)) ((< n 0) "-") (else ""))
                   (substring "0123456789abcdef" digit (+ digit 1)))))

;; The index of c in s from i on, or else the length of s.
(define (%index s c i)
  (if (or (= i (string-length s)) (char=? (string-ref s i) c)) i (%index s c (+ i 1))))

(define (%sign-length s) (if (and (> (string-length s) 0) (memv (string-ref s 0) '(#\+ #\-))) 1 0))
(define (%sign s) (if (and (> (string-length s) 0) (char=? (string-ref s 0) #\-)) -1 1))
(define (%digit c radix) (let ((d (%index "0123456789abcdef" (char-downcase c) 0))) (and (< d radix) d)))

(define (%integer s radix)
  (let loop ((i (%sign-length s)) (total #f))
    (if (= i (string-length s))
        total
        (let ((d (%digit (string-ref s i) radix)))
          (and d (loop (+ i 1) (+ (* (or total 0) radix) (* (%sign s) d))))))))

(define (string->number s . radix)
  (let ((n (string-length s)))
    (cond ((and (pair? radix) (not (= (car radix) 10))) (%integer s (car radix)))
          ((assoc s '(("+inf.0" . +inf.0) ("-inf.0" . -inf.0) ("+nan.0" . +nan.0))) => cdr)
          (else (let* ((e (min (%index s #\e 0) (%index s #\E 0)))
                       (exponent (if (< e n) (%integer (substring s (+ e 1) n) 10) 0)))
                  (if (= n e (%index s #\. 0)) (%integer s 10) (and exponent (%decimal (substring s 0 e) exponent))))))))

;; Digits past the eighteenth count only for their place.
(define (%decimal s exponent)
  (let loop ((i (%sign-length s)) (digits #f) (scale exponent) (fraction? #f))
    (cond ((= i (string-length s))
           (and digits (* (%sign s) (%scale (inexact digits) scale))))
          ((%digit (string-ref s i) 10)
           => (lambda (d)
                (if (and digits (>= digits 100000000000000000))
                    (loop (+ i 1) digits (if fraction? scale (+ scale 1)) fraction?)
                    (loop (+ i 1) (+ (* (or digits 0) 10) d) (if fraction? (- scale 1) scale) fraction?))))
          (else (and (char=? (string-ref s i) #\.) (not fraction?) (loop (+ i 1) digits scale #t))))))

(define (%scale x n)
  (cond ((= x 0) x)
        ((< n -300) (%scale (/ x 1e300) (+ n 300)))
        ((< n 0) (/ x (expt 10.0 (- n))))
        (else (* x (expt 10.0 n)))))

;;; Lists

(define (list . l) l)
(define (length l) (let loop ((l l) (n 0)) (if (null? l) n (loop (cdr l) (+ n 1)))))
(define (list? x) (%list? x x #f))
;; On a cycle x comes round to slow, which moves at every other step.
(define (%list? x slow move?)
  (or (null? x)
      (and (pair? x) (not (%same-cell? (cdr x) slow)) (%list? (cdr x) (if (and move? (pair? slow)) (cdr slow) slow) (not move?)))))
(define (list-copy l) (if (pair? l) (cons (car l) (list-copy (cdr l))) l))
(define (make-list n . fill)
  (do ((n n (- n 1)) (l '() (cons (if (pair? fill) (car fill) 0) l))) ((<= n 0) l)))
(define (append/2 a b) (if (null? a) b (cons (car a) (append (cdr a) b))))
(define (append . lists)
  (let loop ((lists lists))
    (cond ((null? lists) '())
          ((null? (cdr lists)) (car lists))
          (else (append (car lists) (loop (cdr lists)))))))
(define (reverse l) (let loop ((l l) (done '())) (if (null? l) done (loop (cdr l) (cons (car l) done)))))
(define (list-tail l n) (if (= n 0) l (list-tail (cdr l) (- n 1))))
(define (list-ref l n) (car (list-tail l n)))
(define (last-pair l) (if (pair? (cdr l)) (last-pair (cdr l)) l))

(define (memq x l) (cond ((null? l) #f) ((eq? x (car l)) l) (else (memq x (cdr l)))))
(define (memv x l) (cond ((null? l) #f) ((eqv? x (car l)) l) (else (memv x (cdr l)))))
(define (member x l) (cond ((null? l) #f) ((equal? x (car l)) l) (else (member x (cdr l)))))
(define (assq x l) (cond ((null? l) #f) ((eq? x (caar l)) (car l)) (else (assq x (cdr l)))))
(define (assv x l) (cond ((null? l) #f) ((eqv? x (caar l)) (car l)) (else (assv x (cdr l)))))
(define (assoc x l) (cond ((null? l) #f) ((equal? x (caar l)) (car l)) (else (assoc x (cdr l)))))

(define (%any-null? lists) (and (pair? lists) (or (null? (car lists)) (%any-null? (cdr lists)))))
(define (map/2 f l) (if (null? l) '() (cons (f (car l)) (map f (cdr l)))))
(define (map/3 f a b) (if (or (null? a) (null? b)) '() (cons (f (car a) (car b)) (map f (cdr a) (cdr b)))))
(define (map f l . more)
  (let loop ((lists (cons l more)))
    (if (%any-null? lists) '() (cons (apply f (map car lists)) (loop (map cdr lists))))))
(define (for-each/2 f l) (unless (null? l) (f (car l)) (for-each f (cdr l))))
(define (for-each/3 f a b) (unless (or (null? a) (null? b)) (f (car a) (car b)) (for-each f (cdr a) (cdr b))))
(define (for-each f l . more)
  (do ((lists (cons l more) (map cdr lists))) ((%any-null? lists)) (apply f (map car lists))))

(define (apply/2 f args) (%spread f args))
(define (apply f x . more)
  (%spread f (let loop ((x x) (more more)) (if (null? more) x (cons x (loop (car more) (cdr more)))))))

(define (equal? a b)
  (cond ((pair? a) (and (pair? b) (equal? (car a) (car b)) (equal? (cdr a) (cdr b))))
        ((vector? a) (and (vector? b) (equal? (vector->list a) (vector->list b))))
        (else (eqv? a b))))

;;; Vectors

(define (make-vector n . fill) (make-vector n (if (pair? fill) (car fill) 0)))
(define (vector . l) (list->vector l))
(define (list->vector l)
  (if (null? l)
      (%empty-vector)
      (do ((v (make-vector (length l) (car l))) (l l (cdr l)) (i 0 (+ i 1)))
          ((null? l) v)
        (vector-set! v i (car l)))))
(define (vector->list v)
  (do ((i (- (vector-length v) 1) (- i 1)) (l '() (cons (vector-ref v i) l))) ((< i 0) l)))
(define (vector-fill! v x) (do ((i 0 (+ i 1))) ((= i (vector-length v))) (vector-set! v i x)))
(define (vector-copy v) (list->vector (vector->list v)))
(define (vector-map/2 f v) (list->vector (map f (vector->list v))))
(define (vector-map f . vectors) (list->vector (apply map f (map vector->list vectors))))
(define (vector-for-each f . vectors) (apply for-each f (map vector->list vectors)))
(define (vector-for-each/2 f v) (do ((i 0 (+ i 1))) ((= i (vector-length v))) (f (vector-ref v i))))

;;; Characters and strings

(define (%between? low c high) (and (char<=? low c) (char<=? c high)))
(define (char-numeric? c) (%between? #\0 c #\9))
(define (char-upper-case? c) (%between? #\A c #\Z))
(define (char-lower-case? c) (%between? #\a c #\z))
(define (char-alphabetic? c) (or (char-lower-case? c) (char-upper-case? c)))
(define (char-whitespace? c) (or (char=? c #\space) (%between? #\tab c #\return)))
(define (char-upcase c) (if (char-lower-case? c) (integer->char (- (char->integer c) 32)) c))
(define (char-downcase c) (if (char-upper-case? c) (integer->char (+ (char->integer c) 32)) c))

;; Joins neighbours, round after round, so that no byte is copied more than log n times.
(define (%join strings)
  (define (round l)
    (if (or (null? l) (null? (cdr l))) l (cons (string-append (car l) (cadr l)) (round (cddr l)))))
  (cond ((null? strings) "")
        ((null? (cdr strings)) (string-append (car strings) ""))
        (else (%join (round strings)))))

(define (string-append . strings) (%join strings))
(define (list->string l) (%join (map %char->string l)))
(define (string . chars) (list->string chars))
(define (string-copy s) (string-append s ""))
(define (make-string n . fill) (list->string (make-list n (if (pair? fill) (car fill) #\space))))
(define (string->list s)
  (do ((i (- (string-length s) 1) (- i 1)) (l '() (cons (string-ref s i) l))) ((< i 0) l)))

;;; Output

(define (%escape c)
  (case c ((#\") "\\\"") ((#\\) "\\\\") ((#\newline) "\\n") ((#\tab) "\\t") ((#\return) "\\r") (else (%char->string c))))

(define (%char-name c)
  (case c
    ((#\space) "space") ((#\newline) "newline") ((#\tab) "tab") ((#\return) "return") ((#\delete) "delete")
    (else (if (char<? c #\space) (string-append "x" (%digits (char->integer c) 16)) (%char->string c)))))

(define (%atom->string x quoted?)
  (cond ((string? x) (if quoted? (string-append "\"" (%join (map %escape (string->list x))) "\"") x))
        ((number? x) (number->string x))
        ((symbol? x) (symbol->string x))
        ((char? x)
         (if quoted?
             (string-append "#\\" (%char-name x))
             (%char->string x)))
        ((null? x) "()")
        ((boolean? x) (if x "#t" "#f"))
        ((%void? x) "#<void>")
        (else "#<procedure>")))

;; Adds the text of x to pieces, which are in reverse.
(define (%pieces x quoted? pieces)
  (cond ((pair? x)
         (let loop ((x x) (pieces (cons "(" pieces)))
           (let ((pieces (%pieces (car x) quoted? pieces)) (rest (cdr x)))
             (cond ((pair? rest) (loop rest (cons " " pieces)))
                   ((null? rest) (cons ")" pieces))
                   (else (cons ")" (%pieces rest quoted? (cons " . " pieces))))))))
        ((vector? x) (%pieces (vector->list x) quoted? (cons "#" pieces)))
        (else (cons (%atom->string x quoted?) pieces))))

(define (%text x quoted?)
  (if (or (pair? x) (vector? x)) (%join (reverse (%pieces x quoted? '()))) (%atom->string x quoted?)))

(define (display x) (%print (%text x #f)))
(define (write x) (%print (%text x #t)))
(define (write-char c) (%print (%char->string c)))
(define (write-string s) (%print s))
(define (newline) (%print "\n"))
(define (error message . irritants)
  (%fail (%join (cons (%text message #f) (map (lambda (x) (string-append " " (%text x #t))) irritants)))))
