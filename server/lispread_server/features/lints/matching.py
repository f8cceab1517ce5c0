"""Holding a form against its grammar: which part has which role, or where it stops fitting.

Each list of a grammar becomes a graph of steps. The search backs up, but takes no fork twice at one
element, so its work grows in step with the size of the form.
"""

from __future__ import annotations

from typing import Final

from lispread.tooling import Placed, green, kinds, notation
from lispread_server.analysis.scopes import terms
from lispread_server.analysis.view import View

# What a step does.
END: Final = 0
FORK: Final = 1
LAST: Final = 2
# The rest take an element.
CODE: Final = 3
COMPOUND: Final = 4
NAME: Final = 5
VARIABLE: Final = 6
ANYTHING: Final = 7
KIND: Final = 8
WORD: Final = 9
LIST: Final = 10

_DEEPEST: Final = 12  # lists in a list of one grammar
_CODE: Final = (terms.EXPR, terms.FORM, terms.BODY, terms.OUTER, terms.PRIOR, terms.LATE)
_VARIABLES: Final = ("", "parameter", "key", "slot", "gathered")
# The reader may turn one of these into any datum; and one of the others into any number.
_UNREAD: Final = frozenset((
    kinds.READ_EVAL, kinds.LABEL, kinds.LABEL_REFERENCE, kinds.MODE_SWITCH, kinds.READER,
    kinds.ANNOTATION, kinds.AT_FORM, kinds.AT_ESCAPE, kinds.UNQUOTE, kinds.UNQUOTE_SPLICING,
))  # fmt: skip
# Each of these reads as a list.
_ABBREVIATIONS: Final = frozenset(
    (*range(kinds.QUOTE, kinds.UNSYNTAX_SPLICING + 1), kinds.FUNCTION)
)
UNCOUNTED: Final = frozenset((kinds.CONDITIONAL, kinds.READER_MACRO, kinds.OPAQUE, kinds.ERROR))


class Step:
    __slots__ = (
        "action", "inside", "is_repeated", "kind", "next", "operation", "other", "piece", "role",
    )  # fmt: skip

    def __init__(self, action: int, after: Step | None, piece: notation.Piece | None) -> None:
        self.action = action
        self.next = after
        self.other: Step | None = None  # of a fork
        self.inside: Step | None = None  # of a list
        self.piece = piece
        self.role = ""
        self.operation = terms.ANY  # as the binder reads it; `ANY` if lints keep out
        self.kind = -1
        self.is_repeated = False


class Steps:
    """The graphs of one dialect's grammars, with the choices that are valid in `variant`."""

    __slots__ = ("_forms", "_grammars", "_groups", "_variant")

    def __init__(self, grammars: notation.Grammars, variant: str) -> None:
        self._grammars = grammars
        self._variant = variant
        self._forms: dict[str, Step] = {}
        self._groups: dict[tuple[int, Step], Step] = {}

    def of(self, grammar: str) -> Step:
        if grammar not in self._forms:
            self._forms[grammar] = self.whole(self._grammars.form(grammar))
        return self._forms[grammar]

    def whole(self, choices: list[list[notation.Piece]]) -> Step:
        return self._choices(choices, Step(END, None, None), False)

    def _choices(self, choices: list[list[notation.Piece]], after: Step, repeats: bool) -> Step:
        key = id(choices), after
        if key not in self._groups:
            fork = self._groups[key] = Step(FORK, None, None)  # first, as a rule may end in itself
            for way in choices:
                if notation.variant_of(way) in ("", self._variant):
                    if fork.next is not None:
                        fork.other = Step(FORK, None, None)
                        fork = fork.other
                    fork.next = self._sequence(way, after, repeats and len(way) == 1)
        return self._groups[key]

    def _sequence(self, pieces: list[notation.Piece], after: Step, repeats: bool) -> Step:
        for piece in pieces[::-1]:
            if piece.kind == notation.REMARK:
                after = Step(LAST, after, piece) if piece.name == "must be last" else after
            elif not piece.optional and not piece.repeats:
                after = self._single(piece, after, repeats)
            else:
                fork = Step(FORK, None, None)
                fork.other = after
                once = fork.next = self._single(
                    piece, fork if piece.repeats else after, piece.repeats
                )
                after = fork if piece.optional else once
        return after

    def _single(self, piece: notation.Piece, after: Step, repeats: bool) -> Step:
        if piece.kind == notation.GROUP:
            return self._choices(piece.choices, after, repeats)
        step = Step(LIST if piece.kind == notation.LIST else KIND, after, piece)
        step.is_repeated = repeats
        if piece.kind == notation.WORD:
            step.action = WORD
        elif piece.kind == notation.ROLE:
            _take_role(step, piece.name)
        elif piece.kind == notation.DOT:
            step.kind = kinds.DOT
        else:
            step.kind = kinds.VECTOR if piece.kind == notation.VECTOR else kinds.QUASIQUOTE
        return step


def _take_role(step: Step, role: str) -> None:
    operation, argument = terms.meaning_of(role)
    step.role = role
    step.operation = terms.ANY if role.startswith(terms.UNCHECKED) else operation
    if role == "assigned-variable" or (operation == terms.VAR and argument in _VARIABLES):
        step.action = VARIABLE
    elif operation in _CODE:
        step.action = CODE
    elif operation == terms.COMPOUND:
        step.action = COMPOUND
    elif operation == terms.ATOM:
        step.kind = terms.ATOMS[argument]
    elif terms.VAR <= operation <= terms.SYMBOL or operation == terms.MESSAGE:
        step.action = NAME
    else:
        step.action = ANYTHING


class Misfit:
    """The furthest place that any way reached. `found` is None at the end of `around`."""

    __slots__ = ("around", "at", "expected", "found")

    def __init__(self, at: int, around: Placed, found: Placed | None) -> None:
        self.at = at
        self.around = around
        self.found = found
        self.expected: list[Step] = []


class Match:
    """`steps` and `parts` go side by side. If it `is_vague`, a misfit proves nothing."""

    __slots__ = (
        "_has_packages", "_keywords_apart", "_steps", "_view", "is_vague", "misfit", "parts",
        "steps",
    )  # fmt: skip

    def __init__(self, view: View, steps: Steps) -> None:
        self._view = view
        self._steps = steps
        self._has_packages: bool = view.vocabulary.has_packages
        self._keywords_apart: bool = view.vocabulary.keywords_take_values
        self.steps: list[Step] = []
        self.parts: list[Placed] = []
        self.misfit: Misfit | None = None
        self.is_vague = False

    def fits(self, grammar: str, form: Placed, elements: list[Placed]) -> bool:
        self.steps, self.parts, self.misfit, self.is_vague = [], [], None, False
        return self._list(self._steps.of(grammar), form, elements, 1, 0)

    def _list(self, first: Step, around: Placed, items: list[Placed], at: int, depth: int) -> bool:
        count = len(items)
        if around.node.flags & green.DOTTED and not _has_plain_tail(items):
            self.is_vague = True
        ways: list[tuple[Step, int, int]] = []
        seen: set[tuple[Step, int]] = set()
        step: Step | None = first
        while True:
            if step is None:
                if not ways:
                    return False
                step, at, taken = ways.pop()
                del self.steps[taken:]
                del self.parts[taken:]
            if step.action == FORK:
                other = step.other
                if other is not None:
                    if (step, at) in seen:
                        step = None
                        continue
                    seen.add((step, at))
                    ways.append((other, at, len(self.steps)))
                step = step.next
            elif at == count and step.action <= LAST:
                if step.action == END:
                    return True
                step = step.next
            elif at < count and step.action > LAST and self._takes(step, items[at], depth):
                step, at = step.next, at + 1
            else:
                self._note_misfit(step, around, items[at] if at < count else None)
                step = None

    def _note_misfit(self, step: Step, around: Placed, found: Placed | None) -> None:
        at = around.end - 1 if found is None else found.start
        if self.misfit is None or at > self.misfit.at:
            self.misfit = Misfit(at, around, found)
        if at == self.misfit.at:
            self.misfit.expected.append(step)

    def _takes(self, step: Step, item: Placed, depth: int) -> bool:
        action, kind = step.action, item.node.kind
        if kind in UNCOUNTED or kind in _UNREAD:
            self.is_vague = True
            is_free = action in (CODE, COMPOUND) and step.role != "assigned-variable"
            fits = (is_free or action == ANYTHING) and (step.is_repeated or kind in _UNREAD)
        elif action == LIST:
            return self._takes_list(step, item, depth)
        else:
            fits = self._accepts(step, item)
        if fits and action != WORD and (action != KIND or item.node.children):
            self.steps.append(step)
            self.parts.append(item)
        return fits

    def _takes_list(self, step: Step, item: Placed, depth: int) -> bool:
        kind = item.node.kind
        if kind != kinds.LIST and not self._is_nil(item):
            self.is_vague |= kind in _ABBREVIATIONS
            return False
        if depth >= _DEEPEST:
            self.is_vague = True
            return False
        if step.inside is None:
            assert step.piece is not None
            step.inside = self._steps.whole(step.piece.choices)
        return self._list(step.inside, item, item.data(), 0, depth + 1)

    def _accepts(self, step: Step, item: Placed) -> bool:
        action, kind = step.action, item.node.kind
        if action == KIND or kind == kinds.DOT:
            return kind == step.kind or (step.kind == kinds.STRING and kind == kinds.HERE_STRING)
        if action == CODE:
            return kind != kinds.KEYWORD or not self._keywords_apart
        if action == COMPOUND:
            return kind == kinds.LIST or kinds.QUOTE <= kind <= kinds.FUNCTION
        if action == ANYTHING:
            return True
        if kind != kinds.SYMBOL and kind != kinds.KEYWORD:
            return action == NAME and self._is_nil(item)
        if action == WORD:
            key = self._view.key(item.start, item.end)
            assert step.piece is not None
            is_keyword = self._has_packages and kind == kinds.KEYWORD
            return key in step.piece.words or (is_keyword and key[1:] in step.piece.words)
        if not self._has_packages or action == NAME:
            return kind == kinds.SYMBOL or self._has_packages
        key = self._view.key(item.start, item.end)
        is_constant = kind == kinds.KEYWORD or self._view.text[item.start : item.end] in (
            "t",
            "nil",
        )
        return not is_constant and key not in self._view.vocabulary.markers

    def _is_nil(self, item: Placed) -> bool:
        """Whether it is both a name and the empty list."""
        if not self._view.vocabulary.nil_is_empty_list:
            return False
        if item.node.kind == kinds.LIST:
            return not item.data()
        return item.node.kind == kinds.SYMBOL and self._view.key(item.start, item.end) == "nil"


def _has_plain_tail(items: list[Placed]) -> bool:
    """`(a . (b))` and `(a . b . c)` are other ways to write lists that have no dot."""
    dots = [each for each in items if each.node.kind == kinds.DOT]
    return len(dots) == 1 and not items[-1].node.children
