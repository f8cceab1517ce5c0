"""The Lisp files under some paths."""

import contextlib
import os
from collections.abc import Iterable

from lispread.dialects.registry import SUFFIXES
from lispread_server.project.config import DEFAULT, Config, Configs
from lispread_server.project.globs import Globs
from lispread_server.project.sources import UnusableError, cause

_SKIPPED_FOLDERS = frozenset(("compiled", ".git", ".hg", ".svn"))


def _ignore_rules(folder: str, name: str = ".gitignore") -> list[Globs]:
    try:
        with open(os.path.join(folder, name), encoding="utf-8-sig", errors="replace") as file:
            lines = file.read().splitlines()
    except OSError:
        return []
    try:
        return [Globs(folder, lines)]
    except ValueError:
        # Git passes over a malformed line.
        rules = []
        for line in lines:
            with contextlib.suppress(ValueError):
                rules.append(Globs(folder, [line]))
        return rules


def _inherited_rules(folder: str) -> list[Globs]:
    """Those of the repository that holds `folder`, outermost first."""
    chain = [folder]
    while not os.path.exists(os.path.join(chain[-1], ".git")):
        if os.path.dirname(chain[-1]) == chain[-1]:
            return []
        chain.append(os.path.dirname(chain[-1]))
    rules = _ignore_rules(chain[-1], os.path.join(".git", "info", "exclude"))
    return rules + [rule for above in chain[:0:-1] for rule in _ignore_rules(above)]


def _ignored(rules: list[Globs], path: str, is_folder: bool) -> bool:
    verdicts = (rule.verdict(path, is_folder) for rule in rules[::-1])
    return next((verdict for verdict in verdicts if verdict is not None), False)


def is_source(path: str, config: Config) -> bool:
    known = path[path.rfind(".") :].lower() in SUFFIXES
    return known or bool(config.dialects and config.declared_dialect(path))


class Discovery:
    """`files` keeps the order of the arguments, and sorts what is inside each folder."""

    def __init__(self, configs: Configs, exclude: Globs | None = None) -> None:
        self.files: list[str] = []
        self.problems: dict[str, None] = {}
        self.excluded = 0
        self._configs = configs
        self._exclude = exclude
        self._seen: set[object] = set()

    def search(self, paths: Iterable[str]) -> "Discovery":
        for path in paths:
            absolute = os.path.abspath(path)
            if os.path.isdir(path):
                self._walk(os.path.normpath(path), absolute)
            elif not os.path.lexists(path):
                self.problems[f"{path}: no such file or directory"] = None
            elif (config := self._config(os.path.dirname(absolute))) is not None:
                self._add(path, absolute, config)
        return self

    def _config(self, folder: str) -> Config | None:
        try:
            return self._configs.for_folder(folder)
        except UnusableError as error:
            self.problems[str(error)] = None
            return None

    def _excluded(self, config: Config, absolute: str, is_folder: bool) -> bool:
        by_flag = self._exclude is not None and self._exclude.verdict(absolute, is_folder)
        excluded = by_flag or config.excludes(absolute, is_folder)
        self.excluded += excluded
        return excluded

    def _add(self, path: str, absolute: str, config: Config) -> None:
        if absolute not in self._seen and not self._excluded(config, absolute, False):
            self._seen.add(absolute)
            self.files.append(path)

    def _entries(self, folder: str) -> list[os.DirEntry[str]]:
        try:
            status = os.stat(folder)
            identity = (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(folder)
            if identity in self._seen:
                return []
            self._seen.add(identity)
            with os.scandir(folder) as entries:
                return list(entries)
        except OSError as error:
            self.problems[f"{folder}: {cause(error)}"] = None
            return []

    def _walk(self, top: str, absolute_top: str) -> None:
        first = len(self.files)
        rules = _inherited_rules(absolute_top)
        # A folder that is asked for by name is searched even if it is ignored.
        pending = [(top, absolute_top, [] if _ignored(rules, absolute_top, True) else rules)]
        while pending:
            folder, absolute, rules = pending.pop()
            entries = sorted(self._entries(folder), key=lambda entry: entry.name, reverse=True)
            config = self._config(absolute)
            if any(entry.name == ".gitignore" for entry in entries):
                rules = rules + _ignore_rules(absolute)
            for entry in entries:
                path = entry.name if folder == os.curdir else entry.path
                inner = f"{absolute.rstrip(os.sep)}{os.sep}{entry.name}"
                is_folder, is_file = _kind_of(entry)
                if rules and _ignored(rules, inner, is_folder):
                    continue
                if is_folder and entry.name not in _SKIPPED_FOLDERS:
                    if not self._excluded(config or DEFAULT, inner, True):
                        # Links come last, so that a folder is reported under its own name.
                        place = 0 if entry.is_symlink() else len(pending)
                        pending.insert(place, (path, inner, rules))
                elif is_file and config is not None and is_source(inner, config):
                    self._add(path, inner, config)
        self.files[first:] = sorted(self.files[first:])


def _kind_of(entry: os.DirEntry[str]) -> tuple[bool, bool]:
    try:
        return entry.is_dir(), entry.is_file()
    except OSError:  # a link to itself
        return False, False
