"""The one rule of a `defmacro` or a `define-macro` whose value is a backquoted form."""

from __future__ import annotations

from lispread.tooling import Placed, kinds
from lispread_server.analysis.scopes.parts import parts_of
from lispread_server.analysis.templates.rules import (
    COMPUTED,
    Hole,
    Piece,
    Repeat,
    Rule,
    Slot,
    UnreadableError,
    is_dotted,
)
from lispread_server.analysis.view import View, children_of

_OPTIONAL = ("&optional", "#:optional", "#!optional")
_REST = ("&rest", "&body", "#:rest", "#!rest")
_KEY = ("&key", "#:key", "#!key")
_MAKES_NAMES = ("with-gensyms", "with-unique-names")
_FRESH = ("gensym", "make-symbol", "make-gensym", "copy-symbol")
_HARMLESS = ("declare", "check-type", "assert")


class _Reader:
    def __init__(self, view: View) -> None:
        self._view = view
        self._variables: set[str] = set()
        self._lists: set[str] = set()  # the variables that hold several arguments
        self._spliced: set[str] = set()
        self._fresh: set[str] = set()
        self._inspected: set[str] = set()

    def _key(self, placed: Placed) -> str:
        return "" if placed.node.children else self._view.key(placed.start, placed.end)

    def _head(self, placed: Placed) -> str:
        return self._view.head(placed.node, placed.start)

    def rule(self, parameters: list[Placed], has_tail: bool, body: list[Placed]) -> Rule:
        slots = self._slots(parameters, has_tail)
        template = self._value(body)
        return Rule(self._with_lists(slots), template, frozenset(self._inspected), False)

    def _slots(self, parameters: list[Placed], has_tail: bool) -> tuple[Slot, ...]:
        slots: list[Slot] = []
        keys: list[str] = []
        mode = ""
        for part in parameters:
            word = self._key(part)
            if word in (*_OPTIONAL, *_REST, *_KEY):
                mode = word
            elif word.startswith(("&", "#")):
                if word != "&allow-other-keys":
                    raise UnreadableError
            elif part.node.children and not mode:
                slots.append(Slot(parts=self._slots(parts_of(part), is_dotted(part))))
            else:
                name = self._parameter(part)
                if mode in _KEY:
                    keys.append(name)
                else:
                    is_rest = mode in _REST or (has_tail and part is parameters[-1])
                    slots.append(Slot((name,), repeats=is_rest, optional=mode in _OPTIONAL))
                    self._lists.update([name] * is_rest)
        if keys and any(slot.repeats for slot in slots):
            raise UnreadableError
        return (*slots, Slot(tuple(keys), repeats=True)) if keys else tuple(slots)

    def _parameter(self, part: Placed) -> str:
        first, *default = parts_of(part) or [part]
        if not self._key(first):
            raise UnreadableError
        self._inspect(default)
        self._variables.add(self._key(first))
        return self._key(first)

    def _with_lists(self, slots: tuple[Slot, ...]) -> tuple[Slot, ...]:
        """An argument that is spliced in is a list of any length."""
        found = []
        for slot in slots:
            if slot.parts is not None:
                found.append(slot._replace(parts=self._with_lists(slot.parts)))
            elif not slot.repeats and self._spliced.intersection(slot.names):
                found.append(slot._replace(names=(), parts=(Slot(slot.names, repeats=True),)))
            else:
                found.append(slot)
        return tuple(found)

    def _inspect(self, code: list[Placed]) -> None:
        for each in code:
            self._inspected.update({self._key(each)} & self._variables)
            self._inspect(each.data())

    def _value(self, body: list[Placed]) -> tuple[Piece, ...]:
        if not body:
            raise UnreadableError
        self._inspect([each for each in body[:-1] if self._head(each) not in _HARMLESS])
        head, parts = self._head(body[-1]), parts_of(body[-1])
        if body[-1].node.kind == kinds.QUASIQUOTE and parts:
            return self._pieces(parts[0])
        if head not in ("let", "let*", "once-only", *_MAKES_NAMES) or len(parts) < 3:
            raise UnreadableError
        evaluated: list[Piece] = []
        for name, *value in (parts_of(each) or [each] for each in parts_of(parts[1])):
            key = self._key(name)
            if head == "once-only" and not value:
                evaluated += [Hole(key), " "]
            else:
                self._inspect([name, *value])
            self._variables.discard(key)
            is_fresh = not head.startswith("let") or (value and self._head(value[0]) in _FRESH)
            self._fresh = self._fresh | {key} if is_fresh else self._fresh - {key}
        inner = self._value(parts[2:])
        return ("(list ", *evaluated, *inner, ")") if evaluated else inner

    def _pieces(self, template: Placed) -> tuple[Piece, ...]:
        kind = template.node.kind
        if kind in (kinds.QUASIQUOTE, kinds.CONDITIONAL, kinds.READ_EVAL):
            raise UnreadableError
        if kind in (kinds.UNQUOTE, kinds.UNQUOTE_SPLICING):
            return self._unquoted(template.data(), kind == kinds.UNQUOTE_SPLICING)
        if not template.node.children:
            return (template.source(self._view.text),)
        if is_dotted(template) and template.data()[-1].node.kind == kinds.UNQUOTE:
            before = (
                piece for each in template.data()[:-1] for piece in (*self._pieces(each), " ")
            )
            return "(", *before, *self._unquoted(template.data()[-1].data(), True), ")"
        return tuple(piece for child in children_of(template) for piece in self._pieces(child))

    def _unquoted(self, code: list[Placed], is_spliced: bool) -> tuple[Piece, ...]:
        key = self._key(code[0]) if code else ""
        if key in self._fresh:
            return (f"fresh-{key}",)
        if key not in self._variables:
            self._inspect(code)
            return (Hole(COMPUTED),)
        several = Repeat((Hole(key),))
        if is_spliced:
            self._spliced.add(key)
            return (several,)
        return ("(", several, ")") if key in self._lists else (Hole(key),)


def rules_of(view: View, definition: Placed) -> tuple[Rule, ...]:
    _, name, *rest = parts_of(definition)
    if name.node.kind == kinds.LIST:
        return (_Reader(view).rule(parts_of(name)[1:], is_dotted(name), rest),)
    if rest[0].node.kind != kinds.LIST:
        raise UnreadableError
    return (_Reader(view).rule(parts_of(rest[0]), is_dotted(rest[0]), rest[1:]),)
