(import (scheme base))

(define (first-byte bytes)
  (bytevector-u8-ref bytes 0))

(first-byte #u8(65 66 67))
