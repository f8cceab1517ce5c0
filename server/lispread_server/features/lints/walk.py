"""Finding the code that is certainly evaluated. It goes down only through what is known."""

from __future__ import annotations

from typing import Final

from lispread.tooling import Description, Placed, green, kinds
from lispread_server.analysis import compiler as natures
from lispread_server.analysis.compiler import Compiler, Known
from lispread_server.analysis.scopes import records, terms
from lispread_server.analysis.scopes.parts import first_part, parts_of
from lispread_server.analysis.scopes.records import Occurrence, Scope
from lispread_server.analysis.view import Span, View
from lispread_server.features.lints import matching
from lispread_server.features.lints.matching import Match, Misfit, Step, Steps

# What may stand at a place.
EXPRESSION: Final = 0
DEFINITION: Final = 1  # or an expression
LAST_OF_BODY: Final = 2
PLACE: Final = 3
PASSED_ON: Final = 4  # by a project's macro, to a place that takes an expression at least

_CHECKED_NAMES: Final = ("variable", "called-name", "exported-name")
_ESCAPES: Final = {
    kinds.QUASIQUOTE: (kinds.UNQUOTE, kinds.UNQUOTE_SPLICING),
    kinds.QUASISYNTAX: (kinds.UNSYNTAX, kinds.UNSYNTAX_SPLICING),
}


class Site:
    """A piece of code, with the forms around it."""

    __slots__ = ("head", "how", "is_macro", "outer", "placed")

    def __init__(self, placed: Placed, outer: Site | None, how: int) -> None:
        self.placed = placed
        self.outer = outer
        self.how = how
        self.head = ""  # once it is known to be a form
        self.is_macro = False  # of the project

    def chain(self) -> list[Site]:
        """From itself outwards."""
        found = [self]
        while found[-1].outer is not None:
            found.append(found[-1].outer)
        return found


class Unexplained:
    """Text that may bind any name in it, for the code in `reach`."""

    __slots__ = ("head", "is_part", "opens", "placed", "reach")

    def __init__(
        self, placed: Placed, reach: Placed, head: Occurrence | None, opens: Scope | None = None
    ) -> None:
        self.placed = placed
        self.reach = reach
        self.head = head  # of a macro
        self.is_part = False  # of a known form, where its grammar takes anything
        self.opens = opens  # in which it may even define names that it does not spell


class Call:
    __slots__ = ("elements", "known", "name", "site")

    def __init__(self, site: Site, name: Occurrence, known: Known, elements: list[Placed]) -> None:
        self.site = site
        self.name = name
        self.known = known
        self.elements = elements


class Walk:
    """What it finds is in its lists. It judges nothing that needs more than a look."""

    __slots__ = (
        "_compiler", "_damage", "_declarer", "_evaluated", "_match", "_pending", "_root_scope",
        "_splicers", "_view", "applied", "binders", "calls", "declared_code", "free",
        "late_declarations", "misfits", "misplaced", "names", "root", "syntax_as_values",
        "uncallable", "unexplained", "used",
    )  # fmt: skip

    def __init__(self, compiler: Compiler, steps: Steps, damage: list[Span]) -> None:
        """`damage` is text that does not read, or is in doubt."""
        analysis = compiler.names.analysis
        self._compiler = compiler
        self._view: View = compiler.view
        self._match = Match(self._view, steps)
        self._damage = damage
        self._root_scope: Scope = analysis.root
        self._evaluated: dict[int, list[Placed]] = analysis.evaluated
        self._pending: list[Site] = []
        self._declarer: str = compiler.declarer
        self._splicers: frozenset[str] = compiler.splicers
        self.root = Placed(self._view.root, 0)
        self.names: dict[int, Occurrence] = {each.end: each for each in analysis.occurrences}
        self.used: set[int] = set()  # the ends of the names that it took for what they seem
        self.binders: list[tuple[Occurrence, str, Site]] = []  # each with its role
        self.calls: list[Call] = []  # that may not fit
        self.applied: list[Site] = []  # calls of a form, which may be a `lambda`
        self.late_declarations: list[Site] = []
        self.declared_code: list[Site] = []
        self.free: list[tuple[Occurrence, Site]] = []
        self.misfits: list[tuple[Site, Misfit]] = []
        self.misplaced: list[Site] = []  # definitions
        self.syntax_as_values: list[tuple[Occurrence, Site]] = []
        self.uncallable: list[Site] = []
        self.unexplained: list[Unexplained] = []

    def run(self, forms: list[Placed]) -> None:
        self._pending = [Site(each, None, DEFINITION) for each in forms[::-1]]
        while self._pending:
            site = self._pending.pop()
            kind = site.placed.node.kind
            if kind == kinds.SYMBOL:
                self._name(site)
            elif kind == kinds.LIST:
                self._form(site)
            elif kind == kinds.FUNCTION and len(site.placed.data()) == 1:
                self._function(site, site.placed.data()[0])
            elif kind in _ESCAPES:
                self._template(site.placed, site, kind)
            elif site.placed.node.children and kind != kinds.QUOTE and kind != kinds.SYNTAX:
                self._keep_out(site, None)

    def _later(self, placed: Placed, outer: Site, how: int) -> None:
        if placed.node.children or placed.node.kind == kinds.SYMBOL:
            self._pending.append(Site(placed, outer, how))

    def _reach(self, site: Site) -> Placed:
        """The form in which what `site` defines is seen."""
        if site.how == EXPRESSION or site.how == PLACE:
            return site.placed
        body = site.outer
        while body is not None and (body.head in self._splicers or body.is_macro):
            body = body.outer
        return self.root if body is None else body.placed

    def _keep_out(self, site: Site, head: Occurrence | None, opens: bool = True) -> None:
        reach = self._reach(site)
        opens = opens and reach is not site.placed and site.how != LAST_OF_BODY
        first = first_part(site.placed) if opens else None
        name = None if first is None else self.names.get(first.end)
        scope = self._root_scope if name is None else name.scope
        self.unexplained.append(Unexplained(site.placed, reach, head, scope if opens else None))

    def _is_damaged(self, placed: Placed) -> bool:
        if not any([start <= placed.end and placed.start <= end for start, end in self._damage]):
            return False
        return self._view.head(placed.node, placed.start) not in self._view.vocabulary.modules

    def _name(self, site: Site) -> None:
        name = self.names.get(site.placed.end)
        if name is None or name.flags & records.BINDS or name.scope.in_template:
            return
        if name.flags & records.INERT:  # the binder took it for a form's word
            is_word = (
                name.flags & records.SYNTAX and name.scope.lookup(name.key, name.space) is None
            )
            if not is_word:
                return
        elif name.end - site.placed.start != len(name.key) and not name.flags & records.QUALIFIED:
            return
        self.used.add(name.end)
        known = self._compiler.known(name)
        if known.nature == natures.FREE:
            self.free.append((name, site))
        elif known.needs_brackets and site.how != PASSED_ON:
            self.syntax_as_values.append((name, site))

    def _function(self, site: Site, operand: Placed) -> None:
        head = self._view.head(operand.node, operand.start)
        if operand.node.kind == kinds.SYMBOL or head == "lambda":
            self._later(operand, site, EXPRESSION)

    def _template(self, whole: Placed, site: Site, kind: int) -> None:
        """Only what is unquoted is code, and only at the outermost level."""
        pending = [whole] if whole is not site.placed else whole.data()
        while pending:
            placed = pending.pop()
            inner = placed.node.kind
            if inner in _ESCAPES[kind]:
                for each in placed.data():
                    self._later(each, site, EXPRESSION)
            elif inner == kinds.LIST or inner == kinds.VECTOR or inner == kinds.QUOTE:
                head = self._view.head(placed.node, placed.start)
                pending += [] if head in self._compiler.quoters else placed.data()

    def _form(self, site: Site) -> None:
        form = site.placed
        elements = form.data()
        if self._damage and self._is_damaged(form):
            self._keep_out(site, None)
            return
        if form.node.flags & green.DOTTED and len(parts_of(form)) + 2 == len(elements):
            elements = parts_of(form)  # an infix form
        if not elements or elements[0].node.kind != kinds.SYMBOL:
            self._without_name(site, elements)
            return
        head = self.names.get(elements[0].end)
        if head is None or not head.flags & records.HEAD or head.scope.in_template:
            self._keep_out(site, None)
            return
        site.head = head.key
        self.used.add(head.end)
        known = self._compiler.known(head)
        if known.nature == natures.FORM and head.flags & records.SYNTAX:
            self._described(site, head, elements)
        elif known.nature == natures.VALUE and not head.flags & records.SYNTAX:
            self._call(site, head, known, elements)
        elif known.nature == natures.FREE and not head.flags & records.SYNTAX:
            self.free.append((head, site))
            self._keep_out(site, head, head.scope.is_module)
        else:
            self._macro(site, head, known, elements)

    def _without_name(self, site: Site, elements: list[Placed]) -> None:
        first = elements[0] if elements else None
        kind = kinds.LIST if first is None else first.node.kind
        if first is not None and self._view.head(first.node, first.start).startswith("@"):
            self._keep_out(site, None)  # a name from another module, which may be a macro
        elif kind == kinds.LIST and first is not None and self._compiler.may_be_called(first):
            self.applied.append(site)
            for each in [] if site.placed.node.flags & green.DOTTED else elements:
                self._later(each, site, EXPRESSION)
        elif kind in natures.LITERALS or kind == kinds.LIST:
            self.uncallable.append(site)
        else:
            self._keep_out(site, None)

    def _call(self, site: Site, head: Occurrence, known: Known, elements: list[Placed]) -> None:
        is_plain = True
        for index in range(len(elements) - 1, 0, -1):
            kind = elements[index].node.kind
            if kind == kinds.DOT:
                return
            is_plain = is_plain and kind != kinds.KEYWORD and kind not in matching.UNCOUNTED
            self._later(elements[index], site, EXPRESSION)
        if not (is_plain and self._compiler.takes(head, known, len(elements) - 1)):
            self.calls.append(Call(site, head, known, elements))

    def _macro(self, site: Site, head: Occurrence, known: Known, elements: list[Placed]) -> None:
        if known.nature == natures.MACRO:
            self.calls.append(Call(site, head, known, elements))
        is_vague = any([each.node.kind in matching.UNCOUNTED for each in elements])
        if is_vague or not head.flags & records.LEARNED or site.placed.start not in self._evaluated:
            self._keep_out(site, head)
            return
        site.is_macro = True
        self._keep_out(site, head, False)
        for each in self._evaluated[site.placed.start]:
            self._later(each, site, PASSED_ON)

    def _described(self, site: Site, head: Occurrence, elements: list[Placed]) -> None:
        described: Description = self._view.vocabulary.forms[head.key]
        match = self._match
        if not described.is_exact and self._compiler.known(head).needs_brackets:
            self.syntax_as_values.append((head, site))  # a word such as `else`
        elif not described.is_exact:
            is_open = head.key not in self._compiler.open_books
            if is_open or "<imports or exports>" not in described.grammar:
                self._keep_out(site, None, is_open)
        elif described.defines == "module" and self._is_foreign(head, elements):
            return
        elif not match.fits(described.grammar, site.placed, elements):
            if match.misfit is not None and not match.is_vague:
                self.misfits.append((site, match.misfit))
            self._keep_out(site, None)
        else:
            if described.defines and site.how != DEFINITION and site.how != PASSED_ON:
                self.misplaced.append(site)
            if head.key == self._declarer:
                self._note_swallowed(site, elements)
            for index in range(len(match.steps) - 1, -1, -1):
                step = match.steps[index]
                is_last = index + 1 == len(match.steps) or _ends_list(
                    match.parts[index], self._view
                )
                self._part(site, step, match.parts[index], is_last)
                is_in_body = index and step is match.steps[index - 1] and step.role == "expr"
                if is_in_body and self._declarer:
                    self._note_late(site, match.parts[index - 1], match.parts[index])

    def _note_swallowed(self, site: Site, elements: list[Placed]) -> None:
        """A declaration may have any name, but not that of a standard form with a body."""
        forms = self._view.vocabulary.forms
        for each in elements[1:]:
            inner = forms.get(self._view.head(each.node, each.start))
            if inner is not None and inner.is_exact and inner.body:
                self.declared_code.append(Site(each, site, EXPRESSION))
                return

    def _note_late(self, site: Site, before: Placed, part: Placed) -> None:
        """A declaration that follows code in one body."""
        view, kind = self._view, before.node.kind
        if part.node.kind != kinds.LIST or view.head(part.node, part.start) != self._declarer:
            return
        is_code = kind == kinds.SYMBOL or kind == kinds.LIST
        is_beside = view.text[before.end : part.start].isspace()
        if is_code and is_beside and view.head(before.node, before.start) != self._declarer:
            self.late_declarations.append(Site(part, site, EXPRESSION))

    def _is_foreign(self, head: Occurrence, elements: list[Placed]) -> bool:
        return len(elements) > 2 and not self._compiler.reads_inner(head, elements[1])

    def _part(self, site: Site, step: Step, part: Placed, is_last: bool) -> None:
        operation = step.operation
        if operation == terms.BODY:
            self._later(part, site, LAST_OF_BODY if is_last and step.role == "body" else DEFINITION)
        elif operation == terms.FORM:
            self._later(part, site, DEFINITION)
        elif step.action == matching.CODE or step.action == matching.COMPOUND:
            if operation == terms.ANY:
                self.unexplained.append(Unexplained(part, site.placed, None))
            else:
                self._later(part, site, PLACE if step.role == "place" else EXPRESSION)
        elif step.role == "assigned-variable" or step.role in _CHECKED_NAMES:
            self._later(part, site, PASSED_ON if step.role == "exported-name" else EXPRESSION)
        elif operation == terms.VAR or operation == terms.DEF:
            self._binder(site, step.role, part)
        elif operation == terms.QUASI or (operation == terms.TEMPLATE and "quasi" in site.head):
            kind = kinds.QUASIQUOTE if operation == terms.QUASI else kinds.QUASISYNTAX
            self._template(part, site, kind)
        elif operation != terms.DATUM and operation != terms.TEMPLATE:
            self._loose(site, part)

    def _binder(self, site: Site, role: str, part: Placed) -> None:
        name = self.names.get(part.end)
        if name is not None and name.flags & records.BINDS:
            self.binders.append((name, role, site))
            self.used.add(name.end)
        if name is None or not name.flags & records.BINDS or role == "accumulator":
            self._loose(site, part)

    def _loose(self, site: Site, part: Placed) -> None:
        """A part that may bind names unseen, as one of a pattern may."""
        if part.node.children or part.node.kind == kinds.SYMBOL:
            is_definition = self._view.vocabulary.forms[site.head].defines not in ("", "module")
            reach = self._reach(site) if is_definition else site.placed
            self.unexplained.append(Unexplained(part, reach, None))
            self.unexplained[-1].is_part = True


def _ends_list(part: Placed, view: View) -> bool:
    at, text = part.end, view.text
    while at < len(text) and text[at].isspace():
        at += 1
    return text[at : at + 1] in (")", "]")
