"""SBCL's own source, where it is installed: its definitions, its contribs, ASDF and UIOP."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping

from lispread import parse
from lispread_server.analysis.common_lisp.features import Features
from lispread_server.analysis.common_lisp.well_known import STANDARD
from lispread_server.analysis.files import Files, paths_in, text_of
from lispread_server.analysis.queries import derived
from lispread_server.analysis.view import View

_PLACES = (
    "/usr/local/src/sbcl*",
    "/usr/share/sbcl-source",
    "/usr/share/sbcl",
    "/opt/homebrew/opt/sbcl/share/sbcl",
    "~/.roswell/src/sbcl*",
    "~/.guix-profile/share/sbcl",
)
_BUNDLED = {"uiop": ("uiop",), "asdf": ("asdf", "uiop")}
_BUILT = re.compile(r'"(src/(?:code|pcl)/[\w-]+)"(?![^()]*:not-target)')
_DEFINED = re.compile(r"(?m)^ {0,4}\((?:sb-xc:)?def\S+\s+\(?([^\s()]+)")


class Sbcl:
    def __init__(self, files: Files) -> None:
        self._files = files
        self.queries = files.queries

    @derived
    def _home(self) -> str | None:
        patterns = (f"{each}/src/code" for each in (*paths_in("SBCL_SOURCE_ROOT"), *_PLACES))
        found = (path for each in patterns for path in self._files.matching(each))
        return next((os.path.dirname(os.path.dirname(path)) for path in found), None)

    def contribs(self) -> list[str]:
        return [f"{home}/contrib" for home in filter(None, [self._home()])]

    def bundled(self, system: str) -> list[str]:
        """The files of ASDF or of UIOP."""
        names = _BUNDLED.get(system, ())
        paths = (f"{each}/asdf/{name}.lisp" for each in self.contribs() for name in names)
        return list(filter(None, map(self._files.real_file, paths)))

    @derived
    def _definers(self) -> Mapping[str, tuple[str, ...]]:
        """Of the files that a build for the likely platform loads."""
        home = self._home()
        order = View(
            parse(text_of(f"{home}/src/cold/build-order.lisp-expr") if home else "", STANDARD)
        )
        features, found = Features(order), dict[str, tuple[str, ...]]()
        stems = (each[1] for each in _BUILT.finditer(order.text) if features.reads(each.start()))
        for path in filter(None, (self._files.real_file(f"{home}/{s}.lisp") for s in stems)):
            for key in set(_DEFINED.findall(text_of(path))):
                found[key] = (*found.get(key, ()), path)
        return found

    def defining(self, key: str) -> tuple[str, ...]:
        return self._definers().get(key, ())
