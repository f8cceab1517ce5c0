"""The stored tree, and the two interfaces through which a dialect shapes it.

A `Green` node has a width but no position, parent or text, so one node can stand in many trees,
and equal tokens are one object. Only the builder changes a node, and only until it is finished.
"""

from __future__ import annotations

import sys
from functools import cache
from typing import Final

from lispread.syntax import kinds
from lispread.syntax.faults import Fault

# Roles: what a node means to the form around it.
TRIVIA: Final = 0
DATUM: Final = 1
DOT: Final = 2
OPENER: Final = 3
CLOSER: Final = 4

# Flags that hold for a node when they hold for anything in it.
MULTILINE: Final = 1
FAULTY: Final = 2
BROKEN: Final = 4  # a bracket, quote or comment does not pair up
LABELLED: Final = 8
LONG_QUOTE: Final = 16  # a string or a symbol of several lines
GUESSED: Final = 128  # a token that another reader of the dialect may end somewhere else
INHERITED: Final = MULTILINE | FAULTY | BROKEN | LABELLED | LONG_QUOTE | GUESSED
# Flags about a node's own children. Tokens and groups pass them up; other branches do not.
DOTTED: Final = 32
GROUPED: Final = 64

NO_CHILDREN: Final[list[Green]] = []


# Not `mypyc_attr(acyclic=True)`: with it, mypyc 2.5 corrupts memory when a deep tree is freed.
class Green:
    __slots__ = ("children", "faults", "flags", "form", "height", "kind", "role", "width")

    def __init__(
        self, kind: int, role: int, width: int, flags: int, children: list[Green], form: Form | None
    ) -> None:
        self.kind = kind
        self.role = role
        self.width = width
        self.flags = flags
        self.children = children
        self.form = form
        self.height = 0
        self.faults: list[Fault] | None = None

    def items(self) -> list[Green]:
        """The children, with groups opened."""
        if not self.flags & GROUPED:
            return self.children
        flat: list[Green] = []
        for child in self.children:
            if child.kind == kinds.GROUP:
                flat.extend(
                    child.items() if child.children[0].kind == kinds.GROUP else child.children
                )
            else:
                flat.append(child)
        return flat

    def attach(self, faults: list[Fault], start: int) -> None:
        """Keep `faults`, found while this node stood at `start`."""
        for fault in faults:
            fault.shift(-start)
            self.flags |= FAULTY | BROKEN if fault.structural else FAULTY
        if faults:
            self.faults = faults if self.faults is None else self.faults + faults


# What the builder may lex by itself, by ASCII character.
SPACE: Final = 0
SINGLE: Final = 1  # always a whole token
DELIMITER: Final = 2  # ends a symbol
OTHER: Final = 3
WORD_START: Final = 4  # can only begin a symbol
WORD_REST: Final = 5


@cache
def _for_every_character(ascii_classes: bytes) -> bytes:
    """A megabyte that spares the builder a range test for each character."""
    return ascii_classes.ljust(sys.maxunicode + 1, bytes([OTHER]))


class Mode:
    """A lexer in one context. Modes are interned, so that contexts compare by identity.

    `scan` never looks behind `start`. Past a token's end it looks at most `LOOKAHEAD` characters
    ahead, or along one run of punctuation. Incremental reparsing relies on both.
    """

    __slots__ = (
        "brackets", "classes", "dialect", "dot_is_symbol", "forward_labels", "prose",
        "reused_labels", "root", "singles", "tentative",
    )  # fmt: skip

    def __init__(self, classes: bytes, brackets: str) -> None:
        self.classes = _for_every_character(classes)
        self.brackets = brackets  # the openers of plain lists
        self.dialect = ""  # whose values it has, if the header of another dialect can choose it
        self.prose = False  # text, where layout and brackets mean nothing
        self.tentative = False  # text that the real reader may skip
        self.dot_is_symbol = False  # where only a datum can stand
        self.forward_labels = False  # whether `#0#` may come before its datum is whole or begun
        self.reused_labels = False  # whether `#0=` may come twice in a top-level form
        self.singles: list[Green | None] = [None] * 128
        self.root: Form | None = None

    def scan(self, text: str, start: int) -> Green:
        raise NotImplementedError

    def word_end(self, text: str, at: int, faults: list[Fault]) -> int:
        """Where a symbol that goes on at `at` ends."""
        raise NotImplementedError

    def first_affected(self, text: str, start: int, end: int) -> int:
        """For a lexer that looks further: the first offset that text at `start..end` bears on."""
        return start

    def make_root(self) -> Form:
        raise NotImplementedError

    def root_form(self) -> Form:
        """The form of a whole file that is read in this mode."""
        if self.root is None:
            self.root = self.make_root()
        return self.root


LOOKAHEAD: Final = 6


class Form:
    """How a branch is read once its opener is seen: up to `closer`, or else datum by datum."""

    __slots__ = ("checked", "closer", "inner", "kind", "outer", "prefix", "role", "takes_comment")

    def __init__(self, kind: int, outer: Mode, inner: Mode, closer: str) -> None:
        self.kind = kind
        self.outer = outer
        self.inner = inner
        self.closer = closer
        self.prefix = not closer and kind != kinds.ROOT
        self.role = TRIVIA if kind in kinds.COMMENTS else DATUM
        self.checked = False  # whether `check` runs even when no child is a dot
        self.takes_comment = False  # whether a comment can stand for the datum of a prefix

    def advance(self, node: Green, text: str, start: int, end: int) -> Mode | None:
        """After each datum of a prefix form: the mode for the next, or None when it is whole."""
        return None

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        return []

    def reads_as_last(self, node: Green, text: str, start: int) -> bool:
        """Whether the form is certain to read as its last datum itself."""
        return self.kind == kinds.MODE_SWITCH or self.kind == kinds.LABEL

    def unfinished(self, node: Green, text: str, start: int, at_end: bool) -> list[Fault]:
        """The faults when the text ends (`at_end`), or a closer comes, before the form is whole."""
        end = start + node.children[0].width
        opener = text[start:end]
        if self.closer:
            return [Fault("unclosed-list", start, end, opener, self.closer).at_end(True)]
        fault = Fault("missing-datum", start, end, opener).at_end(at_end)
        if not at_end:
            fault.end = start + node.width + 1
        return [fault]
