;; Uses each feature in a small project, and writes seen.json.  -*- lexical-binding: t -*-
(package-initialize)
(require 'lispread)
(require 'json)
(require 'flymake)
(require 'xref)
(require 'imenu)
(require 'cl-lib)

(defvar is-eglot (equal (getenv "CLIENT") "eglot"))
(defvar seen nil)
(defun saw (name value) (push (cons name value) seen))

(defun wait-for (test)
  (with-timeout (60 (error "Waited in vain"))
    (while (not (funcall test))
      (accept-process-output nil 0.05))))

(defun settle ()
  ;; Batch mode is never idle, so the idle timers' work is done here.
  (when is-eglot (eglot--signal-textDocument/didChange)))

(defun wait-for-errors (count)
  (settle)
  (wait-for (lambda () (flymake-start) (= (length (flymake-diagnostics)) count))))

(defun open (name line column)
  (find-file (expand-file-name name command-line-default-directory))
  (unless (lispread--serves-p)
    (if is-eglot (apply #'eglot (eglot--guess-contact)) (lsp))
    (wait-for (lambda () (or is-eglot (lsp-feature? "textDocument/hover")))))
  (goto-char (point-min))
  (forward-line (1- line))
  (forward-char column))

(defun press (key) (execute-kbd-macro (kbd key)))
(defun backend () (xref-find-backend))
(defun name-here () (xref-backend-identifier-at-point (backend)))

(if is-eglot
    (progn (require 'eglot) (setq eglot-confirm-server-initiated-edits nil))
  (require 'lsp-mode)
  (setq lsp-auto-guess-root t lsp-client-packages nil lsp-enable-snippet nil lsp-completion-provider :none
        lsp-diagnostics-provider :flymake lsp-debounce-full-sync-notifications nil))

(dolist (hook '(lisp-mode-hook scheme-mode-hook)) (add-hook hook #'lispread-mode))

(open "user.rkt" 5 17)
(saw 'references (length (xref-backend-references (backend) (name-here))))
(saw 'symbols (length (xref-backend-apropos (backend) "area")))
(saw 'outline (and (string-match-p "report" (format "%S" (imenu--make-index-alist))) t))
(press "M-.")
(saw 'definition (vector (buffer-name) (line-number-at-pos)))

;; A name that the server does not know goes to the next backend.
(open "user.rkt" 6 10)
(add-hook 'xref-backend-functions (lambda () 'next))
(cl-defmethod xref-backend-definitions ((_ (eql next)) _name)
  (list (xref-make "car" (xref-make-buffer-location (get-buffer-create "by-tags") 1))))
(press "M-.")
(saw 'fallen-through (buffer-name))

(defun said-by (request wanted)
  "Whether REQUEST shows the text WANTED."
  (let (said)
    (cl-letf (((symbol-function 'lsp--eldoc-message) (lambda (&optional text) (push text said))))
      (funcall request (lambda (text &rest _) (push text said)))
      (wait-for (lambda () (string-match-p (regexp-quote wanted) (format "%s" said)))))
    t))

(when is-eglot
  (open "user.rkt" 5 17)
  (saw 'hover (said-by #'eglot-hover-eldoc-function "Of a rectangle."))
  (open "user.rkt" 5 22)
  (saw 'signature (said-by #'eglot-signature-eldoc-function "width height"))
  (eglot--highlight-piggyback #'ignore)
  (wait-for (lambda () (= (length eglot--highlights) 3)))
  (saw 'highlights t)
  (open "user.rkt" 3 0)
  (insert "(define (f x)\n  (g x])\n")
  (wait-for-errors 1)
  (forward-line -1)
  (cl-letf ((last-nonmenu-event t)
            ((symbol-function 'completing-read) (lambda (_ choices &rest _) (car (all-completions "" choices)))))
    (call-interactively #'eglot-code-actions))
  (wait-for-errors 0)
  (saw 'fixed (buffer-substring-no-properties (line-beginning-position) (line-end-position)))
  (revert-buffer t t t))

(open "user.rkt" 1 0)
(while (re-search-forward "^ +" nil t) (replace-match ""))
(indent-region (point-min) (point-max))
(saw 'reindented (buffer-substring-no-properties (point-min) (point-max)))

(open "user.rkt" 3 0)
(insert "(repo")
(settle)
(completion-at-point)
(saw 'completed (buffer-substring-no-properties (line-beginning-position) (line-end-position)))
(delete-region (line-beginning-position) (line-end-position))

(open "user.rkt" 5 17)
(settle)
(if is-eglot (eglot-rename "surface") (lsp-rename "surface"))
(open "lib.rkt" 2 0)
(saw 'renamed (buffer-substring-no-properties (point) (line-end-position)))

(pcase-dolist (`(,name . ,typed) (json-read-file (expand-file-name "typed.json" command-line-default-directory)))
  (open (symbol-name name) 4 0)
  (seq-doseq (key typed)
    (execute-kbd-macro (vector (if (eq key ?\n) ?\r key)))
    (accept-process-output nil 0.03))
  (wait-for-errors 0)
  (saw name (buffer-substring-no-properties (point-min) (point-max))))

(write-region (json-encode seen) nil (expand-file-name "seen.json" command-line-default-directory))
(kill-emacs)
