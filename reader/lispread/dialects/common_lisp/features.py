"""`#+` and `#-`. A feature expression is true, false or, without a list of features, undecided."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from lispread.dialects.lists import list_items, resolved
from lispread.syntax import green, kinds
from lispread.syntax.faults import Fault
from lispread.syntax.green import Form, Green, Mode
from lispread.syntax.walking import Placed, elements

if TYPE_CHECKING:
    from lispread.dialects.common_lisp.lexer import LispMode

FALSE: Final = 0
TRUE: Final = 1
UNDECIDED: Final = 2
INVALID: Final = 3

# What these read as depends on evaluation, on features or on a reader macro.
UNKNOWABLE: Final = frozenset(
    (kinds.READ_EVAL, kinds.CONDITIONAL, kinds.LABEL_REFERENCE, kinds.READER_MACRO, kinds.ERROR)
)
_DEEPEST: Final = 30


def _name(symbol: Placed, text: str) -> str:
    return symbol.source(text).rpartition(":")[2].replace("|", "").upper()


def truth(test: Placed, text: str, features: frozenset[str] | None, depth: int = 0) -> int:
    test = resolved(test, text)
    kind = test.node.kind
    if kind == kinds.SYMBOL or kind == kinds.KEYWORD:
        name = _name(test, text)
        if features is None:
            return FALSE if name == "NIL" else UNDECIDED
        return TRUE if name in features else FALSE
    if kind in UNKNOWABLE or depth > _DEEPEST:
        return UNDECIDED
    if kind != kinds.LIST:
        return INVALID
    items, tail = list_items(test)
    if not items:
        return FALSE
    if (
        any([item.node.kind == kinds.CONDITIONAL for item in items])
        or items[0].node.kind in UNKNOWABLE
    ):
        return UNDECIDED
    operator = _name(items[0], text)
    if tail is not None and resolved(tail, text).node.kind == kinds.LIST:
        return UNDECIDED  # the rest of the list is under a label
    if operator == "NOT" and len(items) == 2 and tail is None:
        return negation(truth(items[1], text, features, depth + 1))
    if operator not in ("AND", "OR"):
        return UNDECIDED if operator.startswith("VERSION") else INVALID  # Allegro's `version>=`
    result = TRUE if operator == "AND" else FALSE
    decisive = negation(result)
    for item in items[1:]:
        value = truth(item, text, features, depth + 1)
        if value == decisive or (value == INVALID and result != UNDECIDED):
            return value
        if value == UNDECIDED:
            result = UNDECIDED
    return result if tail is None else INVALID


def negation(value: int) -> int:
    return 1 - value if value <= TRUE else value


class Conditional(Form):
    __slots__ = ("host",)

    def __init__(self, host: LispMode, test_mode: Mode) -> None:
        super().__init__(kinds.CONDITIONAL, host, test_mode, "")
        self.host = host
        self.checked = True

    def outcome(self, node: Green, text: str, start: int) -> int:
        """Whether the form after the feature expression is read."""
        data = elements(node, start)
        if not data:
            return UNDECIDED
        value = truth(data[0], text, self.host.options.features)
        return value if text[start + node.children[0].width - 1] == "+" else negation(value)

    def advance(self, node: Green, text: str, start: int, end: int) -> Mode | None:
        if len(elements(node, start)) > 1:
            return None
        outcome = self.outcome(node, text, start)
        return self.host if outcome == TRUE else self.host.skipping(outcome == FALSE)

    def reads_as_last(self, node: Green, text: str, start: int) -> bool:
        return self.outcome(node, text, start) == TRUE

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        outcome = self.outcome(node, text, start)
        if outcome == FALSE:
            node.kind = kinds.SUPPRESSED
            node.role = green.TRIVIA
        if outcome != INVALID or self.host.tentative:
            return []
        test = elements(node, start)[0]
        return [Fault("bad-feature", test.start, test.end, test.source(text))]


def may_vanish(placed: Placed, text: str) -> bool:
    """Whether a datum might read as nothing."""
    form = placed.node.form
    if isinstance(form, Conditional):
        if form.outcome(placed.node, text, placed.start) != TRUE:
            return True
        return placed.node.children[-1].kind in UNKNOWABLE
    return placed.node.kind == kinds.READER_MACRO
