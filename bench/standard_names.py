"""Write each dialect's `standard.txt`, by asking Racket, SBCL and Guile for their names.

A line is a name, its kind, and for Common Lisp its parameters. The names that Debian's sources use
in most files come first, which is the order of completions.

It also writes `exports.txt`: the exports of the Common Lisp packages that programs use most.
"""

import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests"))

from support.real_readers import corpus, source  # noqa: E402

RACKET = """
(define space (make-base-namespace))
(let ([module 'racket])
  (parameterize ([current-namespace space])
    (namespace-require module)
    (define-values (variables syntaxes) (module->exports module))
    (for* ([group (list variables syntaxes)] [entry (cdr (or (assv 0 group) '(0)))])
      (define name (car entry))
      (define kind
        (with-handlers ([void (lambda (_) 'macro)])
          (if (procedure? (eval name)) 'function 'variable)))
      (printf "~a ~a\\n" name kind))))
"""
LISP = """
(let ((*print-case* :downcase) (*print-pretty* nil))
  (do-external-symbols (name :cl)
    (let ((kind (cond ((or (macro-function name) (special-operator-p name)) :macro)
                      ((fboundp name) :function) ((boundp name) :variable) (t :type))))
      (format t "~a ~a" name kind)
      (when (fboundp name)
        (format t " ~:a" (sb-introspect:function-lambda-list name)))
      (terpri))))
"""
SCHEME = """
(for-each
  (lambda (library)
    (module-for-each
      (lambda (name cell)
        (let ((value (and (variable-bound? cell) (variable-ref cell))))
          (format #t "~a ~a~%" name
                  (cond ((macro? value) 'macro) ((procedure? value) 'function) (else 'variable)))))
      (resolve-interface library)))
  '((scheme base) (scheme char) (scheme cxr) (scheme file) (scheme inexact) (scheme complex)
    (scheme lazy) (scheme read) (scheme write) (scheme eval) (scheme time) (scheme case-lambda)
    (scheme process-context) (scheme r5rs) (rnrs)))
"""
EXPORTS = """
(let ((*standard-output* (make-broadcast-stream)))
  (mapc #'require '(:asdf :sb-rt :sb-posix :sb-bsd-sockets :sb-introspect :sb-cltl2))
  (mapc (intern "LOAD-SYSTEM" :asdf)
        '(:alexandria :iterate :fiveam :trivial-gray-streams :closer-mop :cl-ppcre :cffi
          :split-sequence :bordeaux-threads :named-readtables)))
(dolist (name '(:sb-ext :sb-alien :sb-debug :sb-gray :sb-profile :sb-mop :sb-thread :sb-sys :sb-rt
                :sb-posix :sb-bsd-sockets :sb-introspect :sb-cltl2 :asdf :uiop :alexandria :iterate
                :fiveam :trivial-gray-streams :closer-mop :cl-ppcre :cffi :split-sequence
                :bordeaux-threads :named-readtables))
  (format t "~&~(~a~{ ~a~} =~{ ~a~}~)~%" (package-name name) (package-nicknames name)
          (sort (loop for each being the external-symbols of name collect (string each))
                #'string<)))
"""
SBCL = ["sbcl", "--noinform", "--non-interactive"]
COMMANDS = {
    "racket": ["racket", "-e", RACKET],
    "common-lisp": [*SBCL, "--eval", "(require :sb-introspect)", "--eval", LISP],
    "scheme": ["guile", "-c", SCHEME],
}  # fmt: skip

if __name__ == "__main__":
    for dialect, command in COMMANDS.items():
        lines = subprocess.check_output(command, text=True).splitlines()
        named = {line.split()[0]: line for line in lines[::-1] if line[:1] not in "#%"}
        uses = Counter[str]()
        for path in corpus(dialect):
            uses.update(set(re.findall(r"[^\s()\[\]'`,]+", source(path))))
        ranked = sorted(named, key=lambda name: (-uses[name], name))
        target = ROOT / "reader/lispread/dialects" / dialect.replace("-", "_") / "standard.txt"
        target.write_text("".join(f"{named[name]}\n" for name in ranked), encoding="utf-8")
    exports = subprocess.check_output([*SBCL, "--eval", f"(progn {EXPORTS})"], text=True)
    (ROOT / "server/lispread_server/analysis/common_lisp/exports.txt").write_text(exports, "utf-8")
