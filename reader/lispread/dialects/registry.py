"""The dialects, and the names that they go by."""

from __future__ import annotations

from collections.abc import Callable

from lispread.dialects.dialect import Dialect
from lispread.dialects.racket import traits
from lispread.dialects.racket.header import RacketGrammar
from lispread.dialects.racket.lexer import racket_mode
from lispread.options import Options
from lispread.parser.reading import Grammar

_RACKET_CONDITIONS = ("exn:fail:read", "exn:fail:read:eof")
_LISP_CONDITIONS = ("reader-error", "end-of-file")


def _racket(flags: int) -> Callable[[Options], Grammar]:
    def grammar(options: Options) -> Grammar:
        case = 0 if options.case_sensitive else traits.FOLD_CASE
        return RacketGrammar(racket_mode(options, flags | case), _scheme)

    return grammar


# Loading a dialect takes longer than checking a file, so the others wait until they are needed.
def _common_lisp(options: Options) -> Grammar:
    from lispread.dialects.common_lisp.lexer import STRICT, lisp_mode  # noqa: PLC0415

    return Grammar(lisp_mode(options, STRICT, 0, options.read_base))


def _scheme(options: Options) -> Grammar:
    from lispread.dialects.scheme.grammar import SchemeGrammar  # noqa: PLC0415

    return SchemeGrammar(options)


DIALECTS = {
    dialect.name: dialect
    for dialect in (
        Dialect(
            "racket", "racket", _RACKET_CONDITIONS, _racket(traits.CODE), data_dialect="racket-data"
        ),
        Dialect("racket-data", "racket", _RACKET_CONDITIONS, _racket(0), is_data=True),
        Dialect("mzscheme", "racket", _RACKET_CONDITIONS, _racket(traits.MZSCHEME)),
        Dialect("common-lisp", "common_lisp", _LISP_CONDITIONS, _common_lisp, programmable=True),
        Dialect("scheme", "scheme", _LISP_CONDITIONS, _scheme, programmable=True),
    )
}

SUFFIXES = {
    suffix: name
    for name, suffixes in {
        "racket": ".rkt .rktl .scrbl",
        "racket-data": ".rktd",
        "common-lisp": ".lisp .lsp .cl .asd .ros",
        "scheme": ".scm .ss .sld .sls .sps .sch",
    }.items()
    for suffix in suffixes.split()
}
LANGUAGE_IDS = {"lisp": "common-lisp", "commonlisp": "common-lisp", "guile": "scheme"}


def dialect_named(name: str) -> Dialect:
    if name not in DIALECTS:
        raise ValueError(f"unknown dialect {name!r}; expected one of {', '.join(DIALECTS)}")
    return DIALECTS[name]
