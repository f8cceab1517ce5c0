(defpackage #:stack
  (:use #:cl))
(in-package #:stack)

(defmacro with-stack ((name &rest items) &body body)
  `(let ((,name (list ,@items)))
     ,@body))

(defun depth (stack)
  #+sbcl (declare (sb-ext:muffle-conditions style-warning))
  (length stack))
