"""The files that Scheme's library names stand for."""

from __future__ import annotations

import os
from collections.abc import Iterator

from lispread.tooling import DIALECTS, Vocabulary
from lispread_server.analysis.answers import Unknown
from lispread_server.analysis.files import folders_above
from lispread_server.analysis.modules.linking import Address, ModuleSystem
from lispread_server.analysis.modules.transfers import Source
from lispread_server.analysis.queries import derived
from lispread_server.analysis.scheme.declarations import SchemeReading
from lispread_server.analysis.summaries import Link
from lispread_server.analysis.system import Linked
from lispread_server.analysis.view import View

_SUFFIXES = (".sld", ".sls", ".scm", ".ss")
_STANDARD = frozenset(
    """scheme srfi rnrs ice-9 oop system web sxml texinfo language guile chezscheme chicken chibi
    gambit gauche kawa""".split()
)
_STORES = frozenset((".akku", ".guix-profile", ".cache", "snow-cache"))


class Libraries(ModuleSystem):
    reading = SchemeReading
    private_doors = ("@@", "module-ref", "module-variable", "module-set!", "resolve-module")

    @property
    def vocabulary(self) -> Vocabulary:
        return DIALECTS["scheme"].vocabulary

    def is_standard(self, source: Source) -> bool:
        first = source.name.replace(".", " ").partition(" ")[0]
        return source.kind == "library" and (first in _STANDARD or first.startswith("srfi-"))

    def may_fold_case(self, view: View) -> bool:
        return True  # R5RS does

    def is_installed(self, path: str) -> bool:
        return not _STORES.isdisjoint(path.split(os.sep))

    def _below_some_folder(self, folder: str, names: list[str]) -> Iterator[str]:
        """A load path is likely to hold the importer's folder, or one above it."""
        for each in folders_above(os.path.join(folder, "")):
            paths = (self.files.real_file(os.path.join(each, name)) for name in names)
            yield from filter(None, paths)
            if each in self.files.settings()[0]:
                return

    def locate(self, importer: str, source: Source) -> Address | None:
        if source.kind == "library" and (own := self._named(importer, source.name)):
            return own
        return self._from_folder(os.path.dirname(importer), source)

    def _named(self, path: str, name: str) -> Address | None:
        found = (nesting for nesting, each in self.modules(path).items() if each.name == name)
        return next((Address(path, nesting) for nesting in found if name), None)

    @derived
    def _from_folder(self, folder: str, source: Source) -> Address | None:
        if source.kind == "included":
            names = [source.name + suffix for suffix in ("", ".scm", ".ss")]
            return next(map(Address, self._below_some_folder(folder, names)), None)
        if source.kind != "library":
            return None
        names = [os.path.join("", *source.name.split()) + suffix for suffix in _SUFFIXES]
        paths = (*self._below_some_folder(folder, names), *self.files.defining(source.name))
        return next(filter(None, (self._named(path, source.name) for path in paths)), None)

    def loaded_name(self, user: Address, key: str) -> Linked:
        """Files in no module may share one top level. If two define the name, we cannot choose."""
        scripts = [self.host(Address(path)) for path in self.files.defining(key)]
        found = {
            link.identity: link
            for script in scripts
            if (module := self.module(script)) and module.is_script
            if isinstance(link := self.defined(script, key), Link)
        }
        if len(found) != 1:
            return Unknown("a file that is no module may be loaded after any other")
        reason = f"nothing says that {os.path.basename(user.path)} is loaded with its definition"
        return next(iter(found.values()))._replace(assumption=reason)
