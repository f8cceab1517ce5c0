;;; Each input line is a list of character codes. Each output line is SBCL's verdict on that text
;;; and then, as character codes, how it prints what it read.
(defun read-all (text)
  (let ((*read-eval* nil))
    (with-input-from-string (stream text)
      (loop for form = (read stream nil stream)
            until (eq form stream)
            collect form))))

(defun answer (text)
  (handler-case
      (let ((*print-circle* t) (*print-pretty* nil))
        (format nil "ok~{ ~D~}" (map 'list #'char-code (format nil "~{~S~^ ~}" (read-all text)))))
    (package-error () "undecided")
    (end-of-file () "end-of-file")
    (error () "reader-error")))

(handler-bind ((warning #'muffle-warning))
  (loop for codes = (read *standard-input* nil t)
        until (eq codes t)
        do (write-line (answer (map 'string #'code-char codes)))))
