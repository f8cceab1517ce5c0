"""Reader options. Each dialect heeds its own and ignores the rest."""

from collections.abc import Iterable, Mapping
from typing import Any

import attrs

SURFACES = ("s-expression", "at-expression", "scribble", "foreign")
IMPLEMENTATIONS = """
    r6rs r7rs guile guix chez chicken gambit gerbil mit gauche bigloo kawa s7 chibi
""".split()

Pairs = tuple[tuple[str, str], ...]


def _one_of(default: Any, allowed: Iterable[object], described: str = "") -> Any:
    choices = tuple(allowed)

    def validate(_: object, field: "attrs.Attribute[Any]", value: object) -> None:
        if type(value) is not type(default) or value not in choices:
            expected = described or "one of " + ", ".join(map(repr, choices))
            raise ValueError(f"{field.name} must be {expected}, not {value!r}")

    return attrs.field(default=default, validator=validate)


def _flag(default: bool) -> Any:
    return _one_of(default, (True, False), "true or false")


def _pairs(table: Mapping[str, str] | Pairs) -> Pairs:
    try:
        pairs = tuple(dict(table).items())
    except (TypeError, ValueError):
        raise ValueError(f"expected a table of strings, not {table!r}") from None
    if not all(isinstance(part, str) for pair in pairs for part in pair):
        raise ValueError(f"expected a table of strings, not {table!r}")
    return tuple(sorted(pairs))


def _features(names: Iterable[str] | None) -> frozenset[str] | None:
    if names is None:
        return None
    if not isinstance(names, list | tuple | set | frozenset) or not all(
        isinstance(name, str) for name in names
    ):
        raise ValueError(f"features must be a list of names, not {names!r}")
    return frozenset(name.lstrip(":").upper() for name in names)


def _readtables(names: Iterable[str]) -> frozenset[str]:
    if not isinstance(names, list | tuple | set | frozenset) or not all(
        isinstance(name, str) for name in names
    ):
        raise ValueError(f"readtables must be a list of names, not {names!r}")
    return frozenset(name.rpartition(":")[2].lower() for name in names)


def _check_languages(_: object, __: object, pairs: Pairs) -> None:
    for name, surface in pairs:
        if surface not in SURFACES:
            raise ValueError(f"language {name} must be one of {SURFACES}, not {surface!r}")


def _check_macros(_: object, __: object, pairs: Pairs) -> None:
    for name, shape in pairs:
        if (len(name) != 1 and not (len(name) == 2 and name[0] == "#")) or name.isspace():
            raise ValueError(f"a macro character is one character, or `#` and one, not {name!r}")
        if shape not in ("prefix", "token") and not (shape[:-1] == "until " and shape[-1] > " "):
            raise ValueError(
                f'macro character {name} must be "prefix", "token" or "until X", not {shape!r}'
            )


@attrs.frozen(kw_only=True, cache_hash=True)
class Options:
    """Settings of the reader, named after Racket's parameters and Common Lisp's variables."""

    case_sensitive: bool = _flag(True)
    square_brackets: str = _one_of("parens", ("parens", "tagged", "refused"))
    curly_braces: str = _one_of("parens", ("parens", "tagged", "refused"))
    accept_box: bool = _flag(True)
    accept_bar_quote: bool = _flag(True)
    accept_graph: bool = _flag(True)
    syntax_accept_graph: bool = _flag(False)
    accept_dot: bool = _flag(True)
    accept_infix_dot: bool = _flag(True)
    accept_quasiquote: bool = _flag(True)
    decimal_as_inexact: bool = _flag(True)
    accept_reader: bool = _flag(True)
    accept_lang: bool = _flag(True)
    accept_compiled: bool = _flag(True)
    cdot: bool = _flag(False)
    languages: Pairs = attrs.field(default=(), converter=_pairs, validator=_check_languages)

    read_base: int = _one_of(10, range(2, 37), "a whole number from 2 to 36")
    readtable_case: str = _one_of("upcase", ("upcase", "downcase", "preserve", "invert"))
    default_float_format: str = _one_of("single", ("short", "single", "double", "long"))
    read_eval: bool = _flag(True)
    features: frozenset[str] | None = attrs.field(default=None, converter=_features)
    macro_characters: Pairs = attrs.field(default=(), converter=_pairs, validator=_check_macros)

    implementation: str = _one_of("", ("", *IMPLEMENTATIONS))

    forms: Pairs = attrs.field(default=(), converter=_pairs)
    readtables: frozenset[str] = attrs.field(default=frozenset(), converter=_readtables)


DEFAULTS = Options()
