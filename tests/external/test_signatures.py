"""The signatures that are shown, against what Racket's and Guile's procedures really take."""

import json
import subprocess

import pytest

from lispread_server.analysis.guides import about
from support.names import Opened

pytestmark = pytest.mark.external

MOST = 12
RACKET = f"""
(require json)
(define space (make-base-empty-namespace))
(parameterize ([current-namespace space]) (namespace-require 'racket))
(for ([name (namespace-mapped-symbols space)])
  (define value (with-handlers ([void void]) (eval name space)))
  (when (procedure? value)
    (define-values (needed keywords) (procedure-keywords value))
    (define mask (procedure-arity-mask value))
    (write-json (list (symbol->string name)
                      (filter (λ (n) (bitwise-bit-set? mask n)) (range {MOST}))
                      (and keywords (map ~a keywords)) (map ~a needed)))
    (newline)))
"""
GUILE = f"""
(use-modules (system vm program))
(define (takes? arity n)
  (and (>= n (car arity)) (or (caddr arity) (<= n (+ (car arity) (cadr arity))))))
(define (arities value)
  (cons (procedure-minimum-arity value)
        (map (lambda (each) (list (length (assq-ref each 'required))
                                  (length (assq-ref each 'optional)) (assq-ref each 'rest)))
             (or (and (program? value) (program-arguments-alists value)) '()))))
(define (accepts? value n) (or-map (lambda (arity) (takes? arity n)) (arities value)))
(module-for-each
 (lambda (name cell)
   (let ((value (and (variable-bound? cell) (variable-ref cell))))
     (when (and (procedure? value) (procedure-minimum-arity value))
       (format #t "[~s, [~a], false, []]~%" (symbol->string name)
               (string-join (map number->string
                                 (filter (lambda (n) (accepts? value n)) (iota {MOST})))
                            ", ")))))
 (resolve-interface '(guile)))
"""


@pytest.mark.parametrize(
    ("command", "file", "header", "installation"),
    [
        (["racket", "-e", RACKET], "a.rkt", "#lang racket\n", "none"),
        (["racket", "-e", RACKET], "a.rkt", "#lang racket\n", ""),
        (["guile", "-c", GUILE], "a.scm", "(define-module (a))\n", ""),
    ],
    ids=["Racket absent", "Racket present", "Guile"],
)
def test_procedures_have_true_signatures(tmp_path, command, file, header, installation):
    rows = [json.loads(line) for line in subprocess.check_output(command, text=True).splitlines()]
    rows = [row for row in rows if row[0][0] != "#"]
    text, ends = header, []
    for name, *_ in rows:
        text += f"({name} "
        ends.append(len(text) - 1)
        text += ")\n"
    path = tmp_path.resolve() / file
    path.write_text(text, "utf-8")
    names = Opened(path.parent, installation).project.names(str(path), [(0, len(text))])
    lacking, false = [], []
    for end, (name, counts, keywords, needed) in zip(ends, rows, strict=True):
        use = names.at(end)
        found = use and about(names, use)
        lacking += [name] * (not found or not found.signatures)
        for each in found.signatures if found else ():
            shown = set(range(each.least, MOST if each.most is None else each.most + 1))
            is_named = keywords is False or set(each.keywords) <= set(keywords)
            is_named &= {word for word, p in each.keywords.items() if p.is_needed} <= set(needed)
            false += [each.label(name)] * (
                not is_named or not {n for n in shown if n < MOST} <= set(counts)
            )
    assert len(rows) > 1000
    assert false == []
    assert len(lacking) <= 0.05 * len(rows), lacking
    print(f"{len(rows) - len(lacking)} of {len(rows)}")
