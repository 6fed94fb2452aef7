;; The edges of the library. Each line prints what Chez Scheme prints for it.
(define (show . xs) (write xs) (newline))

(show (map string->number '("3.14159265358979323846264338" "100000000000000000000000.0" "1e400" "0e400" "1e-400" "-0.0" "1E3" "-.5" "1." "+7")))
(show (map string->number '("" "-" "." "e1" "1e" "1.2.3" "1.-2" "-inf.0")) (string->number "-fF" 16) (string->number "12" 2))

(define (ring . items) (set-cdr! (last-pair items) items) items)
(show (map list? (list (ring 1) (ring 1 2) (cons 0 (ring 1 2 3)) '() '(1 2 3) '(1 . 2))))

(show (map (lambda (x) (round (* x 1000))) (list (tan 0.5) (asin 0.5) (acos -0.5))) (vector-map + '#(1 2) '#(3 4)))
(vector-for-each (lambda (c n) (write-char c) (write n)) '#(#\x41 #\x) '#(1 2))
(show #\return #\delete #\x1 "\r")
