"""Common Lisp's values: reading them from a tree, and writing them. `NIL` is the empty list."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

from lispread.dialects.common_lisp import characters, features, numbers
from lispread.dialects.common_lisp.lexer import LispMode
from lispread.dialects.common_lisp.sharpsign import RADIXES, character_name
from lispread.dialects.scanning import digits_end
from lispread.syntax import kinds
from lispread.syntax.green import Mode
from lispread.syntax.marks import small_number
from lispread.syntax.walking import Placed
from lispread.values.arithmetic import MAX_LENGTH, TooLargeError, parse_integer, scale
from lispread.values.classes import (
    Char,
    ExactComplex,
    Keyword,
    Prefixed,
    SingleFloat,
    Symbol,
    Vector,
    Verbatim,
)
from lispread.values.reader import NoValueError, Steps, ValueReader
from lispread.values.writer import Raw, ValueWriter

_WORD_PART = re.compile(r"\\(.)|\|((?:[^|\\]|\\.)*)\||(::?)|([^\\|:]+)", re.S)
_BACKSLASHED = re.compile(r"\\(.)", re.S)
_OPERATORS = {kinds.QUOTE: "QUOTE", kinds.FUNCTION: "FUNCTION"}
_CHARACTER_NAMES = {
    characters.NAMES[name.lower()]: name
    for name in "Nul Backspace Tab Newline Page Return Esc Space Rubout".split()
}


def _convert(plain: str, all_plain: str, case: str) -> str:
    """Unescaped text under a readtable case. `all_plain` is all such text of its token."""
    if case == "invert":
        case = "upcase" if all_plain.islower() else "downcase" if all_plain.isupper() else ""
    if case not in ("upcase", "downcase"):
        return plain
    changed = map(str.upper if case == "upcase" else str.lower, plain)
    return "".join(new if len(new) == 1 else old for old, new in zip(plain, changed, strict=True))


def _number_value(word: str, base: int, default_format: str) -> int | Fraction | float:
    if numbers.number_class(word, base) == numbers.FLOAT:
        value, single, _ = numbers.float_parts(word, default_format)
        return SingleFloat(value) if single else value
    if word.endswith("."):
        return parse_integer(word[:-1], 10)
    top, _, bottom = word.partition("/")
    return scale(parse_integer(top, base), parse_integer(bottom or "1", base), 2, 0)


class Reader(ValueReader):
    def _symbol(self, source: str) -> Any:
        interned = not source.startswith("#")
        pieces = _WORD_PART.findall(source if interned else source[source.index(":") + 1 :])
        all_plain = "".join(piece[3] for piece in pieces)
        name, package, marker = "", None, ""
        for escaped, quoted, colons, plain in pieces:
            if colons:
                name, package, marker = "", name, colons
            name += escaped + _BACKSLASHED.sub(r"\1", quoted)
            name += _convert(plain, all_plain, self.options.readtable_case)
        if package in ("", "KEYWORD"):
            return Keyword(name)
        if interned and name == "NIL" and package in (None, "CL", "COMMON-LISP"):
            return []
        return Symbol(name, package, marker == "::", interned)

    def atom(self, token: Placed, mode: Mode) -> Any:
        source = token.source(self.text)
        kind = token.node.kind
        argument = small_number(source[1 : digits_end(source, 1)])
        if kind in (kinds.SYMBOL, kinds.KEYWORD):
            return self._symbol(source)
        if kind == kinds.STRING and source[0] == '"':
            return _BACKSLASHED.sub(r"\1", source[1:-1])
        if kind == kinds.CHARACTER and (
            value := characters.character_value(character_name(source))
        ):
            return Char(value)
        if kind == kinds.BIT_VECTOR:
            if argument > MAX_LENGTH:
                raise TooLargeError(f"a bit vector has over {MAX_LENGTH:,} bits")
            bits = source.partition("*")[2]
            return Verbatim("#*" + bits.ljust(argument, bits[-1:] or "0"))
        if kind == kinds.NUMBER:
            assert isinstance(mode, LispMode)
            base, digits = mode.base, source
            if source[0] == "#":
                mark = digits_end(source, 1)
                base, digits = RADIXES.get(source[mark].lower(), argument), source[mark + 1 :]
            number = numbers.number_class(digits, base) if 2 <= base <= 36 else numbers.NOT_A_NUMBER
            if number and mode.number_fault(digits, number, 0, 0) is None:
                return _number_value(digits, base, self.options.default_float_format)
        return Verbatim(source)

    def branch(self, node: Placed) -> Steps:
        kind, form = node.node.kind, node.node.form
        assert form is not None
        if kind == kinds.VECTOR:
            items = yield from self.list_value(node)
            if not isinstance(items, list):
                raise NoValueError("the length of this vector is not known", node)
            return Vector(self.filled(node, items, []))
        if kind in (kinds.LIST, kinds.LABEL):
            return (yield from super().branch(node))
        items = yield from self.items(node)
        if kind in _OPERATORS:
            return [Symbol(_OPERATORS[kind]), items[0]]
        if kind == kinds.MODE_SWITCH and self.text[node.start] == "#":
            return items[0]
        if isinstance(form, features.Conditional) and (
            form.outcome(node.node, self.text, node.start) == features.TRUE
        ):
            return items[1]
        if kind == kinds.COMPLEX and isinstance(items[0], list) and len(items[0]) == 2:
            real, imag = items[0]
            if isinstance(real, int | Fraction) and isinstance(imag, int | Fraction):
                return ExactComplex(real, imag) if imag else real
            reals = all(isinstance(part, int | Fraction | float) for part in items[0])
            if reals and float in (type(real), type(imag)) and max(abs(real), abs(imag)) < 1e308:
                return complex(real, imag)
            if reals and max(abs(real), abs(imag)) < 3.4e38:
                items = [[SingleFloat(real), SingleFloat(imag)]]  # `complex` would make doubles
        opener = self.opener(node)
        return Prefixed(
            opener if kind == kinds.READER_MACRO else opener.upper(), items, form.closer
        )


class Writer(ValueWriter):
    first_label = 1

    def atom(self, value: object) -> str:
        match value:
            case bool():
                return self._name("T" if value else "NIL")
            case float():
                return self._float(value)
            case complex() | ExactComplex():
                return f"#C({self.atom(value.real)} {self.atom(value.imag)})"
            case str():
                return '"' + re.sub(r'["\\]', r"\\\g<0>", value) + '"'
            case Char(character):
                visible = character if character.isprintable() else f"U{ord(character):04X}"
                return "#\\" + _CHARACTER_NAMES.get(character, visible)
            case Keyword(name):
                return ":" + self._name(name)
            case Symbol(name, package, internal, interned):
                home = "" if package is None else self._name(package) + ("::" if internal else ":")
                return (home if interned else "#:") + self._name(name)
            case int() | Fraction() if self.options.read_base != 10:
                return "#10r" + super().atom(value)
        return super().atom(value)

    def pieces(self, value: object) -> list[Any]:
        if isinstance(value, list | tuple) and not value:
            return [Raw(self._name("NIL"))]
        pieces = super().pieces(value)
        if isinstance(value, Prefixed) and value.prefix == ",":
            first = value.items[0]
            if isinstance(first, Symbol) and first.name.startswith(("@", ".")):
                pieces.insert(1, Raw(" "))
        return pieces

    def _name(self, name: str) -> str:
        case = self.options.readtable_case
        bare = _convert(name, name, case) if case == "invert" else name
        misread = (
            not name.strip(".")
            or name[0] == "#"
            or _convert(bare, bare, case) != name
            or numbers.number_class(name, self.options.read_base)
            or re.search(r"[\s()'`,;\"|\\:\x08\x7f]", name)
        )
        return "|" + re.sub(r"[|\\]", r"\\\g<0>", name) + "|" if misread else bare

    def _float(self, value: float) -> str:
        if not math.isfinite(value):
            raise ValueError("Common Lisp has no syntax for an infinity or a NaN")
        single = isinstance(value, SingleFloat)
        shortest = repr(float(value))
        if single:
            candidates = (f"{value:.{places}e}" for places in range(9))
            shortest = next(
                text
                for text in candidates
                if abs(float(text)) < 3.4028236e38 and SingleFloat(float(text)) == value
            )
        default = single == (self.options.default_float_format in ("short", "single"))
        mark = "e" if default else "f" if single else "d"
        number = Decimal(shortest).normalize()
        if value == 0 or 1e-3 <= abs(value) < 1e7:
            mantissa, exponent = f"{number:f}", "" if default else mark + "0"
        else:
            mantissa, _, power = f"{number:e}".partition("e")
            exponent = f"{mark}{int(power)}"
        return mantissa + ("" if "." in mantissa else ".0") + exponent
