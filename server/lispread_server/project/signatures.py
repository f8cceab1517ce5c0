"""Telling languages apart by content, where they share a suffix.

A verdict needs marks of the other language, and few or none of ours. Errors are never such a mark,
so a broken Lisp file stays ours.
"""

import re
from functools import cache

_SAMPLE = 60_000
_NOT_CODE = r'#\\.|"(?:[^"\\]++|\\.)*+"|;[^\n]*+|#\|.*?\|#'
_LISP_LINE = r"""(?m)^[ \t]*+(?:;;|; |#\||#;|['`]?\((?:[^\s()]++(?:\s|\))|\())"""
_OPENING = r"""\ufeff?\s*+(?:\((?!\*)|[;'`]|\[\s*+[("\[]|#[|;('+\-.]|#![/ a-z]++\S*+\s++[(;#])"""
_DEFINITION = r"""(?imx) ^\(? (?: def[\w*/-]*+ | import | library | module | in-package )
    \s++ [(\w*+%:\#] [^\n]*+ (?<![{;])"""

# Marks that no Lisp has, by suffix.
_C_LIKE = r"(?m)^[ \t]*+(?://|/\*|[{}][ \t\r]*+$)"
_NOT_LISP = {
    ".sls": ("Salt", r"(?m)^[ \t]*+(?:\{[%{#]|- \S|#[ !]|#$|[^\s(;][^\n;]*:(?:\s|$)|---$)"),
    ".cl": (
        "OpenCL or another language",
        _C_LIKE
        + r"|^(?:#\s*+(?:include|define|pragma|if)|--|\(\*[\s*]|[ \t]*+\*++\)|class\s)"
        + r"|[;{}][ \t\r]*+$",
    ),
    ".ss": ("a template", r"<%|</?[a-zA-Z!][^<>]*+>|(?<![^\s{])\$[A-Za-z]|[{}][ \t\r]*+\n"),
    ".scm": ("another language", _C_LIKE + r"|^[ \t]*+(?:<[?!a-zA-Z]|[\w.]++\s*+[=:]\s)"),
    ".lsp": ("another language", _C_LIKE + r"|^[ \t]*+<[?!%a-zA-Z]"),
}

# What a project generator fills in. `a<%>` is how Racket names an interface.
_PLACEHOLDER = r"<%(?:[=@]|-?\s++[@\w])[^\n]*?%>"
_BRACED_PLACEHOLDER = r"\{%-?\s[^\n]*?\s-?%\}|\{\{\s*+[\w.-]++\s*+\}\}"
_WITHOUT_BRACES = (".lisp", ".lsp", ".cl", ".asd", ".ros")  # some Schemes give them a meaning

_CAPTURE = r"""(?<![^\s)\]_*+?"])@[\w.-]++(?!@)|\(#[\w-]++[?!]\s"""
_PREDICATE = r"\(#[\w-]++[?!][^()]*+"
_ARGUMENT = r"""(?<=[\s)\]])[^\s()\[\]@!_.*+?"][^\s()\[\]]*+(?<!:)"""

_COMMON_LISP = r"""(?ix) \#' | &(?:optional|rest|key|body)\b | \#[-+](?:\(|\w)
    | \( (?: (?:cl:|lisp:)?in-package | declaim | declare | let\*?(?=\s++\(\()
        | def(?:package|macro|var|parameter|constant|struct|class|method|test)
        | format\s++(?:t|nil) | multiple-value-bind )(?![\w-])"""
_OTHER_LISPS = {
    "AutoLISP": r"""(?ix) \(defun(?:-q)?\s++(?:c:|[^\s()]++\s*+\((?:[^()]*\s)?/\s) | \(princ\s*+\)
        | \( (?: vl[ar]?x?-[\w>-]++ | n?ent(?:get|sel|mod|make|last|next|del) | [gs]etvar
            | ss(?:get|name|length) | get(?:point|kword|real|dist|int|string) | strcat | strcase
            | rtos | itoa | tblsearch | action_tile | load_dialog | command(?:-s)?(?=\s++")
        )(?![\w-])""",
    "newLISP": r"""(?x) \[text\] | (?m:^\#\ ) | \( (?: context | constant | set | global )\s++'
        | \( (?: println | net-[a-z]++ | main-args | catch\s++\(
            | import\s++" | dostring | sys-info )""",
}
_DEFINED_NAME = (
    r"(?i)\((?:def(?:un|macro|generic|method)\s|(?:flet|labels)\s++\(\s*+\()\s*+([^\s()]++)"
)
_SCHEME = r"(?m)^\(define-syntax\s++\S++\s++\(syntax-rules|^\(define\s"
_PLT_MODULE = r"(?m)^(?:#c[si])?\(module\s++\S++\s++(?:mzscheme|racket|scheme/|typed[/-]|\(lib\s)"


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.S)


def _count(pattern: str, text: str) -> int:
    return len(_compiled(pattern).findall(text))


def _code(text: str) -> str:
    return _compiled(_NOT_CODE).sub(
        lambda match: '""' if match[0][0] == '"' else " ", text[:_SAMPLE]
    )


def is_common_lisp(text: str) -> bool:
    code = _code(text)
    return not _count(_SCHEME, code) and _count(_COMMON_LISP + r"|\(defun\s", code) > 0


def is_mostly_prose(text: str) -> bool:
    """Whether so few lines are Lisp's that its errors are not worth listing."""
    sample = text[:_SAMPLE]
    return 20 * _count(_LISP_LINE, sample) < sample.count("\n")


def _not_lisp(text: str, suffix: str) -> str | None:
    if suffix not in _NOT_LISP or _compiled(_OPENING).match(text):
        return None
    language, marks = _NOT_LISP[suffix]
    sample = text[:_SAMPLE]
    lisp = _count(_LISP_LINE, sample) + 5 * _count(_DEFINITION, sample)
    if not lisp and not re.search(r'[()"]', sample) and re.search(r"\n[ \t]++\S", sample):
        return language
    return language if _count(marks, sample) > lisp else None


def _is_query(text: str, path: str) -> bool:
    """In a tree-sitter query, every name but the first of a list is a capture or a field."""
    in_queries = "queries" in re.split(r"[/\\]", path)
    if "\n(define " in text or not (in_queries or "@" in text or "(#" in text):
        return False
    code = _compiled(r"\(\s++").sub("(", _code(text))
    captures = _count(_CAPTURE, code)
    arguments = _count(_ARGUMENT, _compiled(_PREDICATE).sub("(", code))
    return captures > 3 * arguments or (in_queries and not arguments)


def _is_template(text: str, suffix: str) -> bool:
    is_braced = suffix in _WITHOUT_BRACES and "{" in text and ("{{" in text or "{%" in text)
    if not is_braced and ("%" not in text or "<%" not in text or suffix.startswith(".rkt")):
        return False
    code = _code(text)
    found = _count(_PLACEHOLDER, code) or (is_braced and _count(_BRACED_PLACEHOLDER, code))
    # After a lost quote, the placeholders in a program's strings would seem to be in its code.
    return bool(found) and code.count('"') % 2 == 0


def _without_own_calls(code: str) -> str:
    """A name that the file defines is no mark of the language that has it built in."""
    own = {name.lower() for name in _compiled(_DEFINED_NAME).findall(code)}
    return _compiled(r"\(([^\s()]++)").sub(
        lambda call: "(f" if call[1].lower() in own else call[0], code
    )


def _other_lisp(text: str) -> str | None:
    code = _without_own_calls(_code(text))
    count, language = max((_count(marks, code), name) for name, marks in _OTHER_LISPS.items())
    return language if count > 2 * _count(_COMMON_LISP, code) else None


def language_of(text: str, suffix: str, path: str) -> str | None:
    """What a text is, if it is not what its suffix usually means. It has no `#lang` line."""
    if suffix == ".scrbl":
        return None if _compiled(_OPENING).match(text) else "a document without a `#lang` line"
    if foreign := _not_lisp(text, suffix):
        return foreign
    if _is_template(text, suffix):
        return "a template"
    if suffix == ".scm" and _is_query(text, path):
        return "a tree-sitter query"
    if suffix in (".scm", ".ss") and "(module" in text and _compiled(_PLT_MODULE).search(text):
        return "racket"
    if suffix == ".lsp" and (foreign := _other_lisp(text)):
        return foreign
    if suffix in (".lisp", ".lsp") and ("(define-syntax " in text or "(define " in text):
        is_scheme = _count(_SCHEME, _code(text)) > 0 and "in-package" not in text.lower()
        return "scheme" if is_scheme else None
    return None
