"""What the modules that come with Racket export, and which of those names are `racket`'s own."""

import json
import subprocess

from standard.entries import Entry
from standard.racket import from_arity

# Besides these, each module directly in the collection `racket`.
OTHERS = """racket scheme scheme/base #%kernel #%paramz #%unsafe racket/contract/base
    racket/contract/combinator racket/contract/region racket/unsafe/ops racket/unsafe/undefined
    racket/place/dynamic syntax/parse syntax/parse/pre syntax/parse/define syntax/stx
    syntax/id-table syntax/kerncase syntax/srcloc syntax/location syntax/modresolve syntax/modread
    syntax/name syntax/define syntax/strip-context syntax/transformer ffi/unsafe
    ffi/unsafe/atomic setup/dirs json net/url rackunit rackunit/text-ui racket/gui racket/gui/base
    racket/draw racket/snip scheme/gui/base mred mred/mred framework pict 2htdp/image
    2htdp/universe scribble/base scribble/core scribble/decode scribble/manual
    scribble/struct""".split()
LEFT_OUT = "main init gui/init interactive help enter load sandbox unit-exptime".split()
PROGRAM = """
(require json racket/list racket/path)
(define registry (make-base-empty-namespace))
(define (space-with path)
  (define space (parameterize ([current-namespace registry]) (make-base-empty-namespace)))
  (parameterize ([current-namespace registry]) (dynamic-require path #f))
  (namespace-attach-module registry path space)
  (parameterize ([current-namespace space])
    (namespace-require '(only racket/base #%top-interaction))
    (namespace-require path))
  space)
(define standard (space-with 'racket))
(define (in space name)
  (parameterize ([current-namespace space]) (namespace-symbol->identifier name)))
(define (words keywords) (and keywords (map keyword->string keywords)))
(define inner
  (for/list ([file (directory-list (path-only (collection-file-path "base.rkt" "racket")))]
             #:when (path-has-extension? file #".rkt"))
    (format "racket/~a" (path-replace-extension file #""))))
(define-values (left-out others) (splitf-at (vector->list (current-command-line-arguments))
                                            (lambda (each) (not (equal? each "racket")))))
(for ([module (append others inner)] #:unless (member module left-out))
  (define path
    (if (regexp-match? #rx"^#%" module) `',(string->symbol module) (string->symbol module)))
  (define space (space-with path))
  (define-values (variables syntaxes)
    (parameterize ([current-namespace space]) (module->exports path)))
  (for* ([group (append variables syntaxes)] #:when (car group) [entry (cdr group)])
    (define name (car entry))
    (define is-same
      (if (eqv? 0 (car group))
          (free-identifier=? (in space name) (in standard name))
          (and (identifier-binding (in standard name)) #t)))
    (define value
      (and (not is-same) (with-handlers ([void (lambda (_) 'macro)]) (eval (in space name) space))))
    (define-values (needed allowed)
      (if (procedure? value) (procedure-keywords value) (values '() '())))
    (write-json
     (list module (symbol->string name) (eqv? 0 (car group))
           (cond [is-same "standard"] [(procedure? value) "function"] [(eq? value 'macro) "macro"]
                 [else "variable"])
           (and (procedure? value) (procedure-arity-mask value)) (words needed) (words allowed)))
    (newline)))
"""


def exports():
    left_out = [f"racket/{each}" for each in LEFT_OUT]
    command = ["xvfb-run", "-a", "racket", "-e", PROGRAM, "--", *left_out, *OTHERS]
    output = subprocess.check_output(command, text=True)
    modules = {}
    for row in sorted(map(json.loads, output.splitlines()), key=lambda each: each[:3]):
        module, name, _, kind, mask, needed, allowed = row  # phase 0 comes last, and stays
        keywords = [
            w for key in allowed or () for w in (f"#:{key}", key if key in needed else "[v]")
        ]
        keywords += ["#:<kw>", "[kw-arg]"] * (allowed is False)
        ways = [words + keywords for words in from_arity(mask, [])] if mask else []
        modules.setdefault(module, {})[name] = Entry(kind, ways)
    lines = []
    for module, table in modules.items():
        lines += [
            f"[{module}]",
            " ".join(n for n, each in table.items() if each.kind == "standard"),
        ]
        lines += [f"{n} {each.about()}" for n, each in table.items() if each.kind != "standard"]
    return "\n".join([*lines, ""])
