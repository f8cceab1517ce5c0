"""What a piece of reader syntax means."""

import unicodedata
from fractions import Fraction
from typing import Any, NamedTuple

from lispread import Char, ExactComplex, Regexp, SingleFloat, Verbatim
from lispread.tooling import (
    QUOTE_NAMES,
    NoValueError,
    Placed,
    clip,
    green,
    kinds,
    line_end,
    line_number,
    line_start,
    path_to,
)
from lispread_server.analysis.view import View, children_of, is_prefixed
from lispread_server.features.labels import labelled

_DISTANT = 4  # lines between a closer and its opener
_LONGEST_READ = 2000
_LONGEST_SHOWN = 300

_PREFIXES = {
    kinds.BOX: "A box that holds the next datum.",
    kinds.DATUM_COMMENT: "Comments out the next datum.",
    kinds.LABEL: "Labels the next datum, so that the rest of this top-level form can refer to it.",
    kinds.MODE_SWITCH: "Changes how the next datum is read.",
    kinds.READER: "Hands the next datum to the reader in the named module.",
    kinds.READ_EVAL: "Evaluates the next form while reading, and reads as its value.",
    kinds.CONDITIONAL: "Reads or skips the form after the feature expression.",
    kinds.SUPPRESSED: "The form after this feature expression is skipped.",
    kinds.COMPLEX: "A complex number, from its real and imaginary parts.",
    kinds.ARRAY: "An array, from nested sequences.",
    kinds.PATHNAME: "A pathname, parsed from a string.",
    kinds.STRUCTURE: "A structure literal.",
    kinds.VECTOR: "A vector.",
    kinds.NUMBER_VECTOR: "A vector of numbers of one type.",
    kinds.HASH: "An immutable hash table.",
    kinds.ANNOTATION: "A type annotation.",
    kinds.AT_COMMENT: "Comments out the text in braces.",
}
_EXPANDED = {kinds.FUNCTION: "function", **QUOTE_NAMES}


class Hover(NamedTuple):
    start: int
    end: int
    note: str
    code: str = ""
    link: str = ""  # to a manual


def _value(view: View, path: list[Placed]) -> tuple[Any, str]:
    """The value at the end of `path`, and how it is written. Raises NoValueError."""
    node, form = path[-1], path[-2].node.form
    if form is None or node.node.width > _LONGEST_READ or node.node.flags & green.FAULTY:
        raise NoValueError("", node)
    internals = view.tree.internals
    value = internals.value_reader().read_one(node, form.inner)
    return value, clip(internals.value_writer().write(value), _LONGEST_SHOWN)


def _describe(value: object) -> str:
    match value:
        case Char(character):
            name = unicodedata.name(character, "").lower()
            return f"The character U+{ord(character):04X}{', ' * bool(name)}{name}."
        case int():
            return "An exact integer."
        case Fraction() | ExactComplex():
            return f"An exact {'ratio' if isinstance(value, Fraction) else 'complex number'}."
        case float():
            precision = "single" if isinstance(value, SingleFloat) else "double"
            return f"An inexact number, in {precision} precision."
        case complex():
            return "An inexact complex number."
        case str() | bytes():
            unit = "character" if isinstance(value, str) else "byte"
            return f"A string of {len(value):,} {unit}{'s' * (len(value) != 1)}."
        case Regexp():
            return "A regular expression. With its escapes read, the pattern is:"
    return "A literal." if isinstance(value, Verbatim) else ""


def _literal(view: View, path: list[Placed]) -> Hover | None:
    token = path[-1]
    source = token.source(view.text)
    try:
        value, written = _value(view, path)
    except NoValueError as error:
        large = str(error).startswith("too large") or token.node.width > _LONGEST_READ
        is_number = token.node.kind == kinds.NUMBER
        return (
            Hover(token.start, token.end, "A number too large to show.")
            if large and is_number
            else None
        )
    if isinstance(value, Regexp):
        pattern = (
            value.pattern if isinstance(value.pattern, str) else value.pattern.decode("latin-1")
        )
        written = clip(pattern, _LONGEST_SHOWN)
    elif isinstance(value, Char) and value.value.isprintable() and not value.value.isspace():
        written = value.value
    elif isinstance(value, str) and "\\" in source:
        written = value[:_LONGEST_SHOWN]
    elif written == source and isinstance(value, int | str):
        return None
    return Hover(token.start, token.end, _describe(value), written)


def _reads_as(view: View, path: list[Placed], token: Placed, note: str) -> Hover | None:
    try:
        return Hover(token.start, token.end, note, _value(view, path)[1])
    except NoValueError:
        return None


def _on_one_line(text: str, form: Placed, start: int) -> str:
    """The text of `form` from `start` on, without its comments and line breaks."""
    pieces: list[str] = []
    pending = [form]
    while pending and len(pieces) < _LONGEST_SHOWN:
        placed = pending.pop()
        if placed.node.kind in kinds.COMMENTS or placed.node.kind == kinds.WHITESPACE:
            pieces += [" "] * (pieces[-1:] not in ([], [" "]))
        elif placed.node.children:
            pending += children_of(placed)[::-1]
        elif placed.start >= start:
            pieces.append(text[placed.start : min(placed.end, placed.start + _LONGEST_SHOWN)])
    return "".join(pieces)


def _opener(view: View, path: list[Placed]) -> Hover | None:
    token, form = path[-1], path[-2]
    kind = form.node.kind
    if kind == kinds.AT_FORM:
        return _reads_as(view, path[:-1], token, "An at-expression. It reads as:")
    if kind in _EXPANDED and is_prefixed(form.node):
        datum = clip(_on_one_line(view.text, form, token.end))
        return Hover(token.start, token.end, "Stands for:", f"({_EXPANDED[kind]} {datum})")
    return Hover(token.start, token.end, _PREFIXES[kind]) if kind in _PREFIXES else None


def _line_at(text: str, offset: int) -> str:
    start = max(line_start(text, offset), offset - 80)
    return clip(text[start : line_end(text, offset)].strip(), _LONGEST_SHOWN)


def hover(view: View, offset: int) -> Hover | None:
    path = path_to(view.root, offset)
    if len(path) < 2:
        return None
    token, parent, text = path[-1], path[-2], view.text
    kind = token.node.kind
    if kind in (kinds.NUMBER, kinds.CHARACTER, kinds.HERE_STRING) or kind in kinds.STRINGS:
        return _literal(view, path)
    if token.node.role == green.OPENER:
        return _opener(view, path)
    if kind == kinds.DOT and sum(each.node.role == green.DOT for each in parent.data()) == 2:
        note = "Infix dots move the datum between them to the front"
        found = _reads_as(view, path[:-1], token, note + ":") if len(path) > 2 else None
        return found or Hover(token.start, token.end, note + ".")
    if kind == kinds.CLOSE:
        opened = line_number(text, parent.start)
        if line_number(text, token.start) - opened >= _DISTANT:
            return Hover(
                token.start, token.end, f"Closes line {opened}:", _line_at(text, parent.start)
            )
    label = labelled(view, offset) if kind == kinds.LABEL_REFERENCE else None
    if label is not None:
        note = f"The datum labelled on line {line_number(text, label.start)}:"
        return Hover(token.start, token.end, note, clip(label.source(text), _LONGEST_SHOWN))
    return None
