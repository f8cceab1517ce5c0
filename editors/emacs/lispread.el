;;; lispread.el --- The lispread server for eglot and lsp-mode  -*- lexical-binding: t -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "27.1"))
;; Keywords: languages, lisp
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Load this file, then run `eglot' or `lsp' in a Racket, Common Lisp or Scheme buffer.
;; `lispread-mode' indents as `lispread fmt' does, and adds keys for the structural commands.

;;; Code:

(require 'seq)

(defgroup lispread nil
  "Read errors and structure for Racket, Common Lisp and Scheme."
  :group 'lisp)

(defcustom lispread-program "lispread"
  "The name or the path of the lispread program."
  :type 'string)

(defconst lispread--languages
  '((racket-mode . "racket") (racket-hash-lang-mode . "racket") (scribble-mode . "racket")
    (lisp-mode . "lisp") (scheme-mode . "scheme")))

;; Without racket-mode, this is the nearest.
(add-to-list 'auto-mode-alist '("\\.rkt[dl]?\\'" . scheme-mode) t)

(defun lispread--command (&rest _)
  "The command line of the server."
  (unless (executable-find lispread-program)
    (user-error "Cannot find %s: run `pipx install .' in a clone of lispread" lispread-program))
  (list lispread-program "server"))

(defvar eglot-server-programs)
(defvar eglot-ignored-server-capabilities)
(defvar lsp-enable-on-type-formatting)
(defvar lsp-language-id-configuration)

(with-eval-after-load 'eglot
  (dolist (language lispread--languages)
    (add-to-list 'eglot-server-programs
                 `((,(car language) :language-id ,(cdr language)) . lispread--command))))

(defun lispread--call (names &rest arguments)
  "Call the first of NAMES that is defined with ARGUMENTS.
Neither client is loaded when this file is compiled, and eglot has renamed some functions."
  (apply (seq-find #'fboundp names) arguments))

(with-eval-after-load 'lsp-mode
  (dolist (language lispread--languages)
    (add-to-list 'lsp-language-id-configuration language t))
  (lispread--call
   '(lsp-register-client)
   (lispread--call '(make-lsp-client)
                   :server-id 'lispread
                   :major-modes (mapcar #'car lispread--languages)
                   :priority 1
                   ;; lsp-mode counts code points, but its older releases do not say so.
                   :custom-capabilities '((general (positionEncodings . ["utf-32"])))
                   :new-connection (lispread--call '(lsp-stdio-connection)
                                                   (lambda () (list lispread-program "server"))))))

(defun lispread--send (method more succeed fail)
  "Send METHOD about point, with the plist MORE.  SUCCEED gets the reply, or FAIL the error."
  (cond ((bound-and-true-p eglot--managed-mode)
         (lispread--call '(eglot--signal-textDocument/didChange))
         (lispread--call '(jsonrpc-async-request) (lispread--call '(eglot-current-server))
                         (intern (concat ":" method))
                         (append (lispread--call '(eglot--TextDocumentPositionParams)) more)
                         :success-fn succeed :error-fn fail))
        ((bound-and-true-p lsp-mode)
         (lispread--call '(lsp-request-async) method
                         (append (lispread--call '(lsp--text-document-position-params)) more)
                         succeed :error-handler fail :mode 'detached))
        (t (user-error "Start the server first, with `eglot' or `lsp'"))))

(defun lispread--ask (method &rest more)
  "Send METHOD about point, with the plist MORE.  The reply is a plist or a hash table.
The clients' own blocking calls jump out of the process filter, which loses the
diagnostics that follow a reply, so the waiting is done here."
  (let ((deadline (+ (float-time) 5)) outcome)
    (lispread--send method more
                    (lambda (reply) (setq outcome (list reply)))
                    (lambda (fault) (setq outcome (list nil fault))))
    (while (and (not outcome) (< (float-time) deadline))
      (accept-process-output nil 0.002))
    (cond ((not outcome) (user-error "The lispread server did not answer"))
          ((cdr outcome) (user-error "%s" (lispread--field (cadr outcome) "message")))
          (t (car outcome)))))

(defun lispread--serves-p ()
  "Whether lispread is the server of this buffer."
  (cond ((bound-and-true-p eglot--managed-mode)
         (let ((server (lispread--call '(eglot-current-server))))
           (and server
                (equal (plist-get (lispread--call '(eglot--server-info) server) :name) "lispread"))))
        ((bound-and-true-p lsp-mode)
         (seq-some (lambda (workspace)
                     (eq (lispread--call '(lsp--workspace-server-id) workspace) 'lispread))
                   (lispread--call '(lsp-workspaces))))))

;; A running Lisp knows more than any reader of its source, so it has the first word.
(defconst lispread--repls
  '((slime-mode slime-connected-p slime--completion-at-point)
    (sly-mode sly-connected-p sly--completion-function-wrapper)
    (geiser-mode geiser-repl--connection* geiser-capf--for-symbol geiser-completion--for-symbol)
    (racket-xp-mode lispread--serves-p racket-xp-complete-at-point))
  "Minor modes, each with a test of whether it can answer, and its completion function's names.")

(defun lispread--repl ()
  "The entry of `lispread--repls' for the running Lisp that serves this buffer, if any."
  (seq-find (pcase-lambda (`(,mode ,is-connected . ,_))
              (and (boundp mode) (symbol-value mode) (fboundp is-connected)
                   (ignore-errors (funcall is-connected))))
            lispread--repls))

;; The clients put themselves first or alone, and never pass the question on.
(defun lispread--completions-of-repl ()
  "What the buffer's REPL offers at point."
  (let ((complete (and (lispread--serves-p) (seq-find #'fboundp (cddr (lispread--repl))))))
    (and complete (funcall complete))))

(advice-add 'eglot-completion-at-point :before-until #'lispread--completions-of-repl)
(advice-add 'lsp-completion-at-point :before-until #'lispread--completions-of-repl)

(defun lispread--without-repl (command)
  "COMMAND if the server is all that can answer here, and else nil."
  (and (lispread--serves-p) (not (lispread--repl)) command))

(defun lispread--has-definition-p ()
  "Nil if a command looks for a definition that the server lacks, so the next backend is asked."
  (or (not (and (symbolp this-command)
                (string-prefix-p "xref-find-definitions" (symbol-name this-command))
                (lispread--serves-p)))
      (not (seq-empty-p (let ((found (lispread--ask "textDocument/definition")))
                          (if (hash-table-p found) (list found) found))))))

(advice-add 'eglot-xref-backend :before-while #'lispread--has-definition-p)
(advice-add 'lsp--xref-backend :before-while #'lispread--has-definition-p)

(defun lispread--field (object name)
  "The field NAME of the JSON OBJECT."
  (if (hash-table-p object) (gethash name object) (plist-get object (intern (concat ":" name)))))

(defun lispread--point (position)
  "The buffer position of the protocol's POSITION."
  (lispread--call (if (bound-and-true-p eglot--managed-mode)
                      '(eglot--lsp-position-to-point)
                    '(lsp--position-to-point))
                  position))

(defun lispread-matching-bracket ()
  "Go to the partner of the delimiter at or before point."
  (interactive)
  (let ((partner (or (lispread--ask "lispread/matchingBracket")
                     (user-error "No matching delimiter"))))
    (goto-char (lispread--point (lispread--field partner "start")))))

(defun lispread--apply (edits)
  "Make the protocol's EDITS, which are in order."
  (dolist (edit (reverse (append edits nil)))
    (let* ((range (lispread--field edit "range"))
           (start (lispread--point (lispread--field range "start"))))
      (delete-region start (lispread--point (lispread--field range "end")))
      (goto-char start)
      (insert (lispread--field edit "newText")))))

(defun lispread--edit (command)
  "Run the server's structural COMMAND at point."
  (let ((reply (or (lispread--ask "lispread/structuralEdit" :command command)
                   (user-error "Nothing to do here"))))
    (lispread--apply (lispread--field reply "edits"))
    (goto-char (lispread--point (lispread--field reply "position")))))

(defvar lispread-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "C-c , m") #'lispread-matching-bracket)
    (pcase-dolist (`(,ours . ,theirs)
                   '((xref-find-definitions
                      slime-edit-definition sly-edit-definition geiser-edit-symbol-at-point)
                     (xref-find-references slime-edit-uses sly-edit-uses)))
      (dolist (command theirs)
        (define-key map (vector 'remap command)
          `(menu-item "" ,ours :filter lispread--without-repl))))
    map))

(pcase-dolist (`(,name ,command ,key)
               '((forward "forward" "f") (backward "backward" "b") (down "down" "d")
                 (up "up" "u") (forward-up "forwardUp" "n")
                 (slurp-forward "slurpForward" ")") (slurp-backward "slurpBackward" "(")
                 (barf-forward "barfForward" "}") (barf-backward "barfBackward" "{")
                 (wrap "wrap" "w") (splice "splice" "s") (raise "raise" "r")
                 (toggle-comment "toggleComment" ";") (cycle-brackets "cycleBrackets" "[")
                 (kill-to-end "killToEnd" "k") (transpose "transpose" "t") (split "split" "S")
                 (join "join" "J") (splice-killing-backward "spliceKillingBackward" "R")))
  (let ((symbol (intern (format "lispread-%s" name))))
    (defalias symbol (lambda () (interactive) (lispread--edit command))
      (format "Run lispread's structural command `%s' at point." command))
    (define-key lispread-mode-map (kbd (concat "C-c , " key)) symbol)))

(defun lispread--indent (start end)
  "Indent the lines from START to END."
  (let* ((place (lambda (at) (list :line (1- (line-number-at-pos at t)) :character 0)))
         (range (list :start (funcall place start) :end (funcall place end))))
    (save-excursion (lispread--apply (lispread--ask "lispread/indent" :range range)))))

(defun lispread--indent-line (usual)
  "Indent this line by the server, or without one by the function USUAL."
  (if (not (lispread--serves-p))
      (funcall usual)
    (lispread--indent (point) (point))
    (when (< (current-column) (current-indentation))
      (back-to-indentation))))

(defun lispread--indent-region (usual start end)
  "Indent from START to END by the server, or without one by the function USUAL."
  (if (lispread--serves-p)
      (lispread--indent start (max start (1- end)))
    (funcall usual start end)))

;;;###autoload
(define-minor-mode lispread-mode
  "Indentation by lispread, and keys for its structural commands.
\\{lispread-mode-map}"
  :lighter " lispread"
  (cond (lispread-mode
         (unless indent-region-function
           (setq-local indent-region-function #'indent-region-line-by-line))
         ;; The clients' own indenting on Enter comes late, when more may have been typed.
         (setq-local lsp-enable-on-type-formatting nil)
         (setq-local eglot-ignored-server-capabilities
                     (cons :documentOnTypeFormattingProvider
                           (bound-and-true-p eglot-ignored-server-capabilities)))
         ;; A line's column can depend on how it starts, so it is looked at again when it ends.
         (setq-local electric-indent-chars (cons ?\) electric-indent-chars))
         (add-function :around (local 'indent-line-function) #'lispread--indent-line)
         (add-function :around (local 'indent-region-function) #'lispread--indent-region))
        (t
         (setq-local electric-indent-chars (remq ?\) electric-indent-chars))
         (remove-function (local 'indent-line-function) #'lispread--indent-line)
         (remove-function (local 'indent-region-function) #'lispread--indent-region))))

(provide 'lispread)
;;; lispread.el ends here
