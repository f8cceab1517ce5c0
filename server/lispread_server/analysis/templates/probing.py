"""What becomes of a macro's arguments: its template is filled with marks, and then analysed."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from lispread import parse
from lispread.tooling import Placed, kinds
from lispread_server.analysis.dialects import SYSTEMS
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.analysis import Analysis, Teacher
from lispread_server.analysis.scopes.learned import UNKNOWN, Learned, Part
from lispread_server.analysis.scopes.parts import first_part, forms_around, parts_of
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.analysis.templates.rules import (
    COMPUTED,
    Hole,
    Macro,
    Piece,
    Rule,
    Slot,
    holes_in,
    is_dotted,
    matched,
    paired,
)
from lispread_server.analysis.view import View

# The variables that a use gives something to, each with whether that is a list.
_Shapes = tuple[tuple[str, bool], ...]

# A variable's number, which of two repetitions it is, and its place: alone, at a head or after it.
_MARK = re.compile(r"§(\d+)-(\d)([aht])")
_EVALUATED = ("expr", "inner", "form")
_LONGEST = 20_000  # characters of a filled template


class _Roles(NamedTuple):
    parts: Mapping[tuple[str, bool], Part]
    is_whole: bool
    is_exact: bool = False


class _Probe:
    def __init__(self, macro: Macro, rule: Rule, shapes: _Shapes, dialect: str) -> None:
        self._macro, self._rule, self._shapes = macro, rule, shapes
        self._variables = [COMPUTED, *dict.fromkeys(name for name, _ in shapes)]
        self._dialect = dialect

    def _filled(self, pieces: tuple[Piece, ...], copy: int, as_list: str) -> str:
        text = ""
        for piece in pieces:
            if isinstance(piece, str):
                text += piece
            elif isinstance(piece, Hole):
                text += self._mark(piece.name, copy, as_list)
            elif any(name in self._variables for name in holes_in(piece.pieces)):
                text += "".join(f"{self._filled(piece.pieces, n, as_list)} " for n in (0, 1))
        return text

    def _mark(self, name: str, copy: int, as_list: str) -> str:
        if name not in self._variables:
            return "0"
        shapes = [is_list for each, is_list in self._shapes if each == name] or [False]
        mark = f"§{self._variables.index(name)}-{copy}"
        return as_list.format(mark) if shapes[copy % len(shapes)] else f"{mark}a"

    def _analysed(self, as_list: str) -> Analysis:
        text = self._filled(self._rule.template, 0, as_list)
        view = View(parse(text if len(text) < _LONGEST else "(", self._dialect))
        return Analysis(view, [(0, len(text))], teacher(dict(self._macro.macros)))

    def roles(self) -> _Roles:
        analysis = self._analysed("({0}h {0}t)")
        if analysis.view.tree.internals.is_broken:
            return _Roles({}, False)
        reader = _Outcome(analysis, self._macro, self._rule.is_hygienic, self._spliced())
        found: dict[tuple[str, bool], list[Part]] = {shape: [] for shape in self._shapes}
        for mark in _MARK.finditer(analysis.view.text):
            shape = self._variables[int(mark[1])], mark[3] != "a"
            part, known = reader.part(mark), found.setdefault(shape, [])
            if mark[3] == "t":  # a list is one thing, or else we cannot say what it is
                part = part if known.pop() == part else UNKNOWN
            known += [part] * (part.role != "same" or mark[3] != "a")
        parts = {shape: _agreed(each, shape[1]) for shape, each in found.items()}
        is_whole = not self._rule.inspected.intersection(self._variables) and reader.is_closed()
        is_whole &= parts.get((COMPUTED, False), Part("datum")).role in (*_EVALUATED, "datum")
        is_whole &= all(len(set(each)) < 2 for (_, is_list), each in found.items() if not is_list)
        return _Roles(parts, is_whole, reader.is_exact())

    def _spliced(self) -> set[str]:
        """The marks of the lists that would define a name where the macro is used."""
        analysis = self._analysed("(define {0}h 0)")
        return {each.key[:-1] for each in analysis.root.bindings()}


class _Outcome:
    """A filled template, and what each mark is in it."""

    def __init__(
        self, analysis: Analysis, macro: Macro, is_hygienic: bool, spliced: set[str]
    ) -> None:
        self._analysis, self._macro, self._spliced = analysis, macro, spliced
        self._is_hygienic = is_hygienic
        self._names = {each.end: each for each in analysis.occurrences}
        self._locals = [each for each in analysis.bindings if not each.scope.is_module]
        self._reading = SYSTEMS[analysis.view.vocabulary.module_system].reading(analysis)

    def is_closed(self) -> bool:
        """Whether it makes no name but those that it is given."""
        for each in self._analysis.bindings:
            is_given = bool(_MARK.fullmatch(each.key))
            is_hidden = self._is_hygienic or each.key.startswith("fresh-")
            if each.recipe or each.is_guess or not (is_given or is_hidden or self._is_aside(each)):
                return False
        return True

    def is_exact(self) -> bool:
        """Whether no form in it is known by a mere sketch."""
        if any(inner.rules[1:] for _, inner in self._macro.macros):
            return False  # a mark may not choose the rule that a real argument would
        described = self._analysis.view.vocabulary.forms
        heads = (each for each in self._names.values() if each.flags & records.HEAD)
        for head in heads:
            if head.flags & records.LEARNED:
                if (
                    forms_around(self._analysis.view, head.start)[-1].start
                    not in self._analysis.evaluated
                ):
                    return False
            elif head.flags & records.SYNTAX and not (
                head.key in described and described[head.key].is_exact
            ):
                return False
        return True

    def _is_aside(self, binding: records.Binding) -> bool:
        """Whether no argument can see it."""
        marks = (each for each in self._names.values() if _MARK.fullmatch(each.key))
        return not binding.scope.is_module and not any(
            binding.scope in each.scope.chain() and not each.flags & records.BINDS for each in marks
        )

    def _is_read_surely(self, offset: int) -> bool:
        for form in forms_around(self._analysis.view, offset):
            first = first_part(form)
            head = self._names.get(first.end) if first else None
            if head is None or not head.flags & records.HEAD or _MARK.fullmatch(head.key):
                continue
            is_local = head.binding is not None and head.binding.kind != "macro"
            if not (is_local or self._analysis.explains(head) or head.key in self._macro.functions):
                return False
        return True

    def part(self, mark: re.Match[str]) -> Part:
        name = self._names.get(mark.end())
        declaration = (form for _, _, form in self._analysis.declarations)
        is_declared = any(form.start <= mark.start() < form.end for form in declaration)
        if name is None or not self._is_read_surely(mark.start()) or name.scope.in_template:
            return Part("same") if is_declared and self._reading.exports(mark[0]) else UNKNOWN
        if name.flags & records.BINDS and name.binding is not None:
            if name.binding.scope.is_module:
                return Part("defines", name.kind, is_exported=self._reading.exports(name.key))
            return Part("binds", name.kind)
        if is_declared:
            return Part("same") if self._reading.exports(name.key) else UNKNOWN
        if name.binding is not None:
            return Part("same")
        if name.flags & records.INERT:
            return Part("datum") if name.flags & records.QUOTED else UNKNOWN
        return self._evaluated(name, mark)

    def _evaluated(self, name: Occurrence, mark: re.Match[str]) -> Part:
        is_in_place = name.flags & records.HEAD if mark[3] == "h" else name.space == records.VALUES
        if not is_in_place or (mark[3] == "t" and name.flags & records.HEAD):
            return UNKNOWN
        given = [each for each in self._locals if _MARK.fullmatch(each.key)]
        seen = [name.scope.lookup(each.key, each.space) is not None for each in given]
        if any(seen):
            return Part("inner") if all(seen) else UNKNOWN
        return Part("form" if mark[0][:-1] in self._spliced else "expr" if given else "inner")


def _agreed(parts: list[Part], is_list: bool) -> Part:
    """An argument that the template leaves out is as good as quoted."""
    roles = {each for each in parts if each.role != "same"}
    defining = [each for each in roles if each.role == "defines"]
    if defining and not is_list:
        return defining[0]
    if len(roles) > 1 and is_list:
        roles.discard(Part("datum"))  # code that is also shown, as by an assertion
    return UNKNOWN if len(roles) > 1 or (parts and not roles) else next(iter(roles), Part("datum"))


@lru_cache(2048)
def _roles(macro: Macro, rule: Rule, shapes: _Shapes, dialect: str) -> _Roles:
    return _Probe(macro, rule, shapes, dialect).roles()


def _part(slot: Slot, element: Placed, roles: _Roles) -> Part:
    if slot.parts is not None:
        inner = paired(slot.parts, parts_of(element)) or []
        return Part("list", parts=tuple(_part(*each, roles) for each in inner))
    is_list = element.node.kind == kinds.LIST
    found = {roles.parts.get((name, is_list), UNKNOWN) for name in slot.names} or {Part("datum")}
    part = found.pop()
    if found or (part.role in ("binds", "defines") and len(slot.names) > 1):
        return UNKNOWN
    if part.role not in ("binds", "defines"):
        return part
    names = parts_of(element) if is_list else [element]
    if any(each.node.kind != kinds.SYMBOL for each in names) or (is_list and part.role != "binds"):
        return UNKNOWN
    return Part("list", parts=(part,) * len(names)) if is_list else part


def _leaves(parts: tuple[Part, ...]) -> list[Part]:
    return [leaf for each in parts for leaf in (_leaves(each.parts) if each.parts else [each])]


def _only_definitions(part: Part) -> Part:
    inner = tuple(map(_only_definitions, part.parts))
    if any(each != UNKNOWN for each in inner):
        return part._replace(parts=inner)
    return part if part.role == "defines" else UNKNOWN


def _learned(macro: Macro, use: Placed, view: View) -> Learned | None:
    elements = parts_of(use)[1:]
    fits = ((rule, matched(rule.pattern, elements, view.text)) for rule in macro.rules)
    rule, leaves = next(((r, found) for r, found in fits if found is not None), (None, []))
    if rule is None or is_dotted(use):
        return None
    shapes = {(name, each.node.kind == kinds.LIST) for slot, each in leaves for name in slot.names}
    roles = _roles(macro, rule, tuple(sorted(shapes)), view.tree.dialect)
    pattern = tuple(_part(*each, roles) for each in paired(rule.pattern, elements) or [])
    defines = next((each.kind for each in _leaves(pattern) if each.role == "defines"), "")
    if roles.is_whole and UNKNOWN not in _leaves(pattern):
        return Learned(tuple(each._replace(is_exact=roles.is_exact) for each in pattern), defines)
    # A head that is named like a definition has a guess of its own, which also finds parameters.
    if not defines or view.vocabulary.defines(view.head(use.node, use.start)):
        return None
    return Learned(tuple(map(_only_definitions, pattern)), defines, is_whole=False)


def teacher(macros: Mapping[str, Macro]) -> Teacher:
    return lambda key, use, view: _learned(macros[key], use, view) if key in macros else None
