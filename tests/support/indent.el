;; Indents each file named on the command line, as Emacs does with SLIME and no other configuration.
;; The first argument gives the counts for Scheme's forms that Emacs does not know by itself.
(package-initialize)
(add-to-list 'load-path (expand-file-name "contrib" (file-name-directory (locate-library "slime.el"))))
(require 'slime-cl-indent)
(require 'scheme)
(dolist (rule (read (pop command-line-args-left)))
  (unless (get (car rule) 'scheme-indent-function)
    (put (car rule) 'scheme-indent-function (cadr rule))))
(dolist (path command-line-args-left)
  (with-temp-buffer
    (let ((coding-system-for-read 'utf-8-unix)
          (coding-system-for-write 'utf-8-unix)
          (inhibit-message t))
      (insert-file-contents path)
      (if (string-suffix-p ".scm" path)
          (delay-mode-hooks (scheme-mode)) ; Geiser's hook adds rules
        (lisp-mode)
        (setq-local lisp-indent-function 'common-lisp-indent-function))
      (setq indent-tabs-mode nil)
      (ignore-errors
        (indent-region (point-min) (point-max))
        (write-region nil nil (concat path ".done"))))))
(kill-emacs)
