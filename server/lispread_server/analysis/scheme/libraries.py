"""The files that Scheme's library names stand for."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator

from lispread.tooling import DIALECTS, Vocabulary
from lispread_server.analysis.answers import Unknown
from lispread_server.analysis.files import Files, folders_above, is_within
from lispread_server.analysis.modules.linking import Address, ModuleSystem
from lispread_server.analysis.modules.transfers import Source
from lispread_server.analysis.queries import derived
from lispread_server.analysis.scheme.declarations import SchemeReading
from lispread_server.analysis.scheme.load_paths import LoadPaths
from lispread_server.analysis.summaries import Link
from lispread_server.analysis.system import Linked
from lispread_server.analysis.view import View

_SUFFIXES = (".sld", ".sls", ".scm", ".ss")
_STANDARD = frozenset(
    """scheme srfi rnrs ice-9 oop system web sxml texinfo language guile chezscheme chicken chibi
    gambit gauche kawa""".split()
)
_PORTABLE = ("scheme", "rnrs", "srfi")
_MOST_ASKED = 5  # files, whether they are for Guile
_STORES = frozenset((".akku", ".guix-profile", ".cache", "snow-cache"))


def _file_names(source: Source) -> list[str]:
    if source.kind == "included":
        return [source.name + suffix for suffix in ("", ".scm", ".ss")]
    if source.kind != "library":
        return []
    stem = os.path.join("", *source.name.split())
    return [
        each + suffix
        for each in dict.fromkeys([stem, stem.replace(":", "%3a")])
        for suffix in _SUFFIXES
    ]


class Libraries(ModuleSystem):
    reading = SchemeReading
    private_doors = ("@@", "module-ref", "module-variable", "module-set!", "resolve-module")

    def __init__(self, files: Files) -> None:
        super().__init__(files)
        self._load_paths = LoadPaths(files)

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
        own = self._from_folder(os.path.dirname(importer), source)
        return own or self._installed(source, self._says_guile(importer) or self._has_guile_files())

    @derived
    def _has_guile_files(self) -> bool:
        return any(map(self._says_guile, self.files.mentioning("define-module ")[:_MOST_ASKED]))

    def in_guiles_core(self, key: str) -> tuple[tuple[str, int], ...]:
        """The homes of one of its names that is written in Scheme, or in a module."""
        ports = self._installed(Source("library", "ice-9 ports"), True)
        found = self.exported(ports, key) if ports else None
        boot = self._installed(Source("included", "ice-9/boot-9"), True)
        if boot and not isinstance(found, Link) and (module := self.module(boot)):
            return ((boot.path, module.definitions[key]),) if key in module.definitions else ()
        return found.homes if isinstance(found, Link) else ()

    @derived
    def _says_guile(self, path: str) -> bool:
        is_installed = any(is_within(path, folder) for folder in self._load_paths.of_guile())
        return is_installed or any(m.implementation == "guile" for m in self.modules(path).values())

    def is_for_guile(self, path: str) -> bool:
        return self._says_guile(path) or self._says_guile(self.host(Address(path)).path)

    @derived
    def _installed(self, source: Source, is_for_guile: bool) -> Address | None:
        """One implementation's version of a standard library says nothing of another's."""
        paths = self._load_paths
        if is_for_guile:
            folders = paths.of_guile()
        elif source.name.startswith(_PORTABLE):
            folders = ()
        else:
            folders = paths.of_others() + paths.of_guile()
        names = _file_names(source)
        found = (os.path.join(at, name) for at in paths.of_project() + folders for name in names)
        return self._first(source, filter(None, map(self.files.real_file, found)))

    def _first(self, source: Source, paths: Iterable[str]) -> Address | None:
        if source.kind == "included":
            return next(map(Address, paths), None)
        return next(filter(None, (self._named(path, source.name) for path in paths)), None)

    def _named(self, path: str, name: str) -> Address | None:
        found = (nesting for nesting, each in self.modules(path).items() if each.name == name)
        return next((Address(path, nesting) for nesting in found if name), None)

    @derived
    def _from_folder(self, folder: str, source: Source) -> Address | None:
        declaring = self.files.defining(source.name) if source.kind == "library" else ()
        return self._first(
            source, (*self._below_some_folder(folder, _file_names(source)), *declaring)
        )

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
