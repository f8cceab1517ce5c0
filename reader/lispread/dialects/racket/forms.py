"""The rules for Racket's bracketed literals and for prefixes with a rule of their own."""

from typing import Final

from lispread.dialects.lists import (
    JOINING_DOTS,
    ListForm,
    joining_dots,
    length_faults,
    list_items,
    unwrapped,
)
from lispread.dialects.racket import number_values
from lispread.dialects.racket.numbers import parse_number
from lispread.dialects.racket.prefabs import fields_fit, key_levels
from lispread.syntax import green, kinds
from lispread.syntax.faults import Fault
from lispread.syntax.green import Form, Green, Mode
from lispread.syntax.walking import Placed, elements

_FIXNUM_LIMIT: Final = 1 << 60
_COMPARABLE_KEYS: Final = frozenset((kinds.SYMBOL, kinds.KEYWORD, kinds.BOOLEAN, kinds.CHARACTER))


class CheckedList(ListForm):
    __slots__ = ()

    def __init__(self, kind: int, outer: Mode, inner: Mode, closer: str, dots: int) -> None:
        super().__init__(kind, outer, inner, closer, dots)
        self.checked = True


class SizedVector(CheckedList):
    __slots__ = ()

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        faults = super().check(node, text, start)
        items = elements(node, start)
        joined = 2 * len(joining_dots(items)) if self.dots == JOINING_DOTS else 0
        return faults or length_faults(node, text, start, items[joined:])


class NumberVector(SizedVector):
    """`#fl(...)` or `#fx(...)`."""

    __slots__ = ()

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        flonums = text[start + 2] == "l"
        reason = f"this vector holds only {'flonums' if flonums else 'fixnums'}, without #e or #i"
        faults = [
            Fault("bad-element", item.start, item.end, reason)
            for item in elements(node, start)
            if not _is_element(item, text, flonums)
        ]
        return faults or super().check(node, text, start)


def _is_element(item: Placed, text: str, flonums: bool) -> bool:
    if item.node.kind != kinds.NUMBER:
        return False
    if item.node.faults is not None:
        return True  # it has its own error
    numeral = parse_number(item.source(text), "i" if flonums else "e")
    if numeral is None or numeral.problem() or numeral.divides_by_zero():
        return False
    if flonums:
        return not numeral.second
    try:
        value = number_values.small_value(numeral)
    except OverflowError:
        return False
    return isinstance(value, int) and -_FIXNUM_LIMIT <= value < _FIXNUM_LIMIT


def _entry_faults(items: list[Placed]) -> list[Fault]:
    return [
        Fault("bad-hash-entry", item.start, item.end, "a hash entry is written `(key . value)`")
        for item in items
        if item.node.kind != kinds.LIST
    ]


class HashTable(CheckedList):
    __slots__ = ()

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        entries = elements(node, start)
        faults = _entry_faults(entries)
        by_content = "q" not in text[start : start + node.children[0].width].lower()
        seen: set[str] = set()
        for entry in entries:
            parts = entry.data()
            if entry.node.kind == kinds.LIST and parts:
                key = parts[0]
                kind = key.node.kind
                literal = kind == kinds.NUMBER or kind == kinds.STRING
                if kind in _COMPARABLE_KEYS or (literal and by_content):
                    if key.source(text) in seen:
                        faults.append(Fault("duplicate-key", key.start, key.end, key.source(text)))
                    seen.add(key.source(text))
        return faults


class HashEntry(CheckedList):
    __slots__ = ()

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        items = elements(node, start)
        expected = ["a key", "`.` and a value after the key", "a value", "the end of the entry"]
        for index in range(4):
            reason = f"expected {expected[index]} in this hash entry"
            if index == len(items):
                if index == 3 or node.children[-1].kind == kinds.MISSING:
                    break
                return [Fault("bad-hash-entry", start + node.width - 1, start + node.width, reason)]
            item = items[index]
            if index == 3 or (item.node.role == green.DOT) != (index == 1):
                fault = Fault("bad-hash-entry", item.start, item.end, reason)
                if index == 1 and len(items) == 2:
                    fault.offer("Insert `.`", item.start, item.start, ". ")
                return [fault]
        if self.inner.dot_is_symbol and len(items) == 3:
            reason = "under read-cdot the `.` joins the key to the value"
            return [Fault("bad-hash-entry", items[1].start, items[1].end, reason)]
        return []


class EntryComment(Form):
    """`#;` between hash entries, where Racket reads even the comment as an entry."""

    __slots__ = ()

    def __init__(self, mode: Mode) -> None:
        super().__init__(kinds.DATUM_COMMENT, mode, mode, "")
        self.checked = True

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        return _entry_faults(elements(node, start))


class JoinedComment(Form):
    """`#;` under read-cdot, where `a.b` is one datum."""

    __slots__ = ()

    def advance(self, node: Green, text: str, start: int, end: int) -> Mode | None:
        after_joining_dot = len(elements(node, start)) % 2 == 0
        return self.inner if after_joining_dot or text[end : end + 1] == "." else None


class Prefab(CheckedList):
    __slots__ = ("in_code",)

    def __init__(self, outer: Mode, inner: Mode, closer: str, dots: int, in_code: bool) -> None:
        super().__init__(kinds.STRUCTURE, outer, inner, closer, dots)
        self.in_code = in_code

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        faults = super().check(node, text, start)
        if faults or node.flags & green.BROKEN or node.children[-1].kind == kinds.MISSING:
            return faults
        end = start + node.children[0].width
        items, tail = list_items(Placed(node, start))
        written = elements(node, start)
        if self.dots == JOINING_DOTS:
            joined = set(joining_dots(written))
            if 1 in joined:
                reason = "under read-cdot the `.` joins the key to a field"
                return [Fault("bad-structure", start, end, reason)]
            items = [item for at, item in enumerate(written) if not {at, at - 1} & joined]
            tail = None
        elif self.in_code and len([1 for item in written if item.node.role == green.DOT]) == 1:
            return [Fault("bad-structure", start, end, "a prefab in code cannot have a `.`")]
        if not items:
            return [Fault("bad-structure", start, start + node.width, "a prefab needs a key")]
        key = items[0]
        levels = key_levels(key, text)
        if levels is None:
            reason = "a prefab key is a symbol, or a list such as `(name 2 parent 1)`"
            return [Fault("bad-structure", key.start, key.end, reason)]
        fields = len(items) - 1
        if tail is not None and kinds.QUOTE <= tail.node.kind <= kinds.UNSYNTAX_SPLICING:
            fields += 2
        elif tail is not None:
            return [Fault("bad-structure", start, end, "a prefab's fields cannot end in a pair")]
        if not fields_fit(levels, fields):
            reason = f"this key does not describe a structure of {fields} fields"
            return [Fault("bad-structure", key.start, key.end, reason)]
        if self.in_code and any([bool(level.mutable or level.automatic) for level in levels]):
            reason = "a prefab in code cannot have mutable or automatic fields"
            return [Fault("bad-structure", key.start, key.end, reason)]
        return []


class Annotation(CheckedList):
    """Typed Racket's `#{x : T}`."""

    __slots__ = ()

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        items = elements(node, start)
        mark = unwrapped(items[1]).source(text) if len(items) > 1 else ""
        if mark == "@" or len(items) == {":": 3, "::": 3, "PROP": 4}.get(mark):
            return super().check(node, text, start)
        return [Fault("bad-annotation", start, start + node.width)]


class SyntaxLabel(Form):
    """`#0=` in code, which wraps its datum in a syntax object."""

    __slots__ = ()

    def reads_as_last(self, node: Green, text: str, start: int) -> bool:
        return False


class CaseSwitch(Form):
    """`#ci` or `#cs`, which Racket lets the end of the file follow."""

    __slots__ = ()

    def unfinished(self, node: Green, text: str, start: int, at_end: bool) -> list[Fault]:
        if not at_end:
            return super().unfinished(node, text, start, at_end)
        node.role = green.TRIVIA
        return []
