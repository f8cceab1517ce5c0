"""Racket's names: parameters from its documentation, unless the procedure itself says otherwise."""

import json
import subprocess

from lispread_server.analysis.racket.blue_boxes import KINDS, SITE, usages
from standard.entries import Entry, named
from support.arities import counts

# Each module, and the other names by which a file asks for it.
LIBRARIES = {
    "racket": "",
    "lang/htdp-beginner": "htdp/bsl",
    "lang/htdp-beginner-abbr": "htdp/bsl+",
    "lang/htdp-intermediate": "htdp/isl",
    "lang/htdp-intermediate-lambda": "htdp/isl+",
    "lang/htdp-advanced": "htdp/asl",
    **dict.fromkeys(["2htdp/image", "2htdp/universe", "2htdp/batch-io", "rackunit"], ""),
}
PROGRAM = """
(require setup/xref setup/dirs scribble/xref scribble/blueboxes json racket/path)
(define xref (load-collections-xref))
(define cache (make-blueboxes-cache #t))
(define (words keywords) (and keywords (map keyword->string keywords)))
(define (value-of module name)
  (with-handlers ([void (lambda (_) 'macro)])
    (and (eq? module 'racket) (eval name))))
(for ([module (map string->symbol (vector->list (current-command-line-arguments)))])
  (parameterize ([current-namespace (make-base-namespace)])
    (if (eq? module 'racket) (namespace-require module) (module-declared? module #t))
    (define-values (variables syntaxes) (module->exports module))
    (for* ([group (list variables syntaxes)] [entry (cdr (or (assv 0 group) '(0)))])
      (define name (car entry))
      (define value (value-of module name))
      (define tag (xref-binding->definition-tag xref (list module name) #f))
      (define-values (path anchor) (if tag (xref-tag->path+anchor xref tag) (values #f #f)))
      (define-values (needed allowed)
        (if (procedure? value) (procedure-keywords value) (values '() '())))
      (write-json
       (list (symbol->string module) (symbol->string name)
             (cond [(procedure? value) "function"] [(eq? value 'macro) "macro"] [else "variable"])
             (and (procedure? value) (procedure-arity-mask value)) (words needed) (words allowed)
             (if path (format "~a#~a" (find-relative-path (find-doc-dir) path) anchor) "")
             (or (and tag (fetch-blueboxes-strs tag #:blueboxes-cache cache)) '())))
      (newline))))
"""
MOST = 40  # arguments, beyond which a procedure takes any number


def from_arity(mask, wanted):
    taken = [n for n in range(MOST) if mask >> n & 1]
    runs = [[n] for n in taken if n - 1 not in taken]
    for run in runs:
        while run[-1] + 1 in taken:
            run.append(run[-1] + 1)
    return [
        named(wanted, run[0])
        + (
            ["arg", "..."]
            if MOST - 1 in run
            else [f"[{n}]" for n in named(wanted, len(run) - 1, run[0])]
        )
        for run in runs
    ]


def _with_optional_keywords(words, needed):
    pairs = zip(["", *words], words, strict=False)
    spare = [(word, before[:2] == "#:" and before[2:] not in needed) for before, word in pairs]
    return [f"[{word.strip('[]')}]" if is_optional else word for word, is_optional in spare]


def _checked(documented, mask, needed, allowed):
    """As documented, if that takes just the arguments that the procedure does."""
    taken = {n for words in documented for n in counts(words, MOST)}
    keywords = {word[2:] for words in documented for word in words if word.startswith("#:")}
    if taken == {n for n in range(MOST) if mask >> n & 1} and (
        "<kw>" in keywords if allowed is False else keywords == set(allowed)
    ):
        return [_with_optional_keywords(words, needed) for words in documented]
    longest = max(documented, key=len, default=[])
    wanted = [
        word.strip("[]")
        for before, word in zip(["", *longest], longest, strict=False)
        if not (word.startswith(("#:", "...")) or before.startswith("#:"))
    ]
    named_arguments = [
        word for key in allowed or () for word in (f"#:{key}", key if key in needed else f"[{key}]")
    ]
    named_arguments += ["#:<kw>", "[kw-arg]"] * (allowed is False)
    return [words + named_arguments for words in from_arity(mask, wanted)]


def libraries():
    """The first is the standard one."""
    output = subprocess.check_output(["racket", "-e", PROGRAM, "--", *LIBRARIES], text=True)
    found = {f"{name} {others}".strip(): {} for name, others in LIBRARIES.items()}
    for row in map(json.loads, output.splitlines()):
        module, name, seen, mask, needed, allowed, address, lines = row
        kind = seen if module == "racket" else KINDS.get(lines[0], "variable") if lines else ""
        ways = usages(name, tuple(lines))
        ways = _checked(ways, mask, needed, allowed) if mask is not False else ways
        if kind and name[0] not in "#%":
            entry = Entry(kind, ways * (kind != "variable"), address and SITE + address)
            found[f"{module} {LIBRARIES[module]}".strip()][name] = entry
    return found
