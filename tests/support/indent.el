;; Indents each file named on the command line in place, as Emacs does with no configuration.
(dolist (path command-line-args-left)
  (with-temp-buffer
    (let ((coding-system-for-read 'utf-8-unix)
          (coding-system-for-write 'utf-8-unix)
          (inhibit-message t))
      (insert-file-contents path)
      (if (string-suffix-p ".scm" path) (scheme-mode) (lisp-mode))
      (setq indent-tabs-mode nil)
      (ignore-errors
        (indent-region (point-min) (point-max))
        (write-region nil nil (concat path ".done"))))))
(kill-emacs)
