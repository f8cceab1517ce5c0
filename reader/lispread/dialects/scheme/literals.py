"""Scheme's strings, characters and numbers."""

import re
from typing import Final

from lispread.dialects import scanning
from lispread.dialects.common_lisp import characters
from lispread.dialects.racket import number_values
from lispread.dialects.racket.numbers import parse_number
from lispread.dialects.racket.strings import is_scalar
from lispread.dialects.scheme import implementations
from lispread.dialects.scheme.implementations import Implementation
from lispread.syntax import kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Green
from lispread.syntax.marks import small_number

NAMES: Final = characters.NAMES | {
    "alarm": "\a",
    "vtab": "\v",
    "nel": "\x85",
    "ls": "\u2028",
    "nbsp": "\xa0",
    "bom": "\ufeff",
}
_SIMPLE: Final = dict(zip("abtnvfre0\"'\\|(", "\a\b\t\n\v\f\r\x1b\0\"'\\|(", strict=True))
_ESCAPE: Final = re.compile(
    r"\\(?:x([0-9a-fA-F]++);|x([0-9a-fA-F]{2})|u([0-9a-fA-F]{4})|U([0-9a-fA-F]{6})"
    r"|([0-3][0-7]{2}|[1-7][0-7]?)|([ \t]*+(?:\r\n?|\n)[ \t]*+)|.)",
    re.S,
)
_CODE: Final = re.compile(r"(?:[xX]|[uU]\+?)([0-9a-fA-F]++)|([0-7]++)")
_NOT_DIGITS: Final = re.compile(r"(?<=[0-9.])\|[0-9]++|_")
_PREFIXES: Final = re.compile(r"(?:#[ei](?:#[xobd])?|#[xobd](?:#[ei])?)?")
_DIGITS: Final = {"b": "[01]", "o": "[0-7]", "d": "[0-9]", "x": "[0-9a-f]"}
_ZERO_DENOMINATOR: Final = re.compile(r"/0++(?![0-9a-f#])")
_EXPONENT: Final = re.compile(r"[0-9.#][esfdl]([-+]?[0-9]++)")
_GRAMMARS: Final[dict[tuple[str, bool], re.Pattern[str]]] = {}


def _escape_value(escape: re.Match[str]) -> str | None:
    """None for a code that is no character's."""
    which = escape.lastindex
    if which is None:
        return _SIMPLE.get(escape.group()[1], escape.group()[1])
    if which == 6:
        return ""
    code = int(escape.group(which), 8 if which == 5 else 16)
    return chr(code) if is_scalar(code) else None


def unescape(source: str) -> str:
    """The text of a string, or of a symbol between bars."""

    def replace(escape: re.Match[str]) -> str:
        value = _escape_value(escape)
        return escape.group() if value is None else value

    return _ESCAPE.sub(replace, source)


def _escape_faults(text: str, start: int, end: int, reader: Implementation) -> list[Fault]:
    faults: list[Fault] = []
    takes_any = reader.escape.match("?") is not None and reader.escape.match("q") is not None
    for escape in _ESCAPE.finditer(text, start, end):
        known = reader.escape.match(text, escape.start() + 1) is not None
        if not takes_any and (not known or _escape_value(escape) is None):
            source = escape.group()
            fault = Fault(
                "bad-escape", escape.start(), escape.end(), source, "is not a valid escape"
            )
            faults.append(fault.replace_with("\\" + source))
    return faults


def scan_string(text: str, start: int, inside: int, kind: int, reader: Implementation) -> Green:
    close = scanning.closing_mark(text, inside, '"')
    end = len(text) if close < 0 else close + 1
    escaped = not reader.lenient and text.find("\\", start, end) >= 0
    faults = _escape_faults(text, inside, end, reader) if escaped else []
    if close < 0:
        faults.append(scanning.unclosed_string(start, inside))
    return tokens.with_faults(kind, text, start, end, faults)


def character_value(name: str) -> str:
    """Empty if it has no code in Unicode."""
    # Guile writes a combining character on a dotted circle.
    if len(name) == 1 or (len(name) == 2 and name[1] == "◌"):
        return name[0]
    match = _CODE.fullmatch(name)
    if match is None:
        return NAMES.get(name.lower(), "")
    code = int(match.group(1), 16) if match.group(1) else int(match.group(2), 8)
    return chr(code) if is_scalar(code) else ""


def _is_character(name: str, reader: Implementation) -> bool:
    folded = name.lower() if reader.has(implementations.FOLDED_NAMES) else name
    if len(name) == 1 or folded in reader.character_names:
        return True
    if reader.character_code.fullmatch(name) is None:
        return False
    return reader.lenient or _CODE.fullmatch(name) is None or character_value(name) != ""


def character(text: str, start: int, end: int, reader: Implementation) -> Green:
    name = text[start + 2 : end]
    if _is_character(name, reader):
        return tokens.spanning(kinds.CHARACTER, text, start, end)
    fault = Fault("bad-character", start, end, text[start:end]).at_end(not name)
    meant = scanning.nearest(name.lower(), sorted([n for n in reader.character_names if n[3:]]))
    return tokens.faulty(
        kinds.CHARACTER, text, scanning.suggest(fault, "#\\" + meant) if meant else fault
    )


def plain_number(word: str) -> str:
    """`word` without mantissa widths, and without marks between digits."""
    return _NOT_DIGITS.sub("", word)


def _grammar(radix: str, has_point: bool) -> re.Pattern[str]:
    if (radix, has_point) not in _GRAMMARS:
        digit = _DIGITS[radix]
        whole = f"{digit}++#*+"
        exponent = f"(?:[{'sl' if radix == 'x' else 'esfdl'}][-+]?{digit}++)?"
        decimal = rf"(?:{digit}++(?:#++\.?|\.{digit}*+)?|\.{digit}++)#*+{exponent}"
        finite = f"(?:{whole}/{whole}|{decimal if has_point else whole})"
        special = r"(?:inf|nan)\.0"
        real = f"(?:[-+]{special}|[-+]?{finite})"
        _GRAMMARS[radix, has_point] = re.compile(
            f"{real}(?:@{real})?|{real}?[-+](?:{special}|{finite})?i"
        )
    return _GRAMMARS[radix, has_point]


def number_problem(word: str, reader: Implementation) -> str | None:
    """None if `word` is not written as a number, and otherwise empty unless it has no value."""
    lower = word.lower()
    match = _PREFIXES.match(lower)
    assert match is not None
    marks, body = match.group(), lower[match.end() :]
    radix = marks.strip("#ei") or "d"
    has_point = radix == "d" or reader.has(implementations.POINTS_IN_ANY_RADIX)
    if _grammar(radix, has_point).fullmatch(body) is None:
        return "" if reader.own_number.fullmatch(word) else None
    if _ZERO_DENOMINATOR.search(body):
        if "i" in marks and reader.has(implementations.INEXACT_DIVISION):
            return ""
        is_symbol = not marks and reader.has(implementations.ZERO_DENOMINATORS)
        return None if is_symbol else "divides by zero"
    if "e" in marks and "n" in body:
        return "has no exact value"
    if radix == "d" and not reader.has(implementations.HUGE_EXPONENTS):
        for exponent in _EXPONENT.findall(body):
            if small_number(exponent.lstrip("+-")) > (324 if "-" in exponent else 308):
                return "is out of range"
    return ""


def small_value(word: str) -> object:
    """The value of a real number that is cheap to compute, or None."""
    numeral = parse_number(plain_number(word))
    if numeral is None or numeral.polar or numeral.problem() or numeral.divides_by_zero():
        return None
    return number_values.small_value(numeral)
