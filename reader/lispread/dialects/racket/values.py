"""Racket's values: reading them from a tree, and writing them."""

import math
import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from lispread.dialects.lists import joining_dots, list_items
from lispread.dialects.racket import characters, strings, traits
from lispread.dialects.racket.at_values import at_form
from lispread.dialects.racket.lexer import RacketMode
from lispread.dialects.racket.number_values import number_value
from lispread.dialects.racket.numbers import parse_number
from lispread.dialects.racket.prefabs import fields_fit, key_levels
from lispread.dialects.scanning import is_unicode_space
from lispread.syntax import kinds
from lispread.syntax.green import Green, Mode
from lispread.syntax.walking import Placed
from lispread.values.classes import (
    Box,
    Char,
    ExactComplex,
    HashTable,
    Keyword,
    Prefab,
    Regexp,
    Symbol,
    Vector,
    Verbatim,
)
from lispread.values.reader import NoValueError, Steps, ValueReader
from lispread.values.writer import CLOSE, DOT, OPEN, SPACE, Raw, ValueWriter, rational, spaced

_WORD_PART = re.compile(r"\\(.)|\|([^|]*)\||([^\\|]+)", re.S)
_WORD_PART_WITHOUT_BARS = re.compile(r"\\(.)|(?!)()|([^\\]+)", re.S)
_TAGS = {"[": ("square_brackets", "#%brackets"), "{": ("curly_braces", "#%braces")}
_PREFIXES = frozenset(range(kinds.BOX, kinds.UNSYNTAX_SPLICING + 1))


def symbol_name(source: str, mode: RacketMode) -> str:
    fold = mode.flags & traits.FOLD_CASE
    pattern = _WORD_PART if mode.bar_quotes else _WORD_PART_WITHOUT_BARS
    return "".join(
        escaped + quoted + (plain.casefold() if fold else plain)
        for escaped, quoted, plain in pattern.findall(source)
    )


def here_string(source: str) -> str:
    head, *lines = source.split("\n")
    return "\n".join(lines[: lines.index(head[3:])])


class Reader(ValueReader):
    def read_all(self, root: Green) -> list[Any]:
        assert root.form is not None
        if root.form.inner.prose:
            whole = Placed(root, 0)
            return list(self._run(whole, at_form(self, whole)))
        return super().read_all(root)

    def atom(self, token: Placed, mode: Mode) -> Any:
        kind, source = token.node.kind, token.source(self.text)
        if kind == kinds.BOOLEAN:
            return source[1] in "tT"
        if kind == kinds.CHARACTER:
            return Char(characters.character_value(source[2:]))
        if kind == kinds.HERE_STRING:
            return here_string(source)
        if kind in kinds.STRINGS:
            quote = source.index('"')
            is_bytes = source[: quote + 1].endswith('#"')
            text = strings.decode(source, quote + 1, len(source) - 1, is_bytes, [], None)
            value = text.encode("latin-1") if is_bytes else text
            return Regexp(value, source[1] == "p") if kind == kinds.REGEXP else value
        if not isinstance(mode, RacketMode) or kind == kinds.OPAQUE:
            raise NoValueError("this text is in a syntax that lispread does not read", token)
        if kind == kinds.NUMBER:
            return self._number(source, "", mode.options.decimal_as_inexact)
        if kind == kinds.KEYWORD:
            return Keyword(symbol_name(source[2:], mode))
        return Symbol("" if source == "." else symbol_name(source, mode))

    def _number(self, source: str, exactness: str, decimal_as_inexact: bool) -> object:
        numeral = parse_number(source, exactness)
        assert numeral is not None
        if numeral.is_extflonum():
            return Verbatim(source[2:] if source[0] == "#" else source)
        return number_value(numeral, decimal_as_inexact)

    def branch(self, node: Placed) -> Steps:
        kind = node.node.kind
        if kind == kinds.HASH:
            return (yield from self._hash(node))
        if kind == kinds.STRUCTURE:
            return (yield from self._prefab(node))
        if kind == kinds.NUMBER_VECTOR:
            tag = self.opener(node)[1:3].lower()
            exactness = "i" if tag == "fl" else "e"
            items = [self._number(item.source(self.text), exactness, True) for item in node.data()]
            return Vector(self.filled(node, items, 0.0 if tag == "fl" else 0), tag)
        if kind in (kinds.AT_FORM, kinds.AT_BODY):
            return (yield from at_form(self, node))
        if kind in (kinds.AT_ARGUMENTS, kinds.AT_ESCAPE):
            return (yield from self.items(node))
        if kind == kinds.READER and node.node.faults is None:
            return (yield from self.items(node))[-1]
        value = yield from super().branch(node)
        option, tag = _TAGS.get(self.text[node.start], ("", ""))
        if kind == kinds.LIST and option and getattr(self.options, option) == "tagged":
            (value if isinstance(value, list) else value.items).insert(0, Symbol(tag))
        return value

    def items(self, node: Placed) -> Steps:
        items = yield from super().items(node)
        if not self.options.cdot or node.node.kind == kinds.HASH:
            return items
        joined: list[Any] = []
        written = node.data()
        joins = set(joining_dots(written))
        left = None
        for index, item in enumerate(items):
            value = Symbol("") if item is None else item
            if index - 1 in joins:
                joined[-1] = _join(joined[-1], value, left)
            elif index not in joins:
                joined.append(value)
                left = written[index]
        return joined

    def _hash(self, node: Placed) -> Steps:
        table = HashTable(test=self.opener(node)[5:-1].lower() or "equal")
        for entry in node.data():
            written = entry.data()[0].node.kind
            key, _, value = yield from super().items(entry)
            fresh = written not in (kinds.LABEL, kinds.LABEL_REFERENCE) and table.test != "equal"
            table.add(key, value, fresh and isinstance(key, str | bytes | Regexp))
        return table

    def _prefab(self, node: Placed) -> Steps:
        key, *fields = yield from self.list_value(node)
        items = node.data() if self.options.cdot else list_items(node)[0]
        levels = key_levels(items[0], self.text)
        assert levels is not None
        fields_fit(levels, len(fields))
        parts = iter(key if isinstance(key, list) else [key])
        normal: list[Any] = []
        automatic = iter(
            [part for part in key if isinstance(part, list)] if isinstance(key, list) else []
        )
        for name, level in zip(
            (part for part in parts if isinstance(part, Symbol)), levels, strict=True
        ):
            normal += [name, level.count] if normal else [name]
            if level.automatic:
                normal.append(next(part for part in automatic if part[0]))
            if level.mutable:
                normal.append(Vector(sorted(level.mutable)))
        return Prefab(normal if len(normal) > 1 else normal[0], fields)


def _join(left: Any, right: Any, written: Placed | None) -> Any:
    """`left.right` under read-cdot. A prefix on the left takes the whole as its datum."""
    prefixes = []
    while written is not None and written.node.kind in _PREFIXES:
        prefixes.append(left)
        left = left.value if isinstance(left, Box) else left[1]
        written = written.data()[-1]
    whole: Any = [Symbol("#%dot"), left, right]
    for prefix in prefixes[::-1]:
        whole = Box(whole) if isinstance(prefix, Box) else [prefix[0], whole]
    return whole


_CHARACTER_NAMES = {value: name for name, value in characters.NAMES.items()}
_STRING_ESCAPES = {value: "\\" + mark for mark, value in strings.ESCAPES.items() if mark != "'"}


def is_graphic(character: str) -> bool:
    return unicodedata.category(character)[0] in "LMNPS"


def _code(character: str) -> str:
    return f"u{ord(character):04X}" if ord(character) < 0x10000 else f"U{ord(character):08X}"


def flonum(value: float) -> str:
    if not math.isfinite(value):
        return "+nan.0" if math.isnan(value) else "+inf.0" if value > 0 else "-inf.0"
    sign, figures, exponent = Decimal(repr(value)).normalize().as_tuple()
    digits = "".join(map(str, figures))
    point = len(digits) + int(exponent)
    if 0 < point <= max(14, len(digits) + 3):
        written = digits[:point].ljust(point, "0") + "." + (digits[point:] or "0")
    elif -3 <= point <= 0:
        written = "0." + "0" * -point + digits
    else:
        written = f"{digits[0]}{'.' * (len(digits) > 1)}{digits[1:]}e{point - 1:+}"
    return "-" * sign + written


def _signed(number: str) -> str:
    return number if number[0] in "+-" else "+" + number


class Writer(ValueWriter):
    def atom(self, value: object) -> str:
        match value:
            case bool():
                return "#t" if value else "#f"
            case float():
                return flonum(value)
            case complex():
                return flonum(value.real) + _signed(flonum(value.imag)) + "i"
            case ExactComplex(real, imag):
                return rational(Fraction(real)) + _signed(rational(Fraction(imag))) + "i"
            case str():
                return '"' + "".join(map(self.string_character, value)) + '"'
            case bytes():
                return self.byte_string(value)
            case Char(character):
                return "#\\" + self.character(character)
            case Regexp(pattern, perl):
                return ("#px" if perl else "#rx") + self.atom(pattern)
            case Symbol(name):
                return self.name(name, not name or parse_number(name) is not None)
            case Keyword(name):
                return "#:" + self.name(name, False)
        return super().atom(value)

    def string_character(self, character: str) -> str:
        if character in _STRING_ESCAPES:
            return _STRING_ESCAPES[character]
        visible = is_graphic(character) or unicodedata.category(character) == "Zs"
        return character if visible else "\\" + _code(character)

    def byte_string(self, value: bytes) -> str:
        written = []
        for index, byte in enumerate(value):
            if chr(byte) in _STRING_ESCAPES or 32 <= byte < 127:
                written.append(_STRING_ESCAPES.get(chr(byte), chr(byte)))
            else:
                digit_follows = value[index + 1 : index + 2] in (b"%d" % n for n in range(8))
                written.append(f"\\{byte:03o}" if digit_follows else f"\\{byte:o}")
        return '#"' + "".join(written) + '"'

    def character(self, character: str) -> str:
        if character in _CHARACTER_NAMES:
            return _CHARACTER_NAMES[character]
        return character if is_graphic(character) else _code(character)

    def name(self, name: str, misread: bool) -> str:
        """`misread` says that the bare name would read as something else."""
        special = [
            character in "()[]{}\",'`;|\\" or is_unicode_space(ord(character)) for character in name
        ]
        if name == "." or (name.startswith("#") and not name.startswith("#%")):
            special[0] = True
        if not misread and not any(special):
            return name
        if "|" not in name:
            return f"|{name}|"
        return "".join(
            "\\" * escape + character for character, escape in zip(name, special, strict=True)
        )

    def pieces(self, value: object) -> list[Any]:
        if isinstance(value, Prefab):
            return [Raw("#s("), *spaced([value.key, *value.fields]), CLOSE]
        if isinstance(value, Mapping):
            test = value.test.removeprefix("equal") if isinstance(value, HashTable) else ""
            entries = [
                piece
                for key, item in value.items()
                for piece in (SPACE, OPEN, key, DOT, item, CLOSE)
            ]
            return [Raw(f"#hash{test}("), *entries[1:], CLOSE]
        return super().pieces(value)
