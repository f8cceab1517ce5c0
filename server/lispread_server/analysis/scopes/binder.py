"""Matching one form against its grammar, to find what it binds and uses."""

from __future__ import annotations

from typing import Final

from lispread.tooling import Placed, kinds
from lispread_server.analysis.scopes import inference, records, terms
from lispread_server.analysis.scopes.ledger import (
    AS_EXPRESSION,
    AS_FORM,
    AS_INERT,
    AS_QUOTED,
    Ledger,
)
from lispread_server.analysis.scopes.parts import first_part, is_form, parts_of
from lispread_server.analysis.scopes.records import Binding, Defining, Scope
from lispread_server.analysis.scopes.terms import Rule, Term

_DEEPEST: Final = 80  # of a pattern; what lies deeper is taken for expressions
_SEQUENCES: Final = frozenset((kinds.VECTOR, kinds.BOX, kinds.STRUCTURE, kinds.HASH))
_FILLED_IN: Final = frozenset((kinds.UNQUOTE, kinds.UNSYNTAX))  # by a macro, with any shape
_MARKS: Final = {
    "imported": records.IMPORTED,
    "published": records.PUBLISHED,
    "special": records.SPECIAL,
    "term": records.IN_TERM,
}
# Whether a sequence of terms can start with an element.
_NO: Final = 0
_YES: Final = 1
_EMPTY: Final = 2  # it can take nothing


class Binder:
    __slots__ = (
        "_ahead", "_depth", "_field", "_last", "_late", "_owner", "_prefix", "_stem", "_stops",
        "defining", "form", "head", "ledger", "outer", "scope", "stopped",
    )  # fmt: skip

    def __init__(self, ledger: Ledger, form: Placed, head: str, scope: Scope) -> None:
        self.ledger = ledger
        self.form = form
        self.head = head
        self.outer = scope
        self.scope = scope
        self.defining: Defining | None = None
        self.stopped = False
        self._stops = False  # at the first scope of its own, since nothing in there is wanted
        self._depth = 0
        self._late: list[Placed] = []
        self._ahead: list[Placed] = []
        self._stem: Binding | None = None
        self._last: Binding | None = None
        self._field: Binding | None = None
        self._prefix: str | None = None
        self._owner = ""  # the structure that was last named

    def run(self, rule: Rule, parts: list[Placed]) -> None:
        self._stops = not rule.splices and not self.ledger.wants(self.form)
        self._whole_list(self._way(rule.ways, parts, 1), parts, 1)
        for placed in self._late:
            self.ledger.later(placed, self.scope, AS_EXPRESSION)

    def _way(self, ways: list[list[Term]], parts: list[Placed], at: int) -> list[Term]:
        if len(ways) == 1:
            return ways[0]
        return self._choose(ways, parts[at] if at < len(parts) else None, False) or ways[0]

    def _whole_list(self, sequence: list[Term], parts: list[Placed], at: int) -> None:
        at = self._sequence(sequence, parts, at, True)
        while at < len(parts) and not self.stopped:
            self.ledger.later(parts[at], self.scope, AS_EXPRESSION)
            at += 1

    def _sequence(self, sequence: list[Term], parts: list[Placed], at: int, is_whole: bool) -> int:
        for index in range(len(sequence)):
            term = sequence[index]
            # A repeat at the end of a list goes on past what it cannot take.
            is_tolerant = is_whole and index == len(sequence) - 1
            while not self.stopped:
                while at < len(parts) and self.ledger.is_filler(parts[at], self.scope):
                    self.ledger.later(parts[at], self.scope, AS_EXPRESSION)
                    at += 1
                after = self._take(term, parts, at)
                if after == at and at < len(parts) and term.repeats and is_tolerant:
                    self.ledger.later(parts[at], self.scope, AS_EXPRESSION)
                    after += 1
                moved, at = after > at, after
                if not (moved and term.repeats):
                    break
        return at

    def _take(self, term: Term, parts: list[Placed], at: int) -> int:
        operation = term.operation
        part = parts[at] if at < len(parts) else None
        if operation == terms.CHOICE:
            chosen = self._choose(term.choices, part, term.optional)
            if chosen is not None and self._depth < _DEEPEST:
                self._depth += 1
                at = self._sequence(chosen, parts, at, False)
                self._depth -= 1
                return at
        elif operation == terms.BODY:
            self._open(0)
            for each in parts[at:] if not self.stopped else []:
                self.ledger.later(each, self.scope, AS_FORM)
            return len(parts)
        elif operation < terms.BODY:
            self._act(term)
            return at
        elif part is not None and self._starts(term, part, 0) == _YES:
            self._consume(term, part)
            return at + 1
        if part is None or term.optional or part.node.kind not in _FILLED_IN:
            return at
        self.ledger.later(part, self.scope, AS_EXPRESSION)
        return at + 1

    def _choose(
        self, choices: list[list[Term]], part: Placed | None, must_take: bool
    ) -> list[Term] | None:
        empty: list[Term] | None = None
        for sequence in choices:
            verdict = self._can_start(sequence, part, 0)
            if verdict == _YES:
                return sequence
            if verdict == _EMPTY and empty is None and not must_take:
                empty = sequence
        return empty

    def _can_start(self, sequence: list[Term], part: Placed | None, depth: int) -> int:
        for term in sequence:
            verdict = self._starts(term, part, depth)
            if verdict == _YES or (verdict == _NO and not term.optional):
                return verdict
        return _EMPTY

    def _starts(self, term: Term, part: Placed | None, depth: int) -> int:
        operation = term.operation
        if operation == terms.IF or operation == terms.UNLESS:
            holds = term.argument in self.form.source(self.ledger.view.text).lower()
            return _EMPTY if holds == (operation == terms.IF) else _NO
        if operation < terms.BODY or (operation == terms.BODY and part is None):
            return _EMPTY
        if operation == terms.CHOICE:
            found = _NO
            for sequence in term.choices:
                verdict = self._can_start(sequence, part, depth)
                if verdict == _YES:
                    return _YES
                found = max(found, verdict)
            return found
        return _YES if part is not None and self._fits(term, part, depth) else _NO

    def _fits(self, term: Term, part: Placed, depth: int) -> bool:
        operation, kind = term.operation, part.node.kind
        if operation <= terms.CONC:
            return True
        if operation <= terms.SYMBOL:
            if kind == kinds.SYMBOL:
                return not self.ledger.is_marker(part)
            return kind == kinds.UNQUOTE and term.argument == "variable"
        if operation == terms.ATOM:
            return kind == terms.ATOMS[term.argument]
        if operation == terms.WORD:
            key = self.ledger.key(part) if kind == kinds.SYMBOL or kind == kinds.KEYWORD else ""
            return key in term.words or (key.startswith(":") and key[1:] in term.words)
        if operation == terms.QUASI:
            return kind == kinds.QUASIQUOTE or kind == kinds.QUOTE or not term.choices
        if operation == terms.VECTOR:
            return kind in _SEQUENCES
        return self._depth + depth <= _DEEPEST and self._fits_list(term, part, depth)

    def _fits_list(self, term: Term, part: Placed, depth: int) -> bool:
        if term.operation < terms.LIST:
            return is_form(part)
        if not is_form(part) and not self.ledger.is_nil(part):
            return False
        test = term.choices[0][0] if term.choices[0] else term
        if test.operation == terms.SECOND or test.operation == terms.HAS:
            inner = parts_of(part)[1 : 2 if test.operation == terms.SECOND else None]
            words = [self.ledger.key(each) for each in inner if not each.node.children]
            return any([word in words for word in test.argument.split()])
        first = first_part(part)
        if first is not None and self.scope.in_template and first.node.kind >= kinds.UNQUOTE:
            return term.choices[0] == [] or term.choices[0][0].operation != terms.WORD
        return any(self._can_start(each, first, depth + 1) != _NO for each in term.choices)

    def _open(self, change: int) -> None:
        self.stopped = self._stops
        self.scope = Scope(self.scope, self.form)
        self.scope.level += change
        while self._ahead:
            self.ledger.bind(self._ahead.pop(0), "type", self.scope, self.scope, self.form)

    def _act(self, term: Term) -> None:
        operation = term.operation
        if operation == terms.NEW or operation == terms.MACRO:
            self._open(-1 if operation == terms.MACRO and not self.outer.in_template else 0)
        elif operation == terms.APART and term.argument == "negation":
            before, self.scope = self.scope, Scope(self.scope, self.form)
            if before.form is self.form:
                self.scope.take_names_of(before)
        elif operation == terms.APART:
            self.scope = Scope(self.outer, self.form)
        elif operation == terms.MEMBERS:
            self.scope = Scope(self.scope, self.form)
            if self._stem is not None:
                self._stem.members = self.scope
        elif operation == terms.ESCAPE:
            self.scope = escaped_from(self.scope, self.form)
        elif operation == terms.MAKES:
            self._generate(term.argument)
        elif operation == terms.DECLARES and not self.scope.in_template:
            self.ledger.declarations.append((self.scope, self.head, self.form))
        if term.argument == "block":
            self.scope.become_block(self._last)

    def _consume(self, term: Term, part: Placed) -> None:
        operation, ledger, scope = term.operation, self.ledger, self.scope
        if operation == terms.EXPR or operation == terms.FORM:
            ledger.later(part, scope, AS_FORM if operation == terms.FORM else AS_EXPRESSION)
        elif operation == terms.VAR or operation == terms.DEF:
            if part.node.kind == kinds.SYMBOL:
                self._bind(term, part)
            else:
                ledger.later(part, scope, AS_EXPRESSION)
        elif operation == terms.LIST or operation == terms.CLOSED_LIST:
            if not part.node.children:
                ledger.later(part, scope, AS_EXPRESSION)  # `nil`
            self._list(term, parts_of(part))
        elif operation == terms.OUTER or operation == terms.PRIOR:
            before = self.outer if operation == terms.OUTER else scope.parent or scope
            ledger.later(part, before, AS_EXPRESSION)
        elif operation == terms.LATE or operation == terms.COMPOUND:
            self._late.append(part)
        elif operation == terms.TEMPLATE:
            ledger.later(
                part, template_in(scope, part), AS_FORM if ledger.wants(part) else AS_INERT
            )
        elif operation == terms.USE and term.argument == "field":
            if ledger.wants(part):
                ledger.note(part, scope, records.VALUES, 0)
                ledger.occurrences[-1].owner = self._owner
        elif operation == terms.USE:
            self._owner = ledger.key(part) if term.argument == "struct" else self._owner
            ledger.note(part, scope, ledger.space_of(term.argument), _MARKS.get(term.argument, 0))
        elif operation == terms.WORD:
            ledger.note(part, scope, records.VALUES, records.SYNTAX | records.INERT)
        elif operation == terms.LITERAL:
            scope.literals = [*(scope.literals or []), ledger.key(part)]
            ledger.note(part, scope, records.VALUES, 0)
        elif operation == terms.QUASI or operation == terms.VECTOR:
            self._nested(term, part)
        elif operation == terms.INFERENCE:
            self._inference(term, part)
        else:
            self._name_or_data(operation, part)

    def _name_or_data(self, operation: int, part: Placed) -> None:
        ledger = self.ledger
        if operation == terms.FIELD and not self.scope.in_template:
            self._field = ledger.bind(
                part, "field", self.scope, Scope(self.scope, self.form), self.form
            ).binding
            return
        if operation == terms.WITHIN:
            self._take_members(part)
            return
        if operation == terms.MESSAGE and part.node.kind == kinds.SYMBOL:
            ledger.note(part, self.scope, records.VALUES, records.INERT | records.MESSAGE)
            return
        if operation == terms.SYMBOL and not self.scope.in_template:
            ledger.note(part, self.scope, records.VALUES, records.INERT | records.LABEL)
            return
        ledger.later(part, self.scope, AS_QUOTED if operation == terms.DATUM else AS_INERT)
        if operation == terms.CONC:
            prefix = ledger.key(part).strip('"').lstrip("#:")
            self._prefix = "" if prefix == "nil" else prefix
        elif operation == terms.MODULE or operation == terms.SUBMODULE:
            self._enter_module(part, operation == terms.SUBMODULE)

    def _take_members(self, name: Placed) -> None:
        self.ledger.note(name, self.scope, records.VALUES, 0)
        owner = self.scope.lookup(self.ledger.key(name), records.VALUES)
        self.scope = Scope(self.scope, self.form)
        if owner is not None and owner.members is not None:
            for scope in owner.members.chain()[::-1]:
                if scope.form is owner.form:
                    self.scope.take_names_of(scope)

    def _bind_if_sorted(self, builtin: list[str], name: Placed) -> None:
        ledger = self.ledger
        key = ledger.key(name)
        is_sort = self.scope.lookup(key, records.SORTS) is not None
        if not (is_sort or key in builtin or key.find("_") > 0) or key.startswith(".."):
            ledger.note(name, self.scope, records.VALUES, records.IN_TERM)
            return
        if is_sort:
            ledger.note(name, self.scope, records.SORTS, 0)
        ledger.bind(name, "term", self.scope, self.scope, self.form)

    def _list(self, term: Term, parts: list[Placed]) -> None:
        before = self.scope
        self._depth += 1
        self._whole_list(self._way(term.choices, parts, 0), parts, 0)
        self._depth -= 1
        if term.operation == terms.CLOSED_LIST:
            self.scope = before
            self.stopped = False

    def _inference(self, term: Term, rule: Placed) -> None:
        if not self.ledger.wants(rule):
            return
        before, known = self.scope, len(self.ledger.bindings)
        self.scope = Scope(before, self.form)
        steps = inference.steps_of(self.ledger.view, rule)
        for role, part in steps:
            self._whole_list(term.choices[role], [part], 0)
        lacks_modes = any([role == inference.UNKNOWN for role, _ in steps])
        for binding in self.ledger.bindings[known:]:
            binding.is_guess = lacks_modes
        self.scope = before

    def _nested(self, term: Term, whole: Placed) -> None:
        """The elements of a vector, or what is unquoted in quoted data, by the term's rule."""
        if not term.choices:
            self.ledger.later(whole, self.scope, 1)
            return
        each = Term(terms.CHOICE, "", term.choices)
        pending = [whole]
        self._depth += 1
        while pending:
            placed = pending.pop()
            kind = placed.node.kind
            is_open = kind == kinds.UNQUOTE or kind == kinds.UNQUOTE_SPLICING
            if self._depth > _DEEPEST or (kind == kinds.QUOTE and placed is whole):
                self.ledger.later(placed, self.scope, AS_EXPRESSION)
            elif is_open or term.operation == terms.VECTOR:
                for part in parts_of(placed):
                    self._whole_list([each], [part], 0)
            elif placed.node.children:
                pending += parts_of(placed)[::-1]
            else:
                self.ledger.later(placed, self.scope, AS_QUOTED)
        self._depth -= 1

    def _home(self) -> Scope:
        return self.ledger.home_of_definitions(self.scope)

    def _bind(self, term: Term, name: Placed) -> None:
        if term.argument.startswith("sorted"):
            self._bind_if_sorted(term.argument.split(","), name)
            return
        if term.argument.endswith(",ahead"):
            self._ahead.append(name)
            return
        defining = self.defining
        is_definition = term.operation == terms.DEF
        kind, _, mark = term.argument.partition(",")
        kind = kind or (defining.kind if is_definition and defining else "variable")
        home = self._home() if is_definition else self.scope
        home = self.outer if kind == "metafunction" else home
        while kind == "gathered" and home.parent is not None and home.parent is not self.outer:
            home = home.parent  # all of a loop's clauses share it
        if kind == "slot":
            self.ledger.note(name, self.scope, records.SLOTS, 0)
        found = self.ledger.bind(name, kind, self.scope, home, self.form)
        found.flags |= _MARKS.get(mark, 0)
        self._last = found.binding
        if found.binding is not None and (is_definition or home is self.outer):
            self._stem = self._stem or found.binding
            if defining is not None:
                defining.names.append(found)

    def _generate(self, recipe: str) -> None:
        stem = self._stem
        field = self._field if "%f" in recipe else None
        if stem is None or self.scope.in_template or (field is None and "%f" in recipe):
            return
        recipe = recipe.replace("%p", "%n-" if self._prefix is None else self._prefix)
        named = field or stem
        key = recipe.replace("%n", stem.key).replace("%f", named.key)
        made = Binding(key, "function", named.start, named.end, self._home(), self.form)
        made.space = self.ledger.space_of("function")
        made.recipe, made.stem, made.field = recipe, stem, field
        if made.scope.own(key, made.space) is None:
            self.ledger.add(made)

    def _enter_module(self, name: Placed, sees_parent: bool) -> None:
        around = self.scope.module
        if self.scope.in_template:
            self._open(0)
            return
        if around.submodules is None:
            around.submodules = {}
        key = " ".join(name.source(self.ledger.view.text).split())
        if not sees_parent or key not in around.submodules:
            inner = around.submodules[key] = Scope(self.scope, self.form)
            inner.become_module(name, sees_parent)
            self.ledger.modules.append(inner)
        self.scope = around.submodules[key]


def template_in(scope: Scope, form: Placed) -> Scope:
    inner = Scope(scope, form)
    inner.level += not scope.in_template
    inner.in_template = True
    return inner


def escaped_from(scope: Scope, form: Placed) -> Scope:
    inner = Scope(scope, form)
    inner.level -= scope.in_template
    inner.in_template = False
    return inner
