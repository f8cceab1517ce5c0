"""What is known of Racket's languages and readers: the surface syntax of each name."""

from __future__ import annotations

from typing import Final

from lispread.options import Options

S_EXPRESSION: Final = "s-expression"
AT_EXPRESSION: Final = "at-expression"
SCRIBBLE: Final = "scribble"
FOREIGN: Final = "foreign"
TYPED: Final = "typed"
R5RS: Final = "r5rs"
R6RS: Final = "r6rs"
TEACHING: Final = "teaching"  # no dots, and decimals are exact
COMMENTS: Final = "comments"  # scribble/comment-reader
UNKNOWN: Final = ""
# Meta-languages: another language's name follows.
WITH_AT: Final = "+at"
WITH_TABLES: Final = "+2d"
WITH_LOZENGE: Final = "+pollen"
TRANSPARENT: Final = "+"
# A module path follows, which names the reader.
BY_READER: Final = "reader"

# A name that ends in `/` stands for itself and everything below it. The longest match wins.
_NAMES: Final = {
    S_EXPRESSION: """
        racket/ scheme/ mzscheme s-exp info setup/infotab lazy/ frtime/ web-server/ slideshow/
        swindle/ eopl plai/ plai-typed/ plait sicp rosette/ mred typed-racket/minimal
        datalog/sexp deinprogramm/ syntax/module-reader br br/quicklang redex pie
        """,
    TYPED: "typed/ typed-scheme/",
    TEACHING: """
        htdp/bsl htdp/bsl+ htdp/isl htdp/isl+ htdp/asl lang/htdp-beginner-reader
        lang/htdp-beginner-abbr-reader lang/htdp-intermediate-reader
        lang/htdp-intermediate-lambda-reader lang/htdp-advanced-reader
        """,
    R5RS: "r5rs",
    R6RS: "r6rs r7rs",
    AT_EXPRESSION: "scribble/reader",
    COMMENTS: "scribble/comment-reader",
    SCRIBBLE: "scribble/",
    FOREIGN: """
        rhombus/ shrubbery/ datalog racklog algol60 pollen/ honu brag ragg sweet-exp profj/
        wxme/read zuo/kernel forge/ scribble/rhombus scribble/rhombus/ parenlog
        """,
    WITH_AT: "at-exp",
    WITH_TABLES: "2d",
    TRANSPARENT: "errortrace",
    WITH_LOZENGE: "pollen/mode",
    BY_READER: "reader",
}
_SURFACES: Final = {name: surface for surface, names in _NAMES.items() for name in names.split()}


def surface_of(name: str, options: Options) -> str:
    for table in (dict(options.languages), _SURFACES):
        if name in table:
            return table[name]
        family = name[:200]
        while family:
            if family + "/" in table:
                return table[family + "/"]
            family = family.rpartition("/")[0]
    return UNKNOWN


def module_name(source: str) -> str:
    """A module path as a collection path: `(lib "a.ss" "b")` is `b/a`."""
    if source.startswith('"'):
        return source.strip('"')
    if source[1:].lstrip().startswith("lib"):
        parts = source.split('"')[1::2]
        source = "/".join(parts[1:] + parts[:1]).removesuffix(".ss").removesuffix(".rkt")
    return source.removesuffix("/lang/reader")
