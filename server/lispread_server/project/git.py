"""Which files git sees: those that it tracks, and those that it does not ignore."""

from __future__ import annotations

import os
import subprocess
import sys
import unicodedata

from lispread_server.project.globs import Globs

_PATIENCE = 120
# A repository's own settings can name a monitor to run, or a remote to fetch from.
_LISTING = """-c core.fsmonitor= -c protocol.allow=never
    ls-files -z --cached --others --exclude-standard"""
_HARMLESS = {"GIT_ALLOW_PROTOCOL": "", "GIT_NO_LAZY_FETCH": "1", "GIT_OPTIONAL_LOCKS": "0"}
# Inside a hook these name the hook's repository, which need not be the one that is searched.
_OF_A_HOOK = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX")


def work_tree(folder: str) -> str | None:
    """The top of the work tree that holds an absolute path."""
    while not os.path.exists(os.path.join(folder, ".git")):
        if os.path.dirname(folder) == folder:
            return None
        folder = os.path.dirname(folder)
    return folder


def _program() -> str | None:
    """Never one in the current folder, where Windows and a relative `PATH` entry would look."""
    name = "git.exe" if os.name == "nt" else "git"
    paths = (os.path.join(each, name) for each in os.get_exec_path() if os.path.isabs(each))
    return next((path for path in paths if os.path.isfile(path) and os.access(path, os.X_OK)), None)


def _listed(folder: str) -> list[str]:
    """Nothing if git is missing, or refuses the repository."""
    program = _program()
    if program is None:
        return []
    variables = {name: value for name, value in os.environ.items() if name not in _OF_A_HOOK}
    try:
        done = subprocess.run(
            [program, *_LISTING.split()],
            cwd=folder,
            env=variables | _HARMLESS,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_PATIENCE,
            check=True,
        )
    except (OSError, subprocess.SubprocessError):
        return []
    return os.fsdecode(done.stdout).split("\0")[:-1]


def _as_compared(path: str) -> str:
    if sys.platform in ("darwin", "win32"):
        return unicodedata.normalize("NFC", path).lower().replace(os.sep, "/")
    return path


class Listing:
    """What git itself lists below a folder."""

    def __init__(self, folder: str, names: list[str]) -> None:
        self._start = len(os.path.join(folder, ""))
        self._files = {_as_compared(name.rstrip("/")) for name in names}
        self._folders: set[str] = set()
        for name in self._files:
            while (name := name.rpartition("/")[0]) and name not in self._folders:
                self._folders.add(name)

    def hides(self, path: str, is_folder: bool) -> bool:
        name = _as_compared(path[self._start :])
        return name not in self._files and name not in self._folders

    def inside(self, folder: str) -> Sight:
        """Git lists a link to a folder, or another repository, as one entry."""
        if _as_compared(folder[self._start :]) in self._folders:
            return self
        return IgnoreFiles([]).inside(folder)


class IgnoreFiles:
    """The ignore files alone, for where there is no git to ask."""

    def __init__(self, rules: list[Globs]) -> None:
        self._rules = rules

    def hides(self, path: str, is_folder: bool) -> bool:
        verdicts = (rule.verdict(path, is_folder) for rule in self._rules[::-1])
        return next((verdict for verdict in verdicts if verdict is not None), False)

    def inside(self, folder: str) -> Sight:
        if os.path.exists(os.path.join(folder, ".git")):
            return sight_from(folder)
        return IgnoreFiles(self._rules + _rules_in(folder))


Sight = Listing | IgnoreFiles


def _rules_in(folder: str, name: str = ".gitignore") -> list[Globs]:
    path = os.path.join(folder, name)
    if not os.path.isfile(path):
        return []
    try:
        with open(path, "rb") as file:
            lines = os.fsdecode(file.read()).removeprefix("\ufeff").split("\n")
    except OSError:
        return []
    return [Globs(folder, [line.removesuffix("\r") for line in lines], strict=False)]


def sight_from(folder: str) -> Sight:
    """For a search that starts at `folder`, which is searched even if it is ignored."""
    top = work_tree(folder)
    if top is None:
        return IgnoreFiles(_rules_in(folder))
    if names := _listed(folder):
        return Listing(folder, [name for name in names if name != "./"])
    rules = _rules_in(top, os.path.join(".git", "info", "exclude")) + _rules_in(top)
    here = top
    for name in os.path.relpath(folder, top).split(os.sep) if folder != top else []:
        here = os.path.join(here, name)
        rules = ([] if IgnoreFiles(rules).hides(here, True) else rules) + _rules_in(here)
    return IgnoreFiles(rules)


def is_ignored(path: str, folder: str) -> bool:
    """Whether the ignore files hide a path from a search of `folder`. It runs no program."""
    rules: list[Globs] = []
    for name in os.path.relpath(path, folder).split(os.sep):
        rules += _rules_in(folder)
        folder = os.path.join(folder, name)
        if IgnoreFiles(rules).hides(folder, folder != path or os.path.isdir(path)):
            return True
    return False
