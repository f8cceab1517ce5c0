"""What a project says about indentation: its settings, its editors' files, and its own macros."""

from __future__ import annotations

import contextlib
import os

from editorconfig import EditorConfigError, get_properties

from lispread import Tree
from lispread.tooling import DIALECTS
from lispread_server.layout import Layout, Rule
from lispread_server.project.config import FILE_NAME, Config, Configs
from lispread_server.project.discovery import Discovery
from lispread_server.project.lisp_rules import of_dir_locals, of_macros
from lispread_server.project.sources import UnusableError, load, stamp

_DIR_LOCALS = ".dir-locals.el"
_MACRO_SUFFIXES = (".lisp", ".lsp", ".cl", ".asd")

Rules = dict[str, Rule]


def _folders_above(path: str) -> list[str]:
    found = [os.path.dirname(path)]
    while os.path.dirname(found[-1]) != found[-1]:
        found.append(os.path.dirname(found[-1]))
    return found


def _listing(folder: str) -> list[str]:
    with contextlib.suppress(OSError, ValueError):
        return sorted(os.listdir(folder))
    return []


def _project_root(path: str) -> str | None:
    """The nearest folder with settings or a repository, else the outermost that has a system."""
    folders = [each for each in _folders_above(path) if each != os.path.expanduser("~")]
    for folder in folders:
        if any(os.path.lexists(os.path.join(folder, name)) for name in (FILE_NAME, ".git")):
            return folder
    return next(
        (f for f in folders[::-1] if any(name.endswith(".asd") for name in _listing(f))), None
    )


def _tab_width(path: str) -> int:
    try:
        said = get_properties(path)
    except (EditorConfigError, OSError, ValueError):
        return 0
    width = said.get("tab_width", "")
    if said.get("indent_style") != "tab":
        return 0
    return int(width) if width.isdecimal() and 0 < int(width[:3]) <= 16 else 8


class Layouts:
    """It keeps what it has read. A project is searched again only after `forget`."""

    def __init__(self, configs: Configs) -> None:
        self._configs = configs
        self._read: dict[str, tuple[int, Rules]] = {}
        self._roots: dict[str, str] = {}  # of the project around a folder
        self._macros: dict[str, dict[str, list[tuple[str, Rule]]]] = {}  # with their files, by root

    def forget(self) -> None:
        self._roots.clear()
        self._macros.clear()

    def _rules_in(self, path: str, is_dir_locals: bool) -> Rules:
        now = stamp(path)
        if path not in self._read or self._read[path][0] != now:
            text = ""
            with contextlib.suppress(UnusableError):
                text = load(path).text if os.path.isfile(path) else ""
            self._read[path] = now, (of_dir_locals if is_dir_locals else of_macros)(text)
        return self._read[path][1]

    def _project_macros(self, path: str) -> Rules:
        """Those of the other files. If two define a name, the first by its path counts."""
        folder = os.path.dirname(path)
        if folder not in self._roots:
            root = _project_root(path)
            self._roots[folder] = root or folder
            if self._roots[folder] not in self._macros:
                near = [os.path.join(folder, name) for name in _listing(folder)]
                files = Discovery(self._configs).search([root]).files if root else near
                found = self._macros[root or folder] = {}
                for each in sorted(
                    file for file in files if file.lower().endswith(_MACRO_SUFFIXES)
                ):
                    for name, rule in self._rules_in(each, False).items():
                        found.setdefault(name, []).append((each, rule))
        macros = self._macros[self._roots[folder]]
        return {
            name: rule for name, each in macros.items() for file, rule in each[::-1] if file != path
        }

    def of(self, path: str | None, tree: Tree, config: Config) -> Layout:
        """`path` is absolute. The file's own macros are those of `tree`, saved or not."""
        macros: Rules = {}
        if DIALECTS[tree.dialect].vocabulary.indent_style == "lisp":
            macros = (self._project_macros(path) if path else {}) | of_macros(tree.text)
        if path is None:
            return Layout(config.indent, macros)
        places = (os.path.join(folder, _DIR_LOCALS) for folder in _folders_above(path))
        nearest = next(filter(stamp, places), None)
        by_editor = self._rules_in(nearest, True) if nearest else {}
        return Layout({**by_editor, **config.indent}, macros, _tab_width(path))
