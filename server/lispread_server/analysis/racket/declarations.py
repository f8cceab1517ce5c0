"""Racket's `require` and `provide`, and their kin."""

from __future__ import annotations

import itertools
import re

from lispread.tooling import Placed, kinds, line_end
from lispread_server.analysis.modules.declarations import Module, ModuleReading
from lispread_server.analysis.modules.specs import SpecReader
from lispread_server.analysis.modules.transfers import (
    DEFINED,
    VISIBLE,
    Source,
    Step,
    Transfer,
    naming,
)
from lispread_server.analysis.racket import typed
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.analysis import Analysis
from lispread_server.analysis.scopes.parts import parts_of
from lispread_server.analysis.scopes.records import Occurrence, Scope
from lispread_server.analysis.summaries import Definition, Reference
from lispread_server.analysis.view import Span, View

_READERS = ("at-exp", "s-exp", "2d", "debug", "errortrace")  # each stands before a language
_WORD = re.compile(r"[ \t]*+(\S+)")
_LATEST_HEADER = 2000
_STUDENT = re.compile(r'^#reader\(lib "(htdp-[\w-]+)-reader\.(?:ss|rkt)" "lang"\)', re.M)
_TEACHPACK = re.compile(r'\(lib "([\w-]+)\.\w+" "teachpack" "(\w+)"\)')
_DEEPEST = 30
_FEWEST_IN_A_ROW = 4  # of names, for a defining macro to be taken to define them all
# Each wraps other specifications, after this many other arguments.
_WRAPPERS = {
    **dict.fromkeys(["for-syntax", "for-template", "for-label", "combine-in", "combine-out"], 0),
    **dict.fromkeys(["protect-out", "protect"], 0),
    **dict.fromkeys(["for-meta", "only-meta-in", "just-meta", "for-space", "only-space-in"], 1),
}
_SHIFTS = ("for-syntax", "for-template", "for-label", "for-meta")
_PICKS = {
    "only-in": "only",
    "only": "only",
    "rename-in": "rename",
    "except-in": "except",
    "all-except": "except",
}
_TYPED = ("require/typed", "require/typed/provide", "unsafe-require/typed")


class _Reader(SpecReader):
    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.has_unknown_export = False

    def read(self, head: str, form: Placed) -> None:
        arguments = parts_of(form)[1:]
        if head in ("provide", "#%provide"):
            self.exports += [each for spec in arguments for each in self._provided(spec, 0)]
        elif head == "provide/contract":
            self.exports += self._contracted(arguments)
        elif head == "include":
            self.including(arguments)
        elif head in ("module", "module*"):
            languages = [spec for spec in arguments[1:2] if spec.node.kind != kinds.BOOLEAN]
            found = [each for spec in languages for each in self._required(spec, 0)]
            self.imports[:0] = [
                t._replace(source=t.source._replace(is_language=True)) for t in found
            ]
        elif head in _TYPED and arguments:
            self._typed(arguments[0], arguments[1:], "provide" in head)
        elif head == "lazy-require":
            for clause in map(parts_of, arguments):
                self._stand_in(clause, False)
        elif head == "require/expose":
            self._stand_in(arguments, True)
        elif head.startswith("dynamic-require"):
            self._dynamic(arguments)
        else:
            self.imports += [each for spec in arguments for each in self._required(spec, 0)]

    def _stand_in(self, parts: list[Placed], sees_private: bool) -> None:
        """`parts` are a module's path and a list of its names."""
        source = self._source(parts[0]) if len(parts) > 1 else None
        if source is not None:
            module = self.named(source._replace(sees_private=sees_private), parts[0])
            self.stand_ins += self.picking(module, "only", self.pairs(parts_of(parts[1])))

    def _typed(self, path: Placed, clauses: list[Placed], passes_on: bool) -> None:
        module = self._required(path, 0)
        for parts in filter(None, map(parts_of, clauses)):
            mark = self.word(parts[0]).removeprefix("#:")
            if mark == "struct" and parts[1:]:
                step = Step("struct", word=self.word(parts[1]) or self.split(parts[1])[0])
                self.stand_ins += [each.then(step) for each in module]
                self.exports += [Transfer(VISIBLE, (step,))] * passes_on
            else:
                pairs = self.pairs(parts[2:3] if mark == "opaque" else parts[:1])
                self.stand_ins += self.picking(module, "only", pairs)
                self.exports += self.own([(new, new) for _, new in pairs]) if passes_on else []

    def _dynamic(self, arguments: list[Placed]) -> None:
        name = self.quoted(arguments[1]) if arguments[1:] else None
        path = name and (self.quoted(arguments[0]) or arguments[0])
        is_literal = path and (path is not arguments[0] or path.node.kind == kinds.STRING)
        if name and path and is_literal and (source := self._source(path)):
            self.picking(self.named(source, path), "only", [(name, name)])

    def _source(self, spec: Placed) -> Source | None:
        head, arguments = self.split(spec)
        word = self.word(spec)
        if (quoted := self.quoted(spec)) is not None:
            return Source("sibling", self.word(quoted))
        if head in ("file", "lib") and arguments:
            steps = [self.word(each).strip('"') for each in [*arguments[1:], arguments[0]]]
            is_old_style = (
                head == "lib" and len(steps) == 1 and re.fullmatch(r"[^/]+\.\w+", steps[0])
            )
            name = "/".join(["mzlib", *steps] if is_old_style else steps)
            return Source("file" if head == "file" else "collection", name)
        if head == "submod" and arguments and self.split(arguments[0])[0] != "submod":
            steps = [self.word(each).strip('"') for each in arguments]
            if steps[0] in (".", ".."):
                return Source("sibling", ".", tuple(steps[steps[0] == "." :]))
            base = self._source(arguments[0])
            return base and base._replace(submodules=tuple(steps[1:]))
        kind = "file" if word.startswith('"') else "collection"
        return Source(kind, word.strip('"')) if word else None

    def _required(self, spec: Placed, depth: int) -> list[Transfer]:
        head, arguments = self.split(spec) if depth < _DEEPEST else ("", [])

        def inner(specs: list[Placed]) -> list[Transfer]:
            return [each for part in specs for each in self._required(part, depth + 1)]

        if head in _WRAPPERS:
            found = inner(arguments[_WRAPPERS[head] :])
            is_shifted = head in _SHIFTS and self.word(arguments[0] if arguments else spec) != "0"
            return [each._replace(is_shifted=True) for each in found] if is_shifted else found
        if head in _PICKS:
            return self.picking(inner(arguments[:1]), _PICKS[head], self.pairs(arguments[1:]))
        if head == "rename" and len(arguments) == 3:
            return self.picking(inner(arguments[:1]), "only", [(arguments[2], arguments[1])])
        if head in ("prefix-in", "prefix") and arguments:
            return self.prefixed(inner(arguments[1:]), arguments[0])
        if head == "multi-in" and arguments:
            return self._product(arguments)
        unreadable = Source("unreadable", " ".join(spec.source(self.text)[:60].split()))
        return self.named(self._source(spec) or unreadable, spec)

    def _product(self, arguments: list[Placed]) -> list[Transfer]:
        found = []
        choices = [parts_of(each) or [each] for each in arguments]
        for steps in itertools.islice(itertools.product(*choices), 1000):
            kind = "file" if steps[0].node.kind == kinds.STRING else "collection"
            name = "/".join(self.word(each).strip('"') for each in steps)
            found += self.named(Source(kind, name), steps[-1])
        return found

    def _provided(self, spec: Placed, depth: int) -> list[Transfer]:
        if spec.node.kind == kinds.SYMBOL:
            return self.own([(spec, spec)])
        head, arguments = self.split(spec) if depth < _DEEPEST else ("", [])

        def inner(specs: list[Placed]) -> list[Transfer]:
            return [each for part in specs for each in self._provided(part, depth + 1)]

        def without(transfers: list[Transfer], specs: list[Placed]) -> list[Transfer]:
            names = [name for each in inner(specs) for name in each.offered(())]
            return [each.then(naming("except", names)) if names else each for each in transfers]

        if head == "rename-out":
            return self.own(self.pairs(arguments))
        if head == "contract-out":
            return self._contracted(arguments)
        if head in ("rename", "struct", "struct-out"):
            return self._contracted([spec])
        if head in ("all-defined-out", "all-defined", "all-defined-except"):
            return without([Transfer(DEFINED)], arguments)
        if head in ("all-from-out", "all-from", "all-from-except"):
            modules, but = (arguments[:1], arguments[1:]) if "except" in head else (arguments, [])
            sources = ((self._source(each), each) for each in modules)
            return without([t for s, each in sources if s for t in self.named(s, each)], but)
        if head == "except-out":
            return without(inner(arguments[:1]), arguments[1:])
        if head == "prefix-out" and arguments:
            step = Step("prefix", word=self.word(arguments[0]))
            return [each.then(step) for each in inner(arguments[1:])]
        self.has_unknown_export |= head not in _WRAPPERS
        return inner(arguments[_WRAPPERS.get(head, 0) :])

    def _contracted(self, clauses: list[Placed]) -> list[Transfer]:
        found: list[Transfer] = []
        for clause in clauses:
            head, arguments = self.split(clause)
            if head in ("struct", "struct-out") and arguments:
                name = self.word(arguments[0]) or self.split(arguments[0])[0]
                found.append(Transfer(VISIBLE, (Step("struct", word=name),)))
            elif head == "rename" and len(arguments) > 1:
                found += self.own([(arguments[0], arguments[1])])
            elif head:
                found += self.own([(parts_of(clause)[0],) * 2])
        return found


def language_of(view: View) -> tuple[Source, Span] | None:
    """The module that the `#lang` line names, after any readers."""
    at = 0
    for child in view.root.items():
        if child.kind == kinds.LANG:
            at += len("#lang" if view.text.startswith("#lang", at) else "#!")
            while (word := _WORD.match(view.text, at)) and word[1] in _READERS:
                at = word.end()
            if word is None:
                return None
            kind = "file" if word[1].startswith('"') else "language"
            return Source(kind, word[1].strip('"'), is_language=True), word.span(1)
        if child.kind == kinds.LIST:
            return None
        at += child.width
    return None


def _student_modules(text: str) -> list[Source]:
    """The language and the teachpacks, which DrRacket writes on one line."""
    header = _STUDENT.search(text, 0, _LATEST_HEADER)
    if header is None:
        return []
    packs = _TEACHPACK.findall(text, header.end(), line_end(text, header.end()))
    language = Source("collection", f"lang/{header[1]}", is_language=True)
    return [language, *(Source("collection", f"{folder}/{name}") for name, folder in packs)]


def _as_imported(export: Transfer, imports: tuple[Transfer, ...]) -> list[Transfer]:
    """`all-from-out` passes names on as they were imported, with any prefix."""
    own = [
        Transfer(each.source, each.steps + export.steps)
        for each in imports
        if each.source[1:3] == export.source[1:3] and export.source not in (VISIBLE, DEFINED)
    ]
    return own or [export]


class RacketReading(ModuleReading):
    def __init__(self, analysis: Analysis) -> None:
        super().__init__(analysis)
        self._language = language_of(self.view)
        if self._language is not None:
            source, span = self._language
            sources = _student_modules(self.view.text) or [source]
            self.readers[analysis.root].imports[:0] = map(Transfer, sources)
            self.module_paths.append((span, ((), sources[0])))
            for each in typed.passed_on(self.view, source):
                self.readers[analysis.root].imports.insert(1, each)
                self.readers[analysis.root].exports.append(Transfer(each.source))

    def reference(self, name: Occurrence) -> Reference | None:
        """A `require` in a submodule or a body shadows a definition of the module around it."""
        found = super().reference(name)
        if found is None or name.binding is None or name.flags & records.BINDS:
            return found
        return Reference(name.key, self.context(self.import_scope(name)))

    def reader(self) -> SpecReader:
        return _Reader(self.view.text)

    def finished(self, module: Module, scope: Scope) -> Module:
        reader = self.readers[scope]
        exports = (e for each in module.open_exports for e in _as_imported(each, module.imports))
        return module._replace(
            is_script=scope.parent is None and self._language is None and not _is_wrapped(scope),
            exports_by_macro=any("provide" in head for head in module.other_heads),
            has_unknown_export=isinstance(reader, _Reader) and reader.has_unknown_export,
            named_in_macros=self._rows_of_names(scope),
            open_exports=tuple(exports),
        )

    def _rows_of_names(self, scope: Scope) -> dict[str, int]:
        names: list[Placed] = []
        if self._language is not None and scope.parent is None:
            names += typed.type_names(self.view, self._language[0])
        for head, forms in (scope.other_heads or {}).items():
            for form in forms if head.startswith("define-") else ():
                row = parts_of(form)[1:]
                if len(row) >= _FEWEST_IN_A_ROW and all(n.node.kind == kinds.SYMBOL for n in row):
                    names += row
            if self._defines_and_provides(scope, head):
                rows = (parts_of(e) or [e] for form in forms for e in parts_of(form)[1:])
                plain = (r for r in rows if all(n.node.kind == kinds.SYMBOL for n in r))
                names += (name for row in plain for name in row)
        found: dict[str, int] = {}
        for name in names:
            guess = Definition(name.source(self.view.text), "other", is_guess=True)
            found.setdefault(guess.key, self.number(guess, (name.start, name.end)))
        return found

    def _defines_and_provides(self, scope: Scope, head: str) -> bool:
        """Whether it is the module's own macro for exports, and its template has definitions."""
        macro = scope.own(head, records.VALUES) if "provide" in head else None
        text = macro.form.source(self.view.text) if macro else ""
        return "(provide " in text and "(define" in text.partition("syntax-rules")[2]


def _is_wrapped(file: Scope) -> bool:
    """Whether the file is one `module` form."""
    return bool(file.submodules) and not file.names
