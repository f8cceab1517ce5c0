#lang racket/base
#| Areas of a few shapes.
   Block comments fold, and #| they nest |#. |#

(provide area)

(struct circle (radius))
(struct rectangle (width height))

(define (area shape)
  (cond
    [(circle? shape) (* 3.14159 (expt (circle-radius shape) 2))]
    [(rectangle? shape) (* (rectangle-width shape) (rectangle-height shape))]
    [else (error 'area "not a shape: ~e" shape)]))

(define brackets (list #\( #\) #rx"[(]" '|a(b|))
#;(displayln (area (circle 1)))
