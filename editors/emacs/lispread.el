;;; lispread.el --- The lispread server for eglot and lsp-mode  -*- lexical-binding: t -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "27.1"))
;; Keywords: languages, lisp
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Load this file, then run `eglot' or `lsp' in a Racket, Common Lisp or Scheme buffer.
;; `lispread-mode' adds keys for the structural commands.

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

(defun lispread--command (&rest _)
  "The command line of the server."
  (unless (executable-find lispread-program)
    (user-error "Cannot find %s: run `pipx install .' in a clone of lispread" lispread-program))
  (list lispread-program "server"))

(defvar eglot-server-programs)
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

(defun lispread--ask (method &rest more)
  "Send METHOD about point, with the plist MORE.  The reply is a plist or a hash table."
  (cond ((bound-and-true-p eglot--managed-mode)
         (lispread--call '(eglot--signal-textDocument/didChange))
         (lispread--call '(jsonrpc-request) (lispread--call '(eglot-current-server))
                         (intern (concat ":" method))
                         (append (lispread--call '(eglot--TextDocumentPositionParams)) more)))
        ((bound-and-true-p lsp-mode)
         (lispread--call '(lsp-request) method
                         (append (lispread--call '(lsp--text-document-position-params)) more)))
        (t (user-error "Start the server first, with `eglot' or `lsp'"))))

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

(defun lispread--edit (command)
  "Run the server's structural COMMAND at point."
  (let ((reply (or (lispread--ask "lispread/structuralEdit" :command command)
                   (user-error "Nothing to do here"))))
    (seq-doseq (edit (lispread--field reply "edits"))
      (let* ((range (lispread--field edit "range"))
             (start (lispread--point (lispread--field range "start"))))
        (delete-region start (lispread--point (lispread--field range "end")))
        (goto-char start)
        (insert (lispread--field edit "newText"))))
    (goto-char (lispread--point (lispread--field reply "position")))))

(defvar lispread-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "C-c , m") #'lispread-matching-bracket)
    map))

(pcase-dolist (`(,name ,command ,key)
               '((forward "forward" "f") (backward "backward" "b") (down "down" "d")
                 (up "up" "u") (forward-up "forwardUp" "n")
                 (slurp-forward "slurpForward" ")") (slurp-backward "slurpBackward" "(")
                 (barf-forward "barfForward" "}") (barf-backward "barfBackward" "{")
                 (wrap "wrap" "w") (splice "splice" "s") (raise "raise" "r")
                 (toggle-comment "toggleComment" ";") (cycle-brackets "cycleBrackets" "[")))
  (let ((symbol (intern (format "lispread-%s" name))))
    (defalias symbol (lambda () (interactive) (lispread--edit command))
      (format "Run lispread's structural command `%s' at point." command))
    (define-key lispread-mode-map (kbd (concat "C-c , " key)) symbol)))

;;;###autoload
(define-minor-mode lispread-mode
  "Keys for lispread's structural commands.
\\{lispread-mode-map}"
  :lighter " lispread")

(provide 'lispread)
;;; lispread.el ends here
