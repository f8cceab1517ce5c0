#lang racket/base
;; Racket's time, in seconds, to read the files named on standard input.
;;   forms N   the best of N passes of `read-syntax` over texts in memory, without their #lang
;;   modules   one pass over the files, each through the reader that it names
(require racket/file racket/port syntax/modread)

(define (read-all port)
  (port-count-lines! port)
  (for ([form (in-port (λ (port) (read-syntax 'text port)) port)]) (void)))

(define (seconds work)
  (collect-garbage)
  (define start (current-inexact-milliseconds))
  (work)
  (/ (- (current-inexact-milliseconds) start) 1000))

(define (read-module path)
  (with-handlers ([exn:fail? void])
    (with-module-reading-parameterization (λ () (call-with-input-file path read-all)))))

(define paths (port->lines))
(define arguments (current-command-line-arguments))

(displayln
 (if (equal? (vector-ref arguments 0) "modules")
     (seconds (λ () (for-each read-module paths)))
     (let ([texts (for/list ([path paths]) (regexp-replace #rx#"#lang" (file->bytes path) #";lang"))])
       (apply min (for/list ([pass (string->number (vector-ref arguments 1))])
                    (seconds (λ () (for ([text texts]) (read-all (open-input-bytes text))))))))))
