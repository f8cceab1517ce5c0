;; Uses the documented set-up beside SLIME or Geiser, and writes seen.json.  -*- lexical-binding: t -*-
(package-initialize)
(require 'lispread)
(require 'json)

(defvar is-eglot (equal (getenv "CLIENT") "eglot"))
(defvar is-slime (equal (getenv "REPL") "slime"))
(defvar home command-line-default-directory)
(defvar seen nil)
(defun saw (name value) (push (cons name value) seen))

(defun wait-for (test)
  (with-timeout (120 (error "Waited in vain"))
    (while (not (funcall test))
      (accept-process-output nil 0.05))))

(defun completed (typed)
  "The line after C-M-i at the end of TYPED."
  (goto-char (point-max))
  (insert "\n" typed)
  (when is-eglot (eglot--signal-textDocument/didChange))
  (execute-kbd-macro (kbd "C-M-i"))
  (prog1 (buffer-substring-no-properties (line-beginning-position) (point))
    (delete-region (1- (line-beginning-position)) (point-max))))

(if is-eglot
    (require 'eglot)
  (require 'lsp-mode)
  (setq lsp-auto-guess-root t lsp-client-packages nil lsp-enable-snippet nil
        lsp-completion-provider :none lsp-diagnostics-provider :flymake))
(if is-slime
    (progn (require 'slime) (setq inferior-lisp-program "sbcl") (slime-setup))
  (require 'geiser)
  (require 'geiser-guile)
  (setq geiser-active-implementations '(guile) geiser-repl-query-on-kill-p nil))
(dolist (hook '(lisp-mode-hook scheme-mode-hook)) (add-hook hook #'lispread-mode))

(defvar source (find-file (expand-file-name (if is-slime "a.lisp" "a.scm") home)))
(if is-slime (slime-mode 1) (geiser-mode 1))
(if is-eglot (apply #'eglot (eglot--guess-contact)) (lsp))
(wait-for (lambda () (or is-eglot (lsp-feature? "textDocument/hover"))))

(goto-char (- (point-max) 3))
(execute-kbd-macro (kbd "M-."))
(saw 'definition (line-number-at-pos))
(saw 'alone (completed "(only-in-the-f"))

;; The Lisp is given a name that no file has.
(if is-slime
    (progn (slime)
           (wait-for (lambda () (and (slime-connected-p) (slime-pid))))
           (slime-eval '(swank:interactive-eval "(defun only-in-the-image ())")))
  (setq geiser-guile-init-file (make-temp-file "init" nil nil "(define (only-in-the-image) 1)"))
  (run-geiser 'guile))
(switch-to-buffer source)
(saw 'beside (completed "(only-in-the-i"))

(write-region (json-encode seen) nil (expand-file-name "seen.json" home))
(kill-emacs)
