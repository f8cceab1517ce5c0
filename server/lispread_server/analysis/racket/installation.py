"""Where Racket's collections are: in an installation, and in the packages of a project.

Nothing is run. An installation is found by where its program is, and read through its `links.rktd`.
"""

from __future__ import annotations

import contextlib
import glob
import os
import re
import shutil

from lispread import ReadError, Symbol, read
from lispread_server.analysis.files import (
    Files,
    folders_above,
    is_within,
    listing,
    paths_in,
    text_of,
)
from lispread_server.analysis.queries import derived
from lispread_server.analysis.racket.blue_boxes import BoxFile
from lispread_server.analysis.scopes.parts import parts_of, top_level

_USUAL_PLACES = ("/Applications/Racket*", "C:/Program Files/Racket*", "~/racket")
_USER_FOLDERS = ("~/.racket", "~/Library/Racket", "~/AppData/Roaming/Racket")
_VERSION = re.compile(r'\(define version "([^"]+)"')

Collections = dict[str, list[str]]  # the folders of each top-level collection


def _user_folders() -> list[str]:
    shared = (paths_in("XDG_DATA_HOME") or ["~/.local/share"])[0]
    usual = [f"{shared}/racket", *_USER_FOLDERS]
    return [os.path.expanduser(each) for each in paths_in("PLTADDONDIR") or usual]


def _add_each_in(found: Collections, folder: str) -> None:
    for name in listing(folder):
        if "." not in name:
            found.setdefault(name, []).append(os.path.realpath(os.path.join(folder, name)))


def _add_links(found: Collections, links: str) -> None:
    entries: list[object] = []
    with contextlib.suppress(ReadError):
        entries = [e for table in read(text_of(links)) if isinstance(table, list) for e in table]
    for entry in entries:
        if isinstance(entry, list) and len(entry) > 1:
            parts = entry[1] if isinstance(entry[1], list) else [entry[1]]
            steps = [os.fsdecode(each) if isinstance(each, bytes | str) else ".." for each in parts]
            folder = os.path.realpath(os.path.join(os.path.dirname(links), *steps))
            if isinstance(entry[0], Symbol):
                _add_each_in(found, folder)
            else:
                found.setdefault(str(entry[0]), []).append(folder)


def _collects_folder(setting: str) -> str | None:
    program = setting or shutil.which("racket")
    places = [os.path.realpath(os.path.expanduser(program))] if program else []
    if not setting:
        places += [p for each in _USUAL_PLACES for p in glob.glob(os.path.expanduser(each))[::-1]]
    for place in places:
        for prefix in (place, os.path.dirname(place), os.path.dirname(os.path.dirname(place))):
            for below in ("", "collects", "share/racket/collects"):
                if os.path.isfile(os.path.join(prefix, below, "racket", "base.rkt")):
                    return os.path.realpath(os.path.join(prefix, below))
    return None


class Installation:
    def __init__(self, files: Files) -> None:
        self._files = files
        self.queries = files.queries

    @derived
    def _collects(self) -> str | None:
        """The setting is a folder or a program, "none", or empty to look in the usual places."""
        setting = self._files.settings()[1]
        return None if setting == "none" else _collects_folder(setting)

    @derived
    def _configured(self) -> dict[str, str]:
        """The folders and the name that `config.rktd` gives."""
        home = os.path.dirname(self._collects() or "")
        prefix = os.path.dirname(os.path.dirname(home))
        folders = [
            f"{home}/etc",
            f"{prefix}/etc/racket",
            f"{prefix.removesuffix('/usr')}/etc/racket",
        ]
        paths = (os.path.join(each, "config.rktd") for each in paths_in("PLTCONFIGDIR") + folders)
        text = next((text_of(path) for path in paths if self._files.disk_stamp(path)), "")
        return dict(re.findall(r'\(([\w-]+) \. "([^"]*)"\)', text))

    def _of_user(self) -> list[str]:
        """The user's folders for the version that is installed."""
        home = os.path.dirname(self._collects() or "")
        infos = (f"{home}/{share}pkgs/base/info.rkt" for share in ("", "share/"))
        texts = (text_of(path) for path in infos if self._files.disk_stamp(path))
        versions = [found[1] for found in map(_VERSION.search, texts) if found]
        name = self._configured().get("installation-name") or next(iter(versions), "*")
        return [at for each in _user_folders() for at in self._files.matching(f"{each}/{name}")]

    @derived
    def installed(self) -> Collections:
        """In the order of Racket's own search."""
        found: Collections = {}
        collects, home = self._collects(), os.path.dirname(self._collects() or "")
        personal = self._of_user() if collects else []
        folders = [*self._files.libraries(), *paths_in("PLTCOLLECTS")]
        folders += [*(f"{each}/collects" for each in personal), *filter(None, [collects])]
        for folder in filter(self._files.disk_stamp, folders):
            _add_each_in(found, folder)
        shared = [home, f"{home}/share"] if collects else []
        for links in filter(
            self._files.disk_stamp, [f"{at}/links.rktd" for at in personal + shared]
        ):
            _add_links(found, links)
        return found

    @derived
    def manuals(self) -> tuple[BoxFile, ...]:
        """The installation's, and those of the packages that the user has added."""
        if (collects := self._collects()) is None:
            return ()
        home = os.path.dirname(collects)
        folders = [
            os.path.join(collects, self._configured().get("doc-dir", "../doc")),
            f"{home}/doc",
        ]
        for each in self._of_user():
            folders += [f"{each}/doc", f"{each}/pkgs/*/doc", f"{each}/pkgs/*/*/doc"]
        patterns = (f"{os.path.normpath(each)}/*/blueboxes.rktd" for each in folders)
        found = (path for each in dict.fromkeys(patterns) for path in self._files.matching(each))
        return tuple(map(BoxFile, found))

    @derived
    def _stores(self) -> tuple[str, ...]:
        """A package that is only linked lies elsewhere, and is its author's to edit."""
        found = [os.path.realpath(each) for each in _user_folders()]
        if (collects := self._collects()) is not None:
            home = os.path.dirname(collects)
            found += [collects, os.path.join(home, "pkgs"), os.path.join(home, "share", "pkgs")]
        return tuple(found)

    def keeps(self, path: str) -> bool:
        return any(is_within(path, store) for store in self._stores())

    @derived
    def _package(self, folder: str) -> Collections:
        """Those that the `info.rkt` in a folder declares."""
        view = self._files.view(os.path.join(folder, "info.rkt"))
        if view is None:
            return {}
        forms = [[each.source(view.text) for each in parts_of(form)] for form in top_level(view)]
        said = {parts[1]: parts[2] for parts in forms if len(parts) == 3 and parts[0] == "define"}
        name = said.get("collection", "")
        found: Collections = {}
        if name.rstrip(")]").endswith("multi"):
            self._files.disk_stamp(folder)
            _add_each_in(found, folder)
        elif name or "deps" in said or "build-deps" in said:
            name = name.strip('"') if name.startswith('"') else os.path.basename(folder)
            found[name] = [os.path.realpath(folder)]
        return found

    def _of_packages(self, folders: list[str]) -> Collections:
        found: Collections = {}
        for folder in dict.fromkeys(folders):
            for name, own in self._package(folder).items():
                found.setdefault(name, []).extend(own)
        return found

    @derived
    def of_project(self) -> Collections:
        """Those of the packages anywhere in the project, the outermost first."""
        infos = [p for p in self._files.mentioning("info") if os.path.basename(p) == "info.rkt"]
        tops = self._files.settings()[0]
        near = [
            os.path.join(top, name) for top in tops for name in sorted(self._files.listing(top))
        ]
        deep = sorted((os.path.dirname(path) for path in infos if not self.keeps(path)), key=len)
        return self._of_packages([*tops, *near, *deep])

    @derived
    def beside(self, folder: str) -> Collections:
        """Those of the packages that hold a folder, or lie beside the outermost that does."""
        above = folders_above(os.path.join(folder, ""))
        packages = [
            each for each in above if self._files.disk_stamp(os.path.join(each, "info.rkt"))
        ]
        for parent in map(os.path.dirname, packages[-1:] if self._files.settings()[0] else ()):
            packages += [os.path.join(parent, name) for name in sorted(self._files.listing(parent))]
        return self._of_packages(packages)
