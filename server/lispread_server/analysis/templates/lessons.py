"""The project's macros that a file uses."""

from __future__ import annotations

import re
from collections.abc import Iterable

from lispread_server.analysis.linker import Linker
from lispread_server.analysis.names import Names
from lispread_server.analysis.queries import derived
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.analysis import Analysis
from lispread_server.analysis.scopes.parts import forms_around, parts_of
from lispread_server.analysis.summaries import Reference
from lispread_server.analysis.system import System
from lispread_server.analysis.templates import backquote, syntax_rules
from lispread_server.analysis.templates.rules import Macro, Piece, Repeat, UnreadableError

_DEEPEST = 2  # macros in the template of a macro in the template of one
_LONGEST = 4000  # characters of a definition
_READERS = {
    "define-syntax": syntax_rules.rules_of,
    "define-syntax-rule": syntax_rules.rules_of,
    "defmacro": backquote.rules_of,
    "define-macro": backquote.rules_of,
}
_HEAD = re.compile(r"[(\[]\s*([^\s()\[\]]+)")


def _text_of(pieces: tuple[Piece, ...]) -> str:
    return "".join(
        each
        if isinstance(each, str)
        else _text_of(each.pieces)
        if isinstance(each, Repeat)
        else "?"
        for each in pieces
    )


class Lessons:
    def __init__(self, linker: Linker) -> None:
        """`linker` learns nothing itself, so that no file's summary waits for its own."""
        self._linker = linker
        self.queries = linker.files.queries

    def used_in(self, names: Names) -> dict[str, Macro]:
        known = self._linker.files.macro_names()
        if not known:
            return {}
        heads = [
            each
            for each in names.analysis.occurrences
            if each.flags & records.HEAD and each.key in known and not names.analysis.explains(each)
        ]
        references = [*map(names.reading.reference, heads), *names.reading.top_heads()]
        return self.of(names.view.vocabulary.module_system, names.path, filter(None, references))

    def of(self, system_name: str, path: str, heads: Iterable[Reference]) -> dict[str, Macro]:
        """A name that means two things in one file is left out."""
        known, system = self._linker.files.macro_names(), self._linker.systems[system_name]
        found: dict[str, set[Macro | None]] = {}
        for head in {each for each in heads if each.key in known}:
            found.setdefault(head.key, set()).add(self._meant(system, path, head, _DEEPEST))
        return {key: one for key, each in found.items() if len(each) == 1 and (one := each.pop())}

    def _meant(self, system: System, path: str, head: Reference, depth: int) -> Macro | None:
        link = system.binding(path, head)
        if link is None or len(link.homes) != 1 or link.assumption:
            return None
        return self._macro(*link.homes[0], depth)

    @derived
    def _macro(self, path: str, number: int, depth: int) -> Macro | None:
        place = self._linker.place(path, number)
        view = self._linker.files.view(path) if place.kind == "macro" else None
        if view is None or view.tree.internals.is_broken:
            return None
        for form in forms_around(view, place.start)[:-3:-1]:
            read = _READERS.get(view.head(form.node, form.start))
            if read and len(parts_of(form)) > 2 and form.node.width < _LONGEST:
                try:
                    macro = Macro(read(view, form))
                except (UnreadableError, RecursionError):
                    return None
                home = Names(path, Analysis(view, [(form.start, form.end)]), self._linker)
                return self._with_heads(macro, home, depth)
        return None

    def _with_heads(self, macro: Macro, home: Names, depth: int) -> Macro:
        """With what the heads in its templates mean where it is defined."""
        spelt = {word for rule in macro.rules for word in _HEAD.findall(_text_of(rule.template))}
        vocabulary = home.view.vocabulary
        keys = set(map(vocabulary.key, spelt))
        functions: set[str] = set()
        macros: dict[str, Macro] = {}
        for name in home.analysis.occurrences:
            if name.key not in keys or vocabulary.is_syntax(name.key):
                continue
            head = home.analysis.as_head(name)
            reference = home.reading.reference(head) if depth else None
            if home.kind(head) == "function":
                functions.add(name.key)
            elif reference and (inner := self._meant(home.system, home.path, reference, depth - 1)):
                macros[name.key] = inner
        # The vocabulary also has libraries' macros as calls, for their indentation alone.
        calls = (key for key in keys if key in vocabulary.forms and not vocabulary.is_syntax(key))
        functions.update(e for e in calls if vocabulary.standard.get(e, "").startswith("function"))
        return Macro(macro.rules, frozenset(functions), tuple(sorted(macros.items())))
