(defun greet (name)
  (format t "Hello, ~a!~% name))

(defun part (name)
  (format t "Goodbye, ~a.~%" name))
