"""The rules of `syntax-rules` and `define-syntax-rule`."""

from __future__ import annotations

from lispread.tooling import Placed, kinds
from lispread_server.analysis.scopes.parts import parts_of
from lispread_server.analysis.templates.rules import (
    Hole,
    Piece,
    Repeat,
    Rule,
    Slot,
    UnreadableError,
    is_dotted,
)
from lispread_server.analysis.view import View, children_of

_ELLIPSIS = "..."


class _Reader:
    def __init__(self, text: str, literals: list[str]) -> None:
        self._text = text
        self._literals = literals
        self._variables: set[str] = set()
        self._tails: set[str] = set()  # the variables after a dot

    def rule(self, pattern: Placed, template: Placed) -> Rule:
        if pattern.node.kind != kinds.LIST:
            raise UnreadableError
        return Rule(self._slots(pattern, 1), self._pieces(template))

    def _slots(self, form: Placed, skipped: int = 0) -> tuple[Slot, ...]:
        slots: list[Slot] = []
        for part in parts_of(form)[skipped:]:
            word = part.source(self._text)
            if word == _ELLIPSIS and slots:
                slots[-1] = slots[-1]._replace(repeats=True)
            elif part.node.kind == kinds.LIST:
                slots.append(Slot(parts=self._slots(part)))
            elif part.node.children:
                raise UnreadableError
            elif part.node.kind != kinds.SYMBOL or word in self._literals:
                slots.append(Slot(word=word))
            else:
                slots.append(Slot(() if word == "_" else (word,)))
                self._variables.update(slots[-1].names)
        if is_dotted(form) and slots:
            slots[-1] = slots[-1]._replace(repeats=True)
            self._tails.update(slots[-1].names)
        return tuple(slots)

    def _pieces(self, template: Placed) -> tuple[Piece, ...]:
        if not template.node.children:
            word = template.source(self._text)
            if word in self._tails:
                return "(", Repeat((Hole(word),)), ")"
            return (Hole(word),) if word in self._variables else (word,)
        elements: list[tuple[Piece, ...]] = []
        is_after_dot = False
        for child in children_of(template):
            word = child.source(self._text)
            if word == _ELLIPSIS:
                if len(elements) < 2:
                    raise UnreadableError  # a template for another macro
                elements[-1] = (Repeat(elements[-1]),)
            elif is_after_dot and word in self._tails:
                elements[-1] = (Repeat((Hole(word),)),)
            elif word.isspace() or word.startswith(";"):
                continue
            else:
                elements.append((*self._pieces(child), " "))
            is_after_dot = word == "."
        return tuple(piece for element in elements for piece in element)


def rules_of(view: View, definition: Placed) -> tuple[Rule, ...]:
    text, parts = view.text, parts_of(definition)
    if view.head(definition.node, definition.start).startswith("define-syntax-rule"):
        return (_Reader(text, []).rule(parts[1], parts[-1]),)
    inner = parts_of(parts[-1])
    if view.head(parts[-1].node, parts[-1].start) != "syntax-rules" or len(inner) < 3:
        raise UnreadableError
    if inner[1].node.kind != kinds.LIST:
        raise UnreadableError  # it has an ellipsis of its own
    literals = [each.source(text) for each in parts_of(inner[1])]
    clauses = [parts_of(each) for each in inner[2:] if each.node.kind != kinds.STRING]
    if any(len(clause) != 2 for clause in clauses):
        raise UnreadableError
    return tuple(_Reader(text, literals).rule(*clause) for clause in clauses)
