"""Making tokens. One without a fault is shared with every other of its kind and width."""

from typing import Final

from lispread.syntax import green, kinds
from lispread.syntax.faults import Fault
from lispread.syntax.green import Form, Green

SHARED_WIDTH: Final = 96

_ROLES: Final = {
    kinds.WHITESPACE: green.TRIVIA,
    kinds.LINE_COMMENT: green.TRIVIA,
    kinds.BLOCK_COMMENT: green.TRIVIA,
    kinds.DIRECTIVE: green.TRIVIA,
    kinds.LANG: green.TRIVIA,
    kinds.MISSING: green.TRIVIA,
    kinds.SKIPPED: green.TRIVIA,
    kinds.DOT: green.DOT,
    kinds.CLOSE: green.CLOSER,
}


def _new(kind: int, width: int, flags: int) -> Green:
    if kind == kinds.DOT:
        flags |= green.DOTTED
    elif kind == kinds.LABEL_REFERENCE:
        flags |= green.LABELLED
    elif flags and (kind in kinds.STRINGS or kind == kinds.SYMBOL or kind == kinds.KEYWORD):
        flags |= green.LONG_QUOTE
    return Green(kind, _ROLES.get(kind, green.DATUM), width, flags, green.NO_CHILDREN, None)


_SHARED: Final = [
    [_new(kind, n, 0) for n in range(SHARED_WIDTH)] for kind in range(len(kinds.NAMES))
]
SYMBOLS: Final = _SHARED[kinds.SYMBOL]
SPACES: Final = _SHARED[kinds.WHITESPACE]
LINE_BREAKS: Final = [_new(kinds.WHITESPACE, n, green.MULTILINE) for n in range(SHARED_WIDTH)]
MISSING: Final = _SHARED[kinds.MISSING][0]


def plain(kind: int, width: int) -> Green:
    """A token that is known to hold no line break."""
    return _SHARED[kind][width] if width < SHARED_WIDTH else _new(kind, width, 0)


def _line_flags(text: str, start: int, end: int) -> int:
    broken = text.find("\n", start, end) >= 0 or text.find("\r", start, end) >= 0
    return green.MULTILINE if broken else 0


def spanning(kind: int, text: str, start: int, end: int) -> Green:
    flags = _line_flags(text, start, end)
    return _new(kind, end - start, flags) if flags else plain(kind, end - start)


def with_faults(kind: int, text: str, start: int, end: int, faults: list[Fault]) -> Green:
    if not faults:
        return spanning(kind, text, start, end)
    token = _new(kind, end - start, _line_flags(text, start, end))
    token.attach(faults, start)
    return token


def faulty(kind: int, text: str, fault: Fault) -> Green:
    """A token over exactly the span of its one fault."""
    return with_faults(kind, text, fault.start, fault.end, [fault])


def opener(form: Form, width: int) -> Green:
    kind = kinds.PREFIX if form.prefix else kinds.OPEN
    flags = green.LABELLED if form.kind == kinds.LABEL else 0
    return Green(kind, green.OPENER, width, flags, green.NO_CHILDREN, form)


def faulty_opener(form: Form, start: int, end: int, fault: Fault) -> Green:
    token = opener(form, end - start)
    token.attach([fault], start)
    return token


def _unshared(token: Green) -> Green:
    copy = Green(token.kind, token.role, token.width, token.flags, green.NO_CHILDREN, token.form)
    copy.faults = token.faults
    return copy


def guessed(token: Green) -> Green:
    copy = _unshared(token)
    copy.flags |= green.GUESSED
    return copy


def refused(token: Green, start: int, fault: Fault) -> Green:
    copy = _unshared(token)
    copy.attach([fault], start)
    return copy
