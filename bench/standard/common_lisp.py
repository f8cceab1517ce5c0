"""Common Lisp's names as SBCL has them, and their pages in the HyperSpec as SLIME lists them."""

import re
import subprocess
from pathlib import Path

from lispread_server.analysis.manuals import split
from standard.entries import Entry

SITE = "https://www.lispworks.com/documentation/HyperSpec/Body/"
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
EXPORTS = """
(let* ((*standard-output* (make-broadcast-stream)) (*error-output* *standard-output*))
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


def _parameters(written):
    """Without the implementation's own parameters, packages and defaults."""
    words = split(written[1:-1])
    for mark in ("&whole", "&environment"):
        if mark in words:
            del words[words.index(mark) : words.index(mark) + 2]
    is_optional, found = False, []
    for word in words[: words.index("&aux")] if "&aux" in words else words:
        is_optional |= word in ("&optional", "&key")
        if is_optional:
            found.append(re.match(r"\(*:?([^\s()]+)", word)[1])
        else:
            found.append(f"({' '.join(_parameters(word))})" if word[0] == "(" else word)
    return found


def libraries():
    command = [*SBCL, "--eval", "(require :sb-introspect)", "--eval", LISP]
    (index, *_) = Path("/usr/share/emacs").rglob("hyperspec.el")
    pages = dict(re.findall(r'\("([^"]+)" "(\w+\.htm)"\)', index.read_text())[::-1])
    found = {}
    for line in subprocess.check_output(command, text=True).splitlines():
        name, kind, written = (*line.split(" ", 2), "")[:3]
        ways = [_parameters(written)] if written else []
        found[name] = Entry(kind, ways, SITE + pages[name] if name in pages else "")
    # Its options are those of `open`.
    found["with-open-file"].usages[0][0] = f"(stream {' '.join(found['open'].usages[0])})"
    return {"standard": found}


def exports():
    """Of the packages that programs use most."""
    return subprocess.check_output([*SBCL, "--eval", f"(progn {EXPORTS})"], text=True)
