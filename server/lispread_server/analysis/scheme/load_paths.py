"""The folders where Scheme's implementations and package managers keep libraries."""

from __future__ import annotations

import os

from lispread_server.analysis.files import Files, paths_in
from lispread_server.analysis.queries import derived

_OF_A_PROJECT = (".akku/lib", "lib", "src", "module", "modules")
_GUILE_PREFIXES = (
    "~/.config/guix/current",
    "~/.guix-profile",
    "~/.guix-home/profile",
    "/run/current-system/profile",
    "/opt/homebrew",
    "/usr/local",
    "/usr",
)
_IN_GUILE_PREFIX = ("share/guile/*.*", "share/guile/site/*.*", "share/guile/site")
_VARIABLES = (
    "CHEZSCHEMELIBDIRS",
    "CHIBI_MODULE_PATH",
    "GAUCHE_LOAD_PATH",
    "SAGITTARIUS_LOADPATH",
    "IKARUS_LIBRARY_PATH",
)
_OF_OTHERS = (
    "share/r6rs",
    "share/chibi",
    "share/snow",
    "share/gauche*/*/lib",
    "share/gauche*/site/lib",
    "lib/gambit*",
)


class LoadPaths:
    def __init__(self, files: Files) -> None:
        self._files = files
        self.queries = files.queries

    def _existing(self, patterns: list[str]) -> tuple[str, ...]:
        found = (path for each in patterns for path in self._files.matching(each))
        return tuple(dict.fromkeys(map(os.path.realpath, found)))

    @derived
    def of_project(self) -> tuple[str, ...]:
        tops = self._files.settings()[0]
        inner = [os.path.join(top, each) for top in tops for each in _OF_A_PROJECT]
        return self._existing([*self._files.libraries(), *inner])

    @derived
    def of_guile(self) -> tuple[str, ...]:
        prefixes = [*paths_in("GUIX_ENVIRONMENT"), *_GUILE_PREFIXES]
        shared = [f"{prefix}/{each}" for prefix in prefixes for each in _IN_GUILE_PREFIX]
        return self._existing(
            [*paths_in("GUILE_LOAD_PATH"), *paths_in("GUIX_PACKAGE_PATH"), *shared]
        )

    @derived
    def of_others(self) -> tuple[str, ...]:
        given = [path for variable in _VARIABLES for path in paths_in(variable)]
        prefixes = ("/opt/homebrew", "/usr/local", "/usr")
        return self._existing([*given, *(f"{p}/{each}" for p in prefixes for each in _OF_OTHERS)])
