;; Reads texts as lists of code points, and prints the verdict of this Scheme's `read` on each.
;; A prelude defines `attempt`, which calls its second argument if its first raises anything.
(define (verdict text)
  (attempt (lambda ()
             (let ((port (open-input-string text)))
               (let next ()
                 (if (eof-object? (read port)) "ok" (next)))))
           (lambda () "error")))

(let next ()
  (let ((codes (read)))
    (if (not (eof-object? codes))
        (begin (display (verdict (list->string (map integer->char codes))))
               (newline)
               (next)))))
