"""A strict reading of a text, fresh or from an earlier one. Both ways give the same tree."""

from __future__ import annotations

import gc
from typing import Final

from lispread.parser.builder import MAX_DEPTH, TooDeepError, begin, build
from lispread.parser.reuse import OldNodes
from lispread.syntax import codes, green, kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Green, Mode
from lispread.syntax.lines import spliced

MAX_SIZE: Final = 64 * 1024 * 1024
_PAUSE_COLLECTOR_FROM: Final = 2_000


class Header:
    """The nodes that choose a file's syntax, such as a `#lang` line, and the mode for the rest."""

    __slots__ = ("end", "mode", "nodes")

    def __init__(self, nodes: list[Green], mode: Mode) -> None:
        self.nodes = nodes
        self.mode = mode
        self.end = sum([node.width for node in nodes])


class Grammar:
    """What the parser needs of a dialect."""

    __slots__ = ("mode",)

    def __init__(self, mode: Mode) -> None:
        self.mode = mode

    def header(self, text: str) -> Header:
        marked = text.startswith("\ufeff")
        return Header([tokens.plain(kinds.WHITESPACE, 1)] if marked else [], self.mode)

    def rivals(self) -> list[Grammar]:
        """The other readers of the dialect, which may accept what this one rejects."""
        return []


class Reading:
    __slots__ = ("grammar", "header", "root", "text")

    def __init__(self, grammar: Grammar, text: str, header: Header | None, root: Green) -> None:
        self.grammar = grammar
        self.text = text
        self.header = header  # None when the text is over a limit
        self.root = root

    def is_prose(self) -> bool:
        return self.root.form is not None and self.root.form.inner.prose

    def edit(self, start: int, end: int, new_text: str) -> Reading:
        text = spliced(self.text, start, end, new_text)
        return _read(self.grammar, text, self, start, start + len(new_text))


def read(grammar: Grammar, text: str) -> Reading:
    # Trees hold no cycles, and collections during a large parse cost more than the parse.
    pause = len(text) >= _PAUSE_COLLECTOR_FROM and gc.isenabled()
    if pause:
        gc.disable()
    try:
        return _read(grammar, text, None, 0, 0)
    finally:
        if pause:
            gc.enable()


def _read(grammar: Grammar, text: str, old: Reading | None, start: int, end: int) -> Reading:
    if len(text) > MAX_SIZE:
        return _refusal(grammar, text, f"the text is over the limit of {MAX_SIZE >> 20} MB")
    try:
        header = grammar.header(text)
        stack = [begin(header.mode.root_form(), 0, header.nodes.copy())]
        at = header.end
        mode = header.mode
        reusable: OldNodes | None = None
        if old is not None and old.header is not None:
            growth = len(text) - len(old.text)
            reusable = OldNodes(old.root, max(end, old.header.end + growth), growth)
            safe = _unaffected_until(text, mode.first_affected(text, start, end))
            if old.header.mode is mode and old.header.end == at and safe > at:
                stack = []
                at, mode = _reopen(old.root, text, safe, stack)
        return Reading(grammar, text, header, build(text, at, stack, mode, reusable))
    except TooDeepError:
        return _refusal(grammar, text, f"nesting is over the limit of {MAX_DEPTH:,} levels")


def _refusal(grammar: Grammar, text: str, reason: str) -> Reading:
    fault = Fault("limit-exceeded", 0, 1, reason)
    whole = tokens.with_faults(kinds.OPAQUE, text, 0, len(text), [fault])
    root = Green(kinds.ROOT, green.DATUM, len(text), whole.flags, [whole], grammar.mode.root_form())
    return Reading(grammar, text, None, root)


def _unaffected_until(text: str, start: int) -> int:
    """An offset such that no node that ends there, or earlier, has looked at `start`."""
    at = start
    while at > 0 and not _ends_punctuation(ord(text[at - 1])):
        at -= 1
    return at - green.LOOKAHEAD - 1


def _ends_punctuation(code: int) -> bool:
    return (
        code == codes.SPACE
        or code == codes.LINE_FEED
        or codes.ZERO <= code <= codes.NINE
        or codes.UPPER_A <= code <= codes.UPPER_Z
        or codes.LOWER_A <= code <= codes.LOWER_Z
    )


def _reopen(root: Green, text: str, offset: int, stack: list[Green]) -> tuple[int, Mode]:
    """Fill `stack` as it was before the token at `offset`. Gives that token's start and mode."""
    node = root
    at = 0
    while True:
        form = node.form
        assert form is not None
        start = at
        before: list[Green] = []
        siblings = node.children
        index = 0
        while True:
            child = siblings[index]
            if at + child.width <= offset:
                before.append(child)
                at += child.width
                index += 1
            elif child.kind == kinds.GROUP:
                siblings = child.children
                index = 0
            else:
                break
        if not before and stack:
            return at, form.outer
        reopened = begin(form, start, before)
        stack.append(reopened)
        if child.children:
            node = child
        elif form.prefix and any([sibling.role == green.DATUM for sibling in before]):
            following = form.advance(reopened, text, start, at)
            assert following is not None
            return at, following
        else:
            return at, form.inner
