;; Shortest paths, a spanning tree and components of a random graph, with a heap, a sort
;; and a union-find that are each used at several types.

(define seed 20)
(define (random-below n)
  (set! seed (modulo (+ (* seed 1103515245) 12345) 2147483648))
  (modulo (quotient seed 65536) n))

(define (fold f total l)
  (if (null? l) total (fold f (f (car l) total) (cdr l))))

(define (tabulate n f)
  (let loop ((i 0) (done '()))
    (if (= i n) (reverse done) (loop (+ i 1) (cons (f i) done)))))

(define (keep wanted? l)
  (reverse (fold (lambda (x kept) (if (wanted? x) (cons x kept) kept)) '() l)))

(define (merge-sort l less?)
  (define (merge a b)
    (cond ((null? a) b)
          ((null? b) a)
          ((less? (car b) (car a)) (cons (car b) (merge a (cdr b))))
          (else (cons (car a) (merge (cdr a) b)))))
  (define (pass runs)
    (if (or (null? runs) (null? (cdr runs)))
        runs
        (let ((rest (cdr runs)))
          (cons (merge (car runs) (car rest)) (pass (cdr rest))))))
  (let loop ((runs (map list l)))
    (cond ((null? runs) '())
          ((null? (cdr runs)) (car runs))
          (else (loop (pass runs))))))

;;; A skew heap is '() or (item left . right).

(define (meld a b less?)
  (cond ((null? a) b)
        ((null? b) a)
        ((less? (car b) (car a)) (meld b a less?))
        (else (cons (car a) (cons (meld (cddr a) b less?) (cadr a))))))

(define (heap-insert item heap less?) (meld (cons item (cons '() '())) heap less?))
(define (heap-rest heap less?) (meld (cadr heap) (cddr heap) less?))

;;; An edge is (weight from . to), and a graph is a vector of the edges from each node.

(define (make-edge weight from to) (cons weight (cons from to)))
(define edge-weight car)
(define edge-from cadr)
(define edge-to cddr)

(define (random-edges nodes count)
  (tabulate count
            (lambda (i)
              (let* ((from (random-below nodes)) (to (random-below nodes)))
                (make-edge (+ 1 (random-below 50)) from to)))))

(define (edges->graph nodes edges)
  (let ((graph (make-vector nodes '())))
    (for-each (lambda (e) (vector-set! graph (edge-from e) (cons e (vector-ref graph (edge-from e))))) edges)
    graph))

(define (reversed e) (make-edge (edge-weight e) (edge-to e) (edge-from e)))

(define (distances graph source)
  (define (nearer? a b) (< (car a) (car b)))
  (let ((best (make-vector (vector-length graph) #f)))
    (let loop ((heap (heap-insert (cons 0 source) '() nearer?)))
      (if (null? heap)
          best
          (let ((distance (caar heap)) (node (cdar heap)) (rest (heap-rest heap nearer?)))
            (cond ((vector-ref best node) (loop rest))
                  (else
                   (vector-set! best node distance)
                   (loop (fold (lambda (e heap) (heap-insert (cons (+ distance (edge-weight e)) (edge-to e)) heap nearer?))
                               rest
                               (vector-ref graph node))))))))))

(define (spanning-tree nodes edges)
  (define parent (list->vector (tabulate nodes (lambda (i) i))))
  (define (root i)
    (let ((up (vector-ref parent i)))
      (if (= up i)
          i
          (let ((top (root up))) (vector-set! parent i top) top))))
  (keep (lambda (e)
          (let ((a (root (edge-from e))) (b (root (edge-to e))))
            (and (not (= a b)) (begin (vector-set! parent a b) #t))))
        (merge-sort edges (lambda (a b) (< (edge-weight a) (edge-weight b))))))

;; Adds the nodes that start reaches for the first time to order, the last to finish first.
(define (search graph seen start order)
  (cond ((vector-ref seen start) order)
        (else
         (vector-set! seen start #t)
         (cons start (fold (lambda (e order) (search graph seen (edge-to e) order)) order (vector-ref graph start))))))

(define (components nodes edges)
  (let* ((forward (edges->graph nodes edges))
         (backward (edges->graph nodes (map reversed edges)))
         (seen (make-vector nodes #f))
         (order (fold (lambda (i order) (search forward seen i order)) '() (tabulate nodes (lambda (i) i)))))
    (vector-fill! seen #f)
    (fold (lambda (i found)
            (let ((members (search backward seen i '())))
              (if (null? members) found (cons members found))))
          '()
          order)))

(define (report label value)
  (display label)
  (display ": ")
  (display value)
  (newline))

(define nodes 120)
(define edges (random-edges nodes 330))
(define graph (edges->graph nodes edges))

(for-each (lambda (source)
            (report (string-append "distances from " (number->string source))
                    (fold (lambda (d total) (if d (+ d total) total)) 0 (vector->list (distances graph source)))))
          '(0 7 99))
(report "spanning tree" (fold (lambda (e total) (+ (edge-weight e) total)) 0 (spanning-tree nodes edges)))
(report "components" (merge-sort (map length (components nodes edges)) >))
(report "labels" (merge-sort (tabulate 8 (lambda (i) (number->string (* i 37)))) string<?))
