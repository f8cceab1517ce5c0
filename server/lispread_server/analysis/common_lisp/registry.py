"""Where systems are installed: ASDF's source registry, Quicklisp, Qlot and ocicl."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping

from lispread_server.analysis.common_lisp import asdf
from lispread_server.analysis.common_lisp.asdf import AsdfSystem
from lispread_server.analysis.common_lisp.sbcl import Sbcl
from lispread_server.analysis.files import Files, folders_above, listing, paths_in, text_of
from lispread_server.analysis.queries import derived
from lispread_server.analysis.sources import words_of

_OF_A_PROJECT = (".qlot/dists/*/software", "ocicl", "systems")
_QUICKLISPS = ("~/quicklisp", "~/.quicklisp", "~/.roswell/lisp/quicklisp")
_IN_QUICKLISP = ("local-projects", "dists/*/software")
_OF_A_USER = ("~/.roswell/local-projects", "~/.local/share/ocicl")
_SHARED = ("~/.guix-profile/share", "/usr/local/share", "/usr/share")
_STORES = ("/quicklisp/dists/", "/.quicklisp/dists/", "/.qlot/", "/ocicl/", "/.guix-profile/")
_DEEPEST = 4  # folders between a registry's and a system's
_ENTRY = re.compile(r'\(:(?:tree|directory)\s+(\(:home\s+)?(?:#p)?"([^"]+)"', re.I)


def _entries(text: str) -> list[str]:
    """The folders that a configuration of the source registry names."""
    code = re.sub(r"(?m)^\s*;.*", "", text)
    return [f"~/{folder}" if is_at_home else folder for is_at_home, folder in _ENTRY.findall(code)]


def _definitions_below(folder: str, depth: int) -> Iterator[str]:
    names = [name for name in listing(folder) if not name.startswith(".")]
    yield from (os.path.join(folder, name) for name in names if name.endswith(".asd"))
    for name in names if depth else ():
        if not name.endswith((".lisp", ".asd")):
            yield from _definitions_below(os.path.join(folder, name), depth - 1)


def is_in_store(path: str) -> bool:
    return any(store in path.replace(os.sep, "/") for store in _STORES)


class Registry:
    def __init__(self, files: Files) -> None:
        self._files = files
        self.queries = files.queries
        self.sbcl = Sbcl(files)

    @derived
    def systems_in(self, path: str) -> tuple[AsdfSystem, ...]:
        view = self._files.view(path)
        return asdf.systems(view, os.path.dirname(path)) if view else ()

    @derived
    def _loaded_from(self, folder: str) -> Mapping[str, bool]:
        """The files that the systems in and above a folder name."""
        found: dict[str, bool] = {}
        for above in folders_above(os.path.join(folder, ""))[:_DEEPEST]:
            for name in sorted(n for n in self._files.listing(above) if n.endswith(".asd")):
                for system in self.systems_in(os.path.join(above, name)):
                    found |= {f: loads or found.get(f, False) for f, loads in system.files.items()}
        return found

    def rank(self, path: str) -> int:
        """0 if the likely implementation loads the file, 1 if no system says, else 2."""
        loads = self._loaded_from(os.path.dirname(path)).get(path)
        return 1 if loads is None else 0 if loads else 2

    def _configured(self) -> list[str]:
        found = paths_in("CL_SOURCE_REGISTRY") + _entries(os.environ.get("CL_SOURCE_REGISTRY", ""))
        for folder in (*(paths_in("XDG_CONFIG_HOME") or ["~/.config"]), "/etc"):
            for name in ("source-registry.conf", "source-registry.conf.d/*.conf"):
                paths = self._files.matching(f"{folder}/common-lisp/{name}")
                found += [entry for path in paths for entry in _entries(text_of(path))]
        return found

    def _folders(self) -> list[str]:
        """In the order in which they are searched."""
        tops = self._files.settings()[0]
        own = [os.path.join(top, each) for top in tops for each in _OF_A_PROJECT]
        data = [*(paths_in("XDG_DATA_HOME") or ["~/.local/share"])]
        shared = [*paths_in("XDG_DATA_DIRS"), *_SHARED]
        patterns = [
            *self._files.libraries(),
            *own,
            *self._configured(),
            "~/common-lisp",
            *(f"{each}/common-lisp" for each in data),
            *(f"{each}/{inner}" for each in _QUICKLISPS for inner in _IN_QUICKLISP),
            *_OF_A_USER,
            *(f"{each}/common-lisp/{inner}" for each in shared for inner in ("systems", "source")),
            *self.sbcl.contribs(),
        ]
        return list(dict.fromkeys(at for each in patterns for at in self._files.matching(each)))

    @derived
    def _installed(self) -> Mapping[str, str]:
        """The file that defines each system. The first found wins, as in ASDF."""
        found: dict[str, str] = {}
        for path in (p for each in self._folders() for p in _definitions_below(each, _DEEPEST)):
            found.setdefault(os.path.basename(path)[:-4].lower(), path)
        return found

    def installed(self, name: str) -> AsdfSystem | None:
        if bundled := self.sbcl.bundled(name):
            return AsdfSystem(name, dict.fromkeys(bundled, True), ())
        primary, _, rest = name.partition("/")
        path = self._files.real_file(self._installed().get(primary, ""))
        systems = {each.name: each for each in self.systems_in(path)} if path else {}
        if path and name not in systems and primary in systems and systems[primary].is_inferred:
            return AsdfSystem(name, {os.path.join(os.path.dirname(path), f"{rest}.lisp"): True}, ())
        return systems.get(name)

    @derived
    def dependencies(self) -> tuple[str, ...]:
        """The installed systems that the project's own need, the nearest first."""
        paths = [path for path in self._files.mentioning("defsystem") if path.endswith(".asd")]
        own = [system for path in paths for system in self.systems_in(path)]
        seen = {system.name for system in own}
        found: list[str] = []
        for system in own:
            for name in system.needs:
                if name not in seen and (other := self.installed(name)) is not None:
                    found.append(name)
                    own.append(other)
                seen.add(name)
        return tuple(found)

    @derived
    def _words(self, path: str) -> str:
        self._files.disk_stamp(path)
        return words_of(text_of(path))

    @derived
    def files_holding(self, name: str, word: str) -> tuple[str, ...]:
        """Those of an installed system that the likely implementation loads."""
        system = self.installed(name)
        paths = [path for path, loads in system.files.items() if loads] if system else []
        real = (self._files.real_file(path) for path in paths if word in self._words(path))
        return tuple(filter(None, real))
