"""Scheme's imports and exports, in the spellings of R6RS, R7RS, Guile and Chicken."""

from __future__ import annotations

from collections.abc import Iterator

from lispread.tooling import Placed, kinds
from lispread_server.analysis.modules.declarations import Module, ModuleReading
from lispread_server.analysis.modules.specs import SpecReader
from lispread_server.analysis.modules.transfers import DEFINED, Source, Transfer, naming
from lispread_server.analysis.scheme import guix
from lispread_server.analysis.scopes.parts import parts_of
from lispread_server.analysis.scopes.records import Scope

_DEEPEST = 30
_EXPORTS = ("export", "export!", "export-syntax", "re-export", "replace", "re-export-and-replace")
_FINDERS = ("resolve-module", "resolve-interface")


def library_name(spec: Placed, text: str) -> str:
    """Its words, without a version."""
    parts = parts_of(spec) if spec.node.kind == kinds.LIST else [spec]
    return " ".join(each.source(text) for each in parts if not each.node.children)


class _Reader(SpecReader):
    name = ""  # that `define-module` gives
    is_guile = False

    def read(self, head: str, form: Placed) -> None:
        arguments = parts_of(form)[1:]
        is_listed = bool(arguments) and arguments[0].node.kind == kinds.LIST  # Gauche's is a symbol
        self.is_guile |= head in ("define-module", "use-modules") and is_listed
        if head in _EXPORTS:
            self._export(arguments, head)
        elif head in ("import", "use"):
            self.imports += [each for spec in arguments for each in self._import_set(spec, 0)]
        elif head == "use-modules":
            self.imports += [each for spec in arguments for each in self._interface(spec)]
        elif head in guix.IMPORTS:
            for each in arguments:
                source = Source("library", f"{guix.IMPORTS[head]} {self.word(each)}")
                self.imports += self.named(source, each)
        elif head == "define-module" and arguments:
            self.name = self.name or library_name(arguments[0], self.text)
            self._module_options(arguments[1:])
        elif head == "module" and arguments[1:]:
            self._export(parts_of(arguments[1]))
            self.exports += [Transfer(DEFINED)] * (self.word(arguments[1]) == "*")
        elif head.endswith("-public") and arguments:
            name = arguments[0]
            while name.node.kind == kinds.LIST and parts_of(name):
                name = parts_of(name)[0]
            self.exports += self.own([(name, name)])
        elif head in ("@", "@@") and len(arguments) == 2:
            self._reach_into(arguments[0], arguments[1], head == "@@")
        elif head == "module-ref" and len(arguments) > 1:
            finder, inner = self.split(arguments[0])
            module = self.quoted(inner[0]) if finder in _FINDERS and inner else None
            if module and (quoted := self.quoted(arguments[1])):
                self._reach_into(module, quoted, finder == "resolve-module")
        elif head.startswith(("include", "load")):
            files = arguments[:1] if head.startswith("load") else arguments
            self.including(files, head.endswith("-path"))

    def _reach_into(self, module: Placed, name: Placed, sees_private: bool) -> None:
        source = Source("library", library_name(module, self.text), sees_private=sees_private)
        self.picking(self.named(source, module), "only", [(name, name)])

    def _export(self, specs: list[Placed], word: str = "") -> None:
        if word.startswith("re-export"):
            self.passed_on.update(self.word(old) for old, _ in self.pairs(specs))
        for spec in specs:
            head, arguments = self.split(spec)
            if head != "rename" or not arguments:
                self.exports += self.own(self.pairs([spec]))
            elif arguments[0].node.children:
                self.exports += self.own(self.pairs(arguments))
            else:
                self.exports += self.own([(arguments[0], arguments[-1])])

    def _library(self, spec: Placed) -> list[Transfer]:
        return self.named(Source("library", library_name(spec, self.text)), spec)

    def _import_set(self, spec: Placed, depth: int) -> list[Transfer]:
        head, arguments = self.split(spec) if depth < _DEEPEST else ("", [])
        if head == "library" and len(arguments) == 1 and arguments[0].node.children:
            return self._library(arguments[0])
        if head not in ("only", "except", "rename", "prefix", "for") or not arguments:
            return self._library(spec)
        inner = self._import_set(arguments[0], depth + 1)
        if head == "prefix":
            return self.prefixed(inner, arguments[-1])
        return inner if head == "for" else self.picking(inner, head, self.pairs(arguments[1:]))

    def _options(self, parts: list[Placed]) -> Iterator[tuple[str, list[Placed]]]:
        for index, part in enumerate(parts[:-1]):
            if self.word(part).startswith(("#:", ":")):
                yield self.word(part).lstrip("#:"), parts[index + 1 : index + 3]

    def _interface(self, spec: Placed) -> list[Transfer]:
        parts = parts_of(spec)
        if not parts or parts[0].node.kind != kinds.LIST:
            return self._library(spec)
        found = self._library(parts[0])
        options = {option: values[0] for option, values in self._options(parts)}
        for option, kind in (("select", "only"), ("hide", "except")):
            if option in options:
                found = self.picking(found, kind, self.pairs(parts_of(options[option])))
        if "prefix" in options:
            return self.prefixed(found, options["prefix"])
        if "renamer" in options:
            maker, arguments = self.split(options["renamer"])
            prefix = (
                self.quoted(arguments[0]) if maker == "symbol-prefix-proc" and arguments else None
            )
            unreadable = Source("unreadable", "what a `#:renamer` makes")
            return self.prefixed(found, prefix) if prefix else [Transfer(unreadable)]
        return found

    def _module_options(self, parts: list[Placed]) -> None:
        for option, values in self._options(parts):
            if option in _EXPORTS:
                self._export(parts_of(values[0]), option)
            elif option == "use-module":
                self.imports += self._interface(values[0])
            elif option == "autoload" and values[1:]:
                names = self.pairs(parts_of(values[1]))
                self.imports += self.picking(self._library(values[0]), "only", names)


class SchemeReading(ModuleReading):
    native_loader = "load-extension"

    def reader(self) -> SpecReader:
        return _Reader(self.view.text)

    def finished(self, module: Module, scope: Scope) -> Module:
        reader = self.readers[scope]
        declared = reader.name if isinstance(reader, _Reader) else ""
        name = library_name(scope.name, self.view.text) if scope.name else declared
        is_script = scope.parent is None and not name and not scope.submodules
        exports_by_macro = any("export" in head for head in module.other_heads)
        libraries = {each.source.name.partition(" ")[0] for each in module.imports}
        is_guile = (
            (isinstance(reader, _Reader) and reader.is_guile)
            or not libraries.isdisjoint(("guile", "ice-9"))
            or self.view.tree.internals.options.implementation in ("guile", "guix")
        )
        # A method adds to the generic of that name that the module imports, if there is one.
        methods = naming("only", (each.key for each in scope.bindings() if each.kind == "method"))
        generics = tuple(each.then(methods) for each in module.imports if methods.names)
        return module._replace(
            imports=module.imports + tuple(self._included_by_macros(scope)),
            stand_ins=module.stand_ins + generics,
            name=name,
            is_script=is_script,
            has_unknown_export=exports_by_macro,
            implementation="guile" if is_guile else "",
        )

    def _included_by_macros(self, scope: Scope) -> Iterator[Transfer]:
        for head, forms in (scope.other_heads or {}).items():
            for last in (parts_of(form)[-1] for form in forms if head.startswith("include")):
                if last.node.kind == kinds.STRING:
                    yield Transfer(Source("included", last.source(self.view.text)[1:-1]))
