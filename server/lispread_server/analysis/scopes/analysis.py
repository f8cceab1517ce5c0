"""The walk over a file. It goes a level at a time, so a name is bound before any use is judged."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Final

from lispread.tooling import Description, Placed, Vocabulary, kinds
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.binder import Binder, escaped_from, template_in
from lispread_server.analysis.scopes.learned import Learned, LearnedUse
from lispread_server.analysis.scopes.ledger import (
    AS_EXPRESSION,
    AS_FORM,
    AS_INERT,
    AS_QUOTED,
    Ledger,
    Task,
)
from lispread_server.analysis.scopes.parts import first_part, is_form, parts_of
from lispread_server.analysis.scopes.records import Binding, Defining, Occurrence, Scope
from lispread_server.analysis.scopes.terms import Rule, Rules
from lispread_server.analysis.view import Span, View

_FUNCTIONS: Final = frozenset(("lambda", "λ", "case-lambda", "match-lambda", "lambda*"))
_CLASSES: Final = {"class": "class", "class*": "class", "mixin": "class", "interface": "interface"}
_CLASS: Final = re.compile(r":([^\s()\[\]]+)")
_IN_TERMS: Final = ("term", "pattern", "metafunction")
_LITERALS: Final = frozenset((kinds.VECTOR, kinds.HASH, kinds.STRUCTURE, kinds.BOX, kinds.ARRAY))

# Given a form's head and the form, it says what a macro of the project does there.
Teacher = Callable[[str, Placed, View], Learned | None]


class _Head:
    """What is known of a name at the head of a form."""

    __slots__ = ("defines", "is_described", "is_syntax", "library", "model", "rule")

    def __init__(self, key: str, vocabulary: Vocabulary, rules: Rules) -> None:
        described: Description | None = vocabulary.forms.get(key)
        self.model: str = vocabulary.aliases.get(key, key)
        self.defines: str = vocabulary.defines(key)
        self.is_syntax: bool = self.defines != "" or vocabulary.is_syntax(key)
        self.library: str = "" if described is None or key != self.model else described.library
        source = "" if described is None else described.grammar
        self.is_described: bool = source != ""
        if not source and self.defines == "other":
            source = "(_ other-definition)"
        self.rule: Rule | None = rules.of(source) if source else None


class _Heads:
    __slots__ = ("known", "rules", "vocabulary")

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.rules = Rules(vocabulary.grammars)
        self.known: dict[str, _Head] = {}

    def of(self, key: str) -> _Head:
        found = self.known.get(key)
        if found is None:
            found = _Head(key, self.vocabulary, self.rules)
            if key not in self.vocabulary.forms and not found.defines:
                key = ""  # all others are alike, so the table does not grow as one types
            found = self.known.setdefault(key, found)
        return found


_HEADS: Final[dict[Vocabulary, _Heads]] = {}


class Analysis:
    """The names in the `wanted` spans, and every binding that they could see.

    Its scopes can be asked for a name only while it lives. `learned` is asked about each form that
    has no description, if it is wanted or at the top of a module.
    """

    __slots__ = (
        "_heads", "_learned", "_ledger", "bindings", "declarations", "defining", "evaluated",
        "exported", "occurrences", "root", "view", "wanted",
    )  # fmt: skip

    def __init__(
        self,
        view: View,
        wanted: list[Span],
        learned: Teacher | None = None,
    ) -> None:
        if view.vocabulary not in _HEADS:
            _HEADS[view.vocabulary] = _Heads(view.vocabulary)
        self.view = view
        self.wanted = wanted
        self._heads = _HEADS[view.vocabulary]
        self._ledger = ledger = Ledger(view, wanted)
        whole = Placed(view.root, 0)
        self.root = Scope(None, whole)
        ledger.modules.append(self.root)
        for part in parts_of(whole):
            ledger.later(part, self.root, AS_FORM)
        self.bindings: list[Binding] = ledger.bindings
        self.defining: list[Defining] = ledger.defining
        self.declarations: list[tuple[Scope, str, Placed]] = ledger.declarations
        self.occurrences: list[Occurrence] = ledger.occurrences
        self.exported: list[Binding] = ledger.exported
        self.evaluated: dict[int, list[Placed]] = ledger.evaluated
        self._learned = learned
        self._walk()
        for each in self.occurrences.copy():
            if each.binding is None:
                end = each.end
                _resolve(each)
                if each.end < end:
                    self._note_attribute(each, end)

    def _note_attribute(self, variable: Occurrence, end: int) -> None:
        text, start = self.view.text, variable.end + 1
        annotation = variable.binding and _CLASS.match(text, variable.binding.end)
        if annotation and start < end:
            flags = records.INERT | records.ATTRIBUTE
            found = Occurrence(text[start:end], start, end, variable.scope, variable.space, flags)
            found.owner = annotation[1]
            self.occurrences.append(found)

    def _walk(self) -> None:
        ledger = self._ledger
        while ledger.module_forms or ledger.tasks:
            if ledger.module_forms:
                tasks, ledger.module_forms = ledger.module_forms, []
            else:
                tasks, ledger.tasks = ledger.tasks, []
            for task in tasks:
                if task.how == AS_EXPRESSION or task.how == AS_FORM:
                    self._code(task)
                else:
                    self._data(task)

    def _head(self, key: str) -> _Head:
        head = self._heads.of(key)
        is_absent = head.library != "" and not self._ledger.may_import(head.library)
        return self._heads.of("") if is_absent else head

    def __del__(self) -> None:
        """A scope and its bindings know each other, and must not wait for the collector."""
        self._ledger.release()

    def at(self, offset: int) -> Occurrence | None:
        """The name that holds `offset`, or else ends there."""
        found: Occurrence | None = None
        for each in self.occurrences:
            if each.start <= offset <= each.end and (found is None or offset < each.end):
                found = each
        return found

    def explains(self, head: Occurrence) -> bool:
        """Whether the form of this head was read by its description, or by its macro's template."""
        if head.flags & records.LEARNED:
            return True
        return head.flags & records.SYNTAX != 0 and self._head(head.key).is_described

    def as_head(self, name: Occurrence) -> Occurrence:
        """As if it were called, at the top of its module."""
        space, flags = self._ledger.space_of("function"), name.flags & records.QUALIFIED
        head = Occurrence(name.key, name.start, name.end, name.scope.module, space, flags)
        _resolve(head)
        return head

    def top_heads(self) -> list[Occurrence]:
        """Those of the forms at the top of a module that have no description."""
        return [
            self.as_head(self._ledger.occurrence(first_part(forms[0]) or forms[0], module, 0, 0))
            for module in self._ledger.modules
            for forms in (module.other_heads or {}).values()
        ]

    def _code(self, task: Task) -> None:
        ledger, placed, scope = self._ledger, task.placed, task.scope
        kind = placed.node.kind
        if kind == kinds.SYMBOL:
            ledger.note(placed, scope, records.VALUES, 0)
        elif is_form(placed):
            self._form(placed, scope, task.how == AS_FORM)
        elif not placed.node.children or not ledger.wants(placed):
            return
        elif kind == kinds.FUNCTION:
            for part in parts_of(placed):
                if part.node.kind == kinds.SYMBOL:
                    ledger.note(part, scope, ledger.space_of("function"), 0)
                else:
                    rule = self._heads.rules.of("(_ function-designator)")
                    Binder(ledger, placed, "function", scope).run(rule, [placed, part])
        elif kind == kinds.QUOTE or kind in _LITERALS:
            self._parts_later(placed, scope, AS_QUOTED)
        elif (
            kind == kinds.QUASIQUOTE or self._is_marked(placed, "#~")
        ) and self.view.vocabulary.has_hygiene:
            self._parts_later(placed, scope, 1)
        elif kind == kinds.QUASIQUOTE or kind == kinds.SYNTAX or kind == kinds.QUASISYNTAX:
            self._parts_later(placed, template_in(scope, placed), AS_EXPRESSION)
        else:
            inner = escaped_from(scope, placed) if self._escapes(kind, scope) else scope
            self._parts_later(
                placed, scope.module if kind == kinds.READ_EVAL else inner, AS_EXPRESSION
            )

    def _escapes(self, kind: int, scope: Scope) -> bool:
        if not self.view.vocabulary.has_hygiene:
            return kind == kinds.UNQUOTE or kind == kinds.UNQUOTE_SPLICING
        return scope.in_template and (kind == kinds.UNSYNTAX or kind == kinds.UNSYNTAX_SPLICING)

    def _is_marked(self, placed: Placed, mark: str) -> bool:
        is_macro = placed.node.kind == kinds.READER_MACRO
        return is_macro and self.view.text.startswith(mark, placed.start)

    def _parts_later(self, placed: Placed, scope: Scope, how: int) -> None:
        for part in parts_of(placed):
            self._ledger.later(part, scope, how)

    def _data(self, task: Task) -> None:
        placed, scope, how = task.placed, task.scope, task.how
        kind = placed.node.kind
        if kind == kinds.SYMBOL:
            flags = records.INERT | (0 if how == AS_INERT else records.QUOTED)
            self._ledger.note(placed, scope, records.VALUES, flags)
        elif kind == kinds.READ_EVAL or self._escapes(kind, scope):
            self._code(task)
        elif how > 0 and (self._is_marked(placed, "#$") or self._is_marked(placed, "#+")):
            self._parts_later(placed, scope, AS_EXPRESSION)
        elif how > 0 and (kind == kinds.UNQUOTE or kind == kinds.UNQUOTE_SPLICING):
            self._parts_later(placed, scope, how - 1 or AS_EXPRESSION)
        elif placed.node.children:
            self._parts_later(placed, scope, how + (how > 0 and kind == kinds.QUASIQUOTE))

    def _form(self, form: Placed, scope: Scope, may_define: bool) -> None:
        ledger = self._ledger
        first = first_part(form)
        if first is None or first.node.kind != kinds.SYMBOL:
            if first is not None and ledger.wants(form):
                ledger.later(first, scope, AS_EXPRESSION)
                self._call(form, parts_of(form)[1:], scope, False)
            return
        key = ledger.key(first)
        head = self._head(key)
        rule = head.rule
        is_wanted = ledger.wants(form)
        if not (
            is_wanted or head.defines or (rule is not None and rule.defines) or scope.is_module
        ):
            return
        space = ledger.space_of("function")
        at_top = scope.is_module and may_define
        if at_top and (not head.is_described or head.defines == "other"):
            scope.other_heads = scope.other_heads or {}
            scope.other_heads.setdefault(key, []).append(form)
        if self._learned is not None and not head.is_described and (is_wanted or at_top):
            bound = scope.lookup(key, space)
            is_local = bound is not None and not bound.scope.is_module
            learned = None if is_local else self._learned(key, form, self.view)
            if learned is not None:
                self._learned_form(learned, form, scope, may_define)
                return
        is_syntax = head.is_syntax and not self._is_rebound(scope.lookup(key, space))
        if (
            head.defines
            and not may_define
            and not ledger.defines_globally
            and not key.startswith("def")
        ):
            is_syntax = (
                is_syntax and head.defines != "struct"
            )  # a clause of some macro that exports
        if is_wanted:
            flags = records.HEAD | (records.SYNTAX if is_syntax else 0)
            ledger.occurrences.append(ledger.occurrence(first, scope, space, flags))
        if rule is None or (head.is_syntax and not is_syntax):
            self._call(form, parts_of(form)[1:], scope, at_top)
        elif is_wanted or head.defines or rule.defines:
            parts = parts_of(form)
            if head.defines and not may_define and not ledger.defines_globally:
                scope = Scope(scope, form)
            binder = Binder(ledger, form, head.model, scope)
            if head.defines and not scope.in_template:
                kind = self._value_kind(parts) if head.defines == "value" else head.defines
                binder.defining = Defining(form, key, "variable" if kind == "values" else kind)
                binder.defining.binds = rule.binds
                if may_define or ledger.defines_globally or not rule.binds:
                    ledger.defining.append(binder.defining)
            known = len(ledger.bindings)
            binder.run(rule, parts)
            for binding in ledger.bindings[known:] if head.defines == "other" else []:
                binding.is_guess = binding.is_guess or key not in self.view.vocabulary.forms

    def _learned_form(self, learned: Learned, form: Placed, scope: Scope, may_define: bool) -> None:
        ledger, parts = self._ledger, parts_of(form)
        if ledger.wants(form):
            space = ledger.space_of("function")
            flags = records.HEAD | (records.LEARNED if learned.is_whole else 0)
            ledger.occurrences.append(ledger.occurrence(parts[0], scope, space, flags))
        at_top = may_define and scope.is_module
        defining: Defining | None = None
        if not may_define and not ledger.defines_globally:
            scope = Scope(scope, form)
        elif learned.defines and not scope.in_template:
            defining = Defining(form, ledger.key(parts[0]), learned.defines)
            ledger.defining.append(defining)
        use = LearnedUse(ledger, form, scope, defining, learned.is_whole)
        use.read(learned.pattern, parts[1:])
        self._call(form, use.unknown, scope, at_top)

    def _is_rebound(self, binding: Binding | None) -> bool:
        """A module's own macro of a known name is taken to be that form, as where it is defined."""
        if binding is None or binding.kind not in ("macro", "other"):
            return binding is not None
        return not binding.scope.is_module and binding.key in self.view.vocabulary.forms

    def _call(self, form: Placed, arguments: list[Placed], scope: Scope, at_top: bool) -> None:
        """A call, or a macro that we do not know. Definitions in it are taken to hold inside it.

        At the top of a module, if it is named like `begin` or `define`, they hold for the module.
        """
        for part in arguments:
            name = first_part(part) if part.node.kind == kinds.LIST else None
            if name is not None and name.node.kind == kinds.SYMBOL:
                key = self._ledger.key(name)
                if "def" in key and self._heads.of(key).defines not in ("", "other"):
                    inner = scope if at_top and self._splices(form) else Scope(scope, form)
                    for each in arguments:
                        self._ledger.later(each, inner, AS_FORM)
                    return
        for part in arguments:
            self._ledger.later(part, scope, AS_EXPRESSION)

    def _splices(self, form: Placed) -> bool:
        head = self.view.head(form.node, form.start)
        return self._ledger.defines_globally or "begin" in head or "def" in head

    def _value_kind(self, parts: list[Placed]) -> str:
        if len(parts) > 1 and parts[1].node.kind == kinds.LIST:
            return "function"
        head = self.view.head(parts[-1].node, parts[-1].start)
        return "function" if head in _FUNCTIONS else _CLASSES.get(head, "variable")


def _resolve(name: Occurrence) -> None:
    if name.flags & records.QUALIFIED or (
        name.flags & records.INERT and not name.scope.in_template
    ):
        return
    if name.owner:
        accessor = name.scope.lookup(f"{name.owner}-{name.key}", name.space)
        name.binding = None if accessor is None else accessor.field
        return
    if name.space == records.BLOCKS:
        found = name.scope.block(name.key)
        name.space = records.FUNCTIONS if found is None else found.space
    else:
        found = name.scope.lookup(name.key, name.space)
    if name.flags & records.CLASS and found is not None and found.kind == "pattern":
        found = name.scope.module.own(name.key, name.space)
    if name.flags & records.IN_TERM and (found is None or found.kind not in _IN_TERMS):
        name.flags |= records.INERT
        return
    dot = name.key.find(".") if found is None else -1
    if dot > 0:
        # An attribute of a pattern variable.
        found = name.scope.lookup(name.key[:dot], name.space)
        if found is None or found.kind != "pattern":
            return
        name.key, name.end = found.key, name.start + dot
    if found is not None and (found.kind == "pattern" or not name.flags & records.INERT):
        name.binding = found


def around(view: View, offset: int) -> Analysis:
    return Analysis(view, [(offset, offset)])


def of_names(view: View, keys: list[str]) -> Analysis:
    """Wherever the text holds one of `keys`, even as part of a longer name."""
    text = view.folded_text()
    places: list[int] = []
    for key in keys:
        at = text.find(key) if key else -1
        while at >= 0:
            places.append(at + len(key) // 2)
            at = text.find(key, at + len(key))
    return Analysis(view, [(at, at) for at in sorted(places)])


def of_all(view: View) -> Analysis:
    return Analysis(view, [(0, len(view.text))])
