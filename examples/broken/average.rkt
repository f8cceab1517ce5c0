#lang racket/base

(define (average numbers)
  (let ([total (apply + numbers)]
        [count (length numbers)])
    (if (zero? count
        0
        (/ total count))))

(define (digits? text)
  (regexp-match? #px"^\d+$" text))
