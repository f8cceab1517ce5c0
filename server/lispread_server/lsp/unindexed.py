"""The files that the index lacks, but that may use a name: excluded ones, and those beside a file
that is open outside every folder."""

from __future__ import annotations

import os

from lispread_server.analysis.files import folders_above, listing, text_of
from lispread_server.analysis.folder import read_view
from lispread_server.analysis.sources import searchable
from lispread_server.analysis.view import View
from lispread_server.project.config import FILE_NAME, Configs
from lispread_server.project.discovery import Discovery
from lispread_server.project.identity import is_candidate

_MARKS_A_PROJECT = (".git", FILE_NAME, "info.rkt")


class _Inclusive(Configs):
    def excludes(self, path: str, is_folder: bool = False) -> bool:
        return False


def excluded(folders: list[str], settings: dict[str, str]) -> list[str]:
    """`settings` are the texts of those in force."""
    if not any("exclude" in text for text in settings.values()):
        return []
    configs = Configs(dict(settings))
    found = Discovery(_Inclusive(dict(settings)), only_lisp=True).search(folders).files
    return [os.path.realpath(path) for path in found if configs.excludes(path)]


def beside(path: str, settings: dict[str, str]) -> list[str]:
    """Those of the project around a file, or else those in its folder."""
    configs = _Inclusive(dict(settings))
    above = [each for each in folders_above(path)[:-1] if each != os.path.expanduser("~")]
    for folder in above:
        if any(name in _MARKS_A_PROJECT or name.endswith(".asd") for name in listing(folder)):
            found = Discovery(configs, only_lisp=True).search([folder]).files
            break
    else:
        near = (os.path.join(f, name) for f in folders_above(path)[:1] for name in listing(f))
        found = [p for p in near if os.path.isfile(p) and is_candidate(p, configs.for_file(p))]
    return [os.path.realpath(each) for each in found]


def views_of(paths: list[str], words: list[str], settings: dict[str, str]) -> dict[str, View]:
    """Of those that hold one of `words`."""
    configs, wanted = Configs(dict(settings)), list(map(searchable, words))
    texts = ((path, searchable(text_of(path))) for path in paths)
    views = ((p, read_view(p, configs)) for p, text in texts if any(w in text for w in wanted))
    return {path: view for path, view in views if view is not None}
