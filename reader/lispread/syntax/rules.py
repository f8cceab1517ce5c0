"""The one table of diagnostic codes. It feeds messages, `explain`, SARIF and the docs."""

from typing import Literal, NamedTuple


class Rule(NamedTuple):
    code: str
    severity: Literal["error", "warning", "info"]
    rejects: bool  # whether the real reader raises a condition
    message: str  # a template for the fault's details
    summary: str
    example: str = ""  # text that gets this code
    dialect: str = "racket"
    is_lint: bool = False  # only `--lint` and the editor report it


def _lint(
    code: str, severity: Literal["error", "warning", "info"], summary: str, example: str
) -> Rule:
    return Rule(code, severity, False, "{0}", summary, f"#lang racket\n{example}", is_lint=True)


def _error(code: str, message: str, summary: str, example: str, dialect: str = "racket") -> Rule:
    return Rule(code, "error", True, message, summary, example, dialect)


def _warning(code: str, message: str, summary: str, example: str = "") -> Rule:
    return Rule(code, "warning", False, message, summary, example)


_LISP = "common-lisp"

# fmt: off
_RULES = (
    _error("unclosed-list", "`{0}` is never closed: a `{1}` is missing",
           "A list or another bracketed form has no closing bracket.", "(define (f x)\n  (g x)"),
    _error("unexpected-closer", "`{0}` closes nothing",
           "A closing bracket is one too many.", "(f 1))"),
    _error("mismatched-closer", "expected `{1}` to close this form, found `{0}`",
           "A form is closed by a bracket of another shape.", "(f 1]"),
    _error("missing-opener", "an opening `{0}` is missing here",
           "A closing bracket has no partner, and the layout shows where it belongs.",
           "(let (x 1])\n  x)"),
    _error("extra-opener", "this `{0}` is one too many",
           "An opening bracket is never closed, and the code reads better without it.",
           "((define (f x)\n  x)"),
    _error("unclosed-string", 'this string is never closed: a `"` is missing',
           "A string has no closing quote, or no opening one.", '(display "hello)'),
    _error("unclosed-here-string", "this here string never ends: no line is exactly `{0}`{1}",
           "No later line equals the tag of a here string. Spaces and a CR are part of the tag.",
           "#<<END\ntext\n END\n"),
    _error("unclosed-comment", "this comment is never closed: a `{0}` is missing",
           "A block comment has no end. Block comments nest.", "#| note\n(f)"),
    _error("unclosed-symbol", "this symbol never ends: {0}",
           "A `|` in a symbol has no partner, or a backslash is the last character.", "(f |a b)"),
    _error("missing-datum", "`{0}` must be followed by a datum",
           "A quote or another prefix has nothing to apply to.", "(f ')"),
    _error("illegal-dot", "{0}",
           "A lone `.` stands where no pair or infix form can have one.", "(a . b c)"),
    _error("bad-escape", "`{0}` {1}",
           "A backslash starts no valid escape. In a regexp literal it must be doubled.",
           '#px"\\d+"'),
    _error("non-byte-character", "`{0}` does not fit in a byte string",
           "A byte string holds a character above 255.", '#"λ"'),
    _error("bad-character", "`{0}` is not a character{1}",
           "A character literal has an unknown name or an invalid code.", "#\\spcae"),
    _error("bad-number", "`{0}` {1}",
           "Text that must be a number is none, or its value cannot be represented.", "#b102"),
    _error("division-by-zero", "`{0}` divides by zero",
           "A fraction has a zero denominator.", "1/0"),
    _error("bad-regexp", "invalid regexp: {0}",
           "The pattern of a regexp literal is invalid. Racket compiles it while reading.",
           '#rx"a(b"'),
    _error("bad-dispatch", "`{0}` is not valid syntax{1}",
           "What follows `#` starts nothing that the reader knows.", "#ture"),
    _error("bad-length", "{0}",
           "A vector's elements do not fit the length that it declares.", "#2(a b c)"),
    _error("bad-element", "{0}",
           "A vector of numbers holds something that it cannot store.", "#fx(1 a)", "racket-data"),
    _error("bad-hash-entry", "{0}",
           "An entry of a hash literal is not `(key . value)`.", "#hash((a 1))"),
    _error("bad-structure", "{0}",
           "A structure literal has an invalid key or the wrong fields.", "#s((point 2) 1)"),
    _error("bad-label", "`{0}` {1}",
           "A graph label is undefined, defined twice, or refers only to itself.",
           "(#0# #0=a)", "racket-data"),
    _error("disabled-syntax", "`{0}` is not allowed {1}",
           "The dialect, the language or a reader option turns this syntax off.", "'#0=(a)"),
    _error("bad-lang", "{0}",
           "A `#lang` line is malformed.", "#lang  racket"),
    _error("misplaced-lang", "`{0}` can only come first in a file, and only once",
           "A `#lang` line follows code.", "(f)\n#lang racket"),
    _error("bad-at-form", "{0}",
           "An at-expression is malformed.", "#lang scribble/base\nmail me @ home"),
    _error("bad-annotation", "expected `#{{x : Type}}`, `#{{e :: Type}}` or `#{{e @ Type ...}}`",
           "A Typed Racket annotation is malformed.", "#lang typed/racket\n#{x Integer}"),
    _error("bad-comma", "`{0}` {1}",
           "A comma stands outside a backquote, or splices where there is no list.",
           "(list ,a)", _LISP),
    _error("bad-package-marker", "`{0}` {1}",
           "The colons of a symbol do not separate one package from one name.", "a:b:c", _LISP),
    _error("invalid-character", "{0} cannot stand unescaped in a token",
           "A character that the standard syntax forbids in a token.", "a\x08b", _LISP),
    _error("bad-literal", "{0}",
           "A complex number, array, bit vector or pathname has invalid contents.",
           "#c(1)", _LISP),
    Rule("merge-conflict", "error", False, "an unfinished merge conflict: {0}",
         "Conflict markers stand outside strings and comments. Nothing else is reported in the "
         "file, and nothing edits it.",
         "<<<<<<< HEAD\n(f 1)\n=======\n(f 2)\n>>>>>>> feature\n"),
    Rule("bad-feature", "warning", True, "`{0}` is not a standard feature expression",
         "After `#+` or `#-` the standard has symbols, `and`, `or` and `not`. An implementation "
         "may have more.", "#+(xor a) b", _LISP),
    Rule("float-format", "warning", True,
         "`{0}` {1}; if the project reads doubles, set `reader.default-float-format`",
         "A float without a format marker fits only if `*read-default-float-format*` is double.",
         "1e100", _LISP),
    Rule("unknown-character-name", "warning", True, "`{0}` is not a known character name{1}",
         "Neither the standard, common implementations nor Unicode name such a character.",
         "#\\Spcae", _LISP),
    Rule("unknown-reader-macro", "warning", True,
         "`{0}` is not standard syntax; if a library defines it, declare it under "
         "`reader.macro-characters` in lispread.toml",
         "The standard readtable does not define this dispatch character.", "#{a}", _LISP),
    Rule("custom-readtable", "warning", True,
         "{0} (a reader macro in this file may explain it)",
         "Standard syntax rejects this text, but a reader macro may explain it. Said once a file.",
         "(in-readtable :mine)\n(f a:b:c)", _LISP),
    _warning("unknown-language",
             "{0} and does not read as S-expressions: {1}. "
             "Declare its syntax under `languages` in lispread.toml",
             "The file may be valid in a syntax of its own, so its first problem is only advice.",
             "#lang mine\n(a"),
    _warning("hex-character", "`{0}` reads as `#\\x` followed by `{1}`",
             "Racket writes a character's code with `u`, where Scheme has `x`.", "#\\x3bb"),
    Rule("run-on-boolean", "warning", False,
         "`{0}` is an error in most Schemes; Guile reads `{1}` and then a symbol",
         "Letters follow a boolean with no space between.", "#ture", "scheme"),
    _warning("curly-quote", "`{0}` is part of a symbol here; a string needs straight quotes",
             "Typographic quotes do not delimit a string.", "(display “hello”)"),
    _warning("invisible-character", "{0} is invisible{1}",
             "A zero-width or bidirectional control character makes code look unlike what is read.",
             "(f a\u200bb)"),
    _warning("duplicate-key", "the key `{0}` appears again, and hides the earlier entry",
             "A hash literal gives one key twice.", "#hash((a . 1) (a . 2))"),
    _warning("code-in-comment",
             "a lone carriage return does not end a comment, so the text after it is not read",
             "Editors show a new line where the reader sees more of a `;` comment.", "; a\r(f)"),
    _warning("not-utf-8", "byte {0} is not valid UTF-8; the compiler may read it as U+FFFD",
             "The file is in another encoding. It is still checked, and its bytes are kept."),
    _warning("unknown-encoding", "{0} ({1})",
             "The text does not read, but it may in Shift-JIS, Big5 or GBK, where a character "
             "can end in the byte of a backslash. Said once a file."),
    _warning("utf-16", "this file is {0}, but the compiler expects UTF-8",
             "The file is UTF-16 or UTF-32. It is decoded and checked."),
    Rule("misplaced-bracket", "info", False, "{0}",
         "A hint: the text reads, but both its indentation and the shapes of its forms say that a "
         "closing bracket belongs elsewhere.",
         "(define (f x)\n  (let ([y (g x)]\n    (h y)\n    (k y))))"),
    _lint("malformed-form", "error",
          "A lint: a standard form is written in a way that the compiler rejects.", "(if #t 1)"),
    _lint("duplicate-name", "error",
          "A lint: a name is bound twice where the compiler rejects that.", "(lambda (x x) x)"),
    _lint("unbound-name", "warning",
          "A lint: nothing defines or imports a name. In Racket it is an error.", "(lenght '(1))"),
    _lint("argument-count", "warning",
          "A lint: a call has too few or too many arguments, or a keyword that is not taken.",
          "(cons 1)"),
    _lint("not-a-function", "warning", "A lint: a literal stands where a function belongs.",
          "(1 2 3)"),
    _lint("unused-name", "info", "A lint: a local name is never used. Editors fade it.",
          "(let ([x 1]) 2)"),
    _lint("unused-import", "info", "A lint: nothing that an import gives is used. Editors fade it.",
          "(require json)"),
    Rule("foreign-text", "info", False, "{0} is not checked",
         "The text is in a syntax or a format that lispread does not read.",
         "#lang rhombus\nfun f(x): x"),
    Rule("no-value", "error", False, "{0}",
         "Only from `read`: the text is valid, but its value is too large to compute, or needs "
         "a reader that lispread cannot run."),
    Rule("too-many-findings", "info", False, "{0} more from here on, not shown",
         "A file shows its first 100 findings, or its first if it is hardly Lisp at all. This one "
         "counts the rest, and has the severity of the worst of them."),
    Rule("limit-exceeded", "error", False, "not checked: {0}",
         "The file is over 64 MB or nested more than 10,000 deep."),
)
# fmt: on

RULES = {rule.code: rule for rule in _RULES}
