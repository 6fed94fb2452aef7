;; Gravity among bodies in the plane, after Barnes and Hut: a far square
;; of the tree pulls as one body does.

(define (make-point x y) (cons x y))
(define (point-x p) (car p))
(define (point-y p) (cdr p))
(define origin (make-point 0.0 0.0))

(define (combine f p q) (make-point (f (point-x p) (point-x q)) (f (point-y p) (point-y q))))
(define (plus p q) (combine (lambda (a b) (+ a b)) p q))
(define (minus p q) (combine (lambda (a b) (- a b)) p q))
(define (scale k p) (make-point (* k (point-x p)) (* k (point-y p))))
(define (dot p q) (+ (* (point-x p) (point-x q)) (* (point-y p) (point-y q))))

(define (make-body mass place speed) (cons mass (cons place speed)))
(define (body-mass b) (car b))
(define (body-place b) (cadr b))
(define (body-speed b) (cddr b))

(define (reduce f total l)
  (if (null? l) total (reduce f (f total (car l)) (cdr l))))
(define (sum f l) (reduce (lambda (total x) (+ total (f x))) 0.0 l))
(define (point-sum f l) (reduce (lambda (total x) (plus total (f x))) origin l))

(define (split wanted? l k)
  (let loop ((l l) (yes '()) (no '()))
    (cond ((null? l) (k yes no))
          ((wanted? (car l)) (loop (cdr l) (cons (car l) yes) no))
          (else (loop (cdr l) yes (cons (car l) no))))))

;;; A tree is the body that stands for it, its width, and its branches.

(define (make-tree body width branches) (cons body (cons width branches)))
(define (tree-body t) (car t))
(define (tree-width t) (cadr t))
(define (tree-branches t) (cddr t))

(define (centre bodies)
  (let ((mass (sum body-mass bodies)))
    (make-body mass
               (scale (/ 1.0 mass) (point-sum (lambda (b) (scale (body-mass b) (body-place b))) bodies))
               origin)))

(define (build bodies middle width)
  (define (quarter bodies dx dy others)
    (if (null? bodies)
        others
        (cons (build bodies (plus middle (scale (/ width 4.0) (make-point dx dy))) (/ width 2.0)) others)))
  (define (half bodies dx others)
    (split (lambda (b) (< (point-y (body-place b)) (point-y middle)))
           bodies
           (lambda (south north) (quarter south dx -1.0 (quarter north dx 1.0 others)))))
  (make-tree (centre bodies)
             width
             (if (or (null? (cdr bodies)) (< width 0.001))
                 '()
                 (split (lambda (b) (< (point-x (body-place b)) (point-x middle)))
                        bodies
                        (lambda (west east) (half west -1.0 (half east 1.0 '())))))))

(define softening 0.01)
(define opening 0.8)

(define (pull tree place)
  (let* ((body (tree-body tree))
         (towards (minus (body-place body) place))
         (squared (+ (dot towards towards) softening)))
    (if (or (null? (tree-branches tree))
            (< (* (tree-width tree) (tree-width tree)) (* opening squared)))
        (scale (/ (body-mass body) (* squared (sqrt squared))) towards)
        (point-sum (lambda (branch) (pull branch place)) (tree-branches tree)))))

(define (extent bodies)
  (reduce (lambda (widest b)
            (let ((p (body-place b)))
              (max widest (abs (point-x p)) (abs (point-y p)))))
          1.0
          bodies))

(define (advance bodies dt)
  (let ((tree (build bodies origin (* 2.0 (extent bodies)))))
    (map (lambda (b)
           (let ((speed (plus (body-speed b) (scale dt (pull tree (body-place b))))))
             (make-body (body-mass b) (plus (body-place b) (scale dt speed)) speed)))
         bodies)))

(define (kinetic-energy bodies)
  (sum (lambda (b) (* 0.5 (body-mass b) (dot (body-speed b) (body-speed b)))) bodies))

(define (spin bodies)
  (sum (lambda (b)
         (let ((p (body-place b)) (v (body-speed b)))
           (* (body-mass b) (- (* (point-x p) (point-y v)) (* (point-y p) (point-x v))))))
       bodies))

(define (galaxy count)
  (do ((i 1 (+ i 1))
       (bodies '() (let* ((radius (sqrt (/ (inexact i) count)))
                          (angle (* 2.4 i))
                          (out (make-point (cos angle) (sin angle))))
                     (cons (make-body (/ 1.0 count)
                                      (scale radius out)
                                      (scale radius (make-point (- (point-y out)) (point-x out))))
                           bodies))))
      ((> i count) bodies)))

(define (thousandths x) (exact (round (* x 1000.0))))

(do ((step 0 (+ step 1))
     (bodies (galaxy 40) (advance bodies 0.05)))
    ((= step 3))
  (display (list step (thousandths (kinetic-energy bodies)) (thousandths (spin bodies))))
  (newline))
