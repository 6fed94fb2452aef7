;; Counts the letters and the words of a text in one kind of search tree, and packs the
;; text with a Huffman code over each.

;;; An AVL tree is '() or ((key . value) height left . right).

(define (entry t) (car t))
(define (height t) (if (null? t) 0 (cadr t)))
(define (left t) (caddr t))
(define (right t) (cdddr t))
(define (node e l r) (cons e (cons (+ 1 (max (height l) (height r))) (cons l r))))

(define (rotate-left e l r) (node (entry r) (node e l (left r)) (right r)))
(define (rotate-right e l r) (node (entry l) (left l) (node e (right l) r)))

(define (balance e l r)
  (let ((lean (- (height l) (height r))))
    (cond ((> lean 1)
           (rotate-right e (if (< (height (left l)) (height (right l))) (rotate-left (entry l) (left l) (right l)) l) r))
          ((< lean -1)
           (rotate-left e l (if (< (height (right r)) (height (left r))) (rotate-right (entry r) (left r) (right r)) r)))
          (else (node e l r)))))

(define (update t key less? change initial)
  (if (null? t)
      (node (cons key (change initial)) '() '())
      (let ((e (entry t)))
        (cond ((less? key (car e)) (balance e (update (left t) key less? change initial) (right t)))
              ((less? (car e) key) (balance e (left t) (update (right t) key less? change initial)))
              (else (node (cons key (change (cdr e))) (left t) (right t)))))))

(define (lookup t key less?)
  (cond ((null? t) (error "no such key" key))
        ((less? key (car (entry t))) (lookup (left t) key less?))
        ((less? (car (entry t)) key) (lookup (right t) key less?))
        (else (cdr (entry t)))))

(define (entries t rest)
  (if (null? t) rest (entries (left t) (cons (entry t) (entries (right t) rest)))))

(define (fold-left* f total l)
  (if (null? l) total (fold-left* f (f total (car l)) (cdr l))))

;;; A code tree is (weight . symbol) or (weight zero . one).

(define (insert-by-weight tree queue)
  (if (or (null? queue) (< (car tree) (caar queue)))
      (cons tree queue)
      (cons (car queue) (insert-by-weight tree (cdr queue)))))

(define (code-tree counts)
  (let loop ((queue (fold-left* (lambda (queue e) (insert-by-weight (cons (cdr e) (car e)) queue)) '() counts)))
    (let ((rest (cdr queue)))
      (if (null? rest)
          (car queue)
          (let ((a (car queue)) (b (car rest)))
            (loop (insert-by-weight (cons (+ (car a) (car b)) (cons a b)) (cdr rest))))))))

(define (code-book tree less?)
  (let collect ((tree tree) (path '()) (book '()))
    (let ((below (cdr tree)))
      (if (pair? below)
          (collect (car below) (cons 0 path) (collect (cdr below) (cons 1 path) book))
          (update book below less? (lambda (old) path) '())))))

(define (encode symbols book less?)
  (reverse (fold-left* (lambda (bits s) (append (lookup book s less?) bits)) '() symbols)))

(define (decode bits root)
  (let loop ((bits bits) (tree root) (out '()))
    (let ((below (cdr tree)))
      (cond ((not (pair? below)) (loop bits root (cons below out)))
            ((null? bits) (reverse out))
            (else (loop (cdr bits) (if (zero? (car bits)) (car below) (cdr below)) out))))))

(define (pack label symbols less?)
  (let* ((counts (fold-left* (lambda (t s) (update t s less? (lambda (n) (+ n 1)) 0)) '() symbols))
         (tree (code-tree (entries counts '())))
         (bits (encode symbols (code-book tree less?) less?)))
    (display (list label (length symbols) 'in (length bits) 'bits
                   (if (equal? (decode bits tree) symbols) 'restored 'damaged)))
    (newline)))

(define (words text)
  (let loop ((start 0) (i 0) (found '()))
    (define (with-word) (if (= start i) found (cons (substring text start i) found)))
    (cond ((= i (string-length text)) (reverse (with-word)))
          ((char-alphabetic? (string-ref text i)) (loop start (+ i 1) found))
          (else (loop (+ i 1) (+ i 1) (with-word))))))

(define (verse n)
  (let ((animals '#("heron" "otter" "badger" "wren" "pike" "vole" "jackdaw"))
        (deeds '#("waits by" "swims past" "digs under" "sings over" "quickly leaves"))
        (places '#("the weir" "the old lime tree" "a frozen ditch")))
    (define (pick v) (vector-ref v (modulo n (vector-length v))))
    (string-append "The " (pick animals) " " (pick deeds) " " (pick places) ". ")))

(define text
  (do ((n 0 (+ n 1)) (text "" (string-append text (verse n))))
      ((= n 12) text)))

(pack 'letters (string->list text) char<?)
(pack 'words (words text) string<?)
