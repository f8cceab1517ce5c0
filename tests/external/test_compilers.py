"""The lints against Racket, SBCL and Guile, which compile and run small programs."""

import re
from pathlib import Path

import pytest

import lispread
from lispread_server.analysis.folder import Folder
from lispread_server.analysis.project import Project
from lispread_server.features.lints.linter import Linter
from lispread_server.project.config import Configs
from support.lints import HEADERS, SUFFIXES, cases, mistakes, unmarked
from support.real_readers import converse, corpus

pytestmark = pytest.mark.external

# Each reads paths, one a line, and prints for each whether it objects to that file.
RACKET = """(for ([path (in-lines)])
  (displayln (with-handlers ([void (lambda (_) "objects")])
    (parameterize ([current-output-port (open-output-nowhere)])
      (dynamic-require (string->path path) #f))
    "accepts")))"""
SBCL = """(loop for path = (read-line *standard-input* nil) while path do
  (let ((objects nil))
    (when (find-package :app) (delete-package :app))
    (handler-case
        (handler-bind (((or warning sb-c:compiler-error)
                         (lambda (c)
                           (unless (search "never" (princ-to-string c)) (setf objects t)))))
          (let ((*standard-output* (make-broadcast-stream))
                (*error-output* (make-broadcast-stream)))
            (when (null (with-compilation-unit (:override t) (compile-file path)))
              (setf objects t))))
      (error () (setf objects t)))
    (write-line (if objects "objects" "accepts"))))"""
GUILE = """(use-modules (system base compile) (system base message) (ice-9 rdelim))
(define (warnings path)
  (call-with-output-string (lambda (port)
    (parameterize ((current-warning-port port))
      (load-compiled (compile-file path #:output-file (string-append path ".go")
                                   #:opts '(#:warnings (unbound-variable arity-mismatch))))))))
(let loop ((path (read-line)))
  (unless (eof-object? path)
    (let ((said (catch #t (lambda () (save-module-excursion (lambda () (warnings path))))
                       (lambda _ "error"))))
      (display (if (string-null? said) "accepts\\n" "objects\\n")))
    (loop (read-line))))"""
COMMANDS = {
    "racket": ["racket", "-l", "racket", "-e", RACKET],
    "common-lisp": ["sbcl", "--noinform", "--no-userinit", "--non-interactive", "--eval", SBCL],
    "scheme": ["guile", "--no-auto-compile", "-c", GUILE],
}
# Valid definitions. Each way to drop one part, or to add or remove one pair of brackets, is tried.
SEEDS = {
    "racket": """(define (f xs [n 1] #:by by)
  (define-values (a b) (values n by))
  (let loop ([rest xs])
    (cond [(null? rest) (when a b)]
          [else (for/fold ([sum 0]) ([x rest] #:when x) (if x sum (loop (cdr rest))))]))
  (case n [(1) (let* ([k (lambda (v) v)]) (k a))] [else (match xs [(list y) y])]))""",
    "common-lisp": """(defun f (xs &key (n 1) by)
  (let* ((a n) (b by))
    (dolist (x xs) (when x (setf a (cons x b))))
    (flet ((g (v) (if v a b)))
      (multiple-value-bind (q r) (floor n 2)
        (cond (q (g r)) (t (loop for y in xs when y collect (case y (1 a)))))))))""",
    "scheme": """(define* (f xs #:optional (n 1))
  (define (g v) (if v n xs))
  (let loop ((rest xs))
    (cond ((null? rest) (when n (g n)))
          (else (do ((i 0 (+ i 1))) ((= i n) i) (loop (cdr rest))))))
  (case n ((1) (let* ((k (lambda (v) v))) (k n))) (else (match xs ((y) y)))))""",
}


def objections(dialect, texts, folder):
    paths = [folder / f"{number}.{SUFFIXES[dialect]}" for number in range(len(texts))]
    for number, (path, text) in enumerate(zip(paths, texts, strict=True)):
        path.write_text(text.replace("(app)", f"(app n{number})"))
    return [line == "objects" for line in converse(COMMANDS[dialect], list(map(str, paths)))]


def slips(text, dialect):
    for node in lispread.parse(text, dialect).root.walk():
        if node.is_datum and node.start > text.index("f ") + 1:
            before, after = text[: node.start], text[node.end :]
            yield before + after
            yield f"{before}({node.text}){after}"
            if node.kind == "list":
                yield before + node.text[1:-1] + after


@pytest.mark.parametrize("dialect", COMMANDS)
def test_the_compiler_objects_to_each_mistake_of_the_other_tests(dialect, tmp_path):
    bodies = [unmarked(text) for each, _, text in cases() if each == dialect]
    verdicts = objections(dialect, [HEADERS[dialect] + each for each in bodies], tmp_path)
    assert [body for body, objects in zip(bodies, verdicts, strict=True) if not objects] == []


@pytest.mark.parametrize("dialect", COMMANDS)
def test_slips_are_claimed_only_if_the_compiler_objects(dialect, project, tmp_path_factory):
    texts = [HEADERS[dialect] + each for each in (SEEDS[dialect], *slips(SEEDS[dialect], dialect))]
    verdicts = objections(dialect, texts, tmp_path_factory.mktemp("compiled"))
    assert not verdicts[0]
    found = [{e.code for e in mistakes(project, {f"a.{SUFFIXES[dialect]}": t})} for t in texts]
    claims = {"malformed-form", "duplicate-name", "unbound-name"}
    pairs = list(zip(texts, found, verdicts, strict=True))
    assert [text for text, codes, objects in pairs if codes & claims and not objects] == []
    assert sum(bool(codes) for _, codes, objects in pairs if objects) >= 0.85 * sum(verdicts)


@pytest.mark.parametrize(
    ("dialect", "folder"),
    [("racket", "collects/racket"), ("common-lisp", "cl-ppcre"), ("scheme", "ice-9")],
)
def test_no_error_in_installed_files(dialect, folder):
    paths = [str(each) for each in corpus(dialect) if f"/{folder}/" in str(each)]
    sources = Folder([re.match(f".*?/{folder}", paths[0])[0]], Configs())
    linter = Linter(Project(sources))
    found = ((Path(p).name, each) for p in paths for each in linter.lints(p, sources.view(p)))
    assert [(name, each.message) for name, each in found if each.severity == "error"] == []
