"""What a project says about indentation: its settings, its editors' files, and its own macros."""

from __future__ import annotations

import os

from editorconfig import EditorConfigError, get_properties

from lispread import Tree
from lispread_server.analysis.files import folders_above, text_of
from lispread_server.analysis.view import View
from lispread_server.features.indentation.macros import Indexed, Macros, MacrosOfFile
from lispread_server.layout import Layout, Rule
from lispread_server.project.config import Config, Configs
from lispread_server.project.lisp_rules import of_dir_locals
from lispread_server.project.sources import stamp

_DIR_LOCALS = ".dir-locals.el"

Rules = dict[str, Rule]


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

    def __init__(self, configs: Configs, indexed: Indexed = lambda _: None) -> None:
        self._macros = Macros(configs, indexed)
        self._read: dict[str, tuple[int, Rules]] = {}

    def forget(self) -> None:
        self._macros.forget()

    def _dir_locals(self, path: str) -> Rules:
        now = stamp(path)
        if path not in self._read or self._read[path][0] != now:
            self._read[path] = now, of_dir_locals(text_of(path) if os.path.isfile(path) else "")
        return self._read[path][1]

    def of(self, path: str | None, tree: Tree, config: Config) -> Layout:
        """`path` is absolute."""
        view = View(tree)
        has_macros = view.vocabulary.indent_style == "lisp"
        macro_rule = MacrosOfFile(self._macros, path, view).rule if has_macros else None
        if path is None:
            return Layout(config.indent, macro_rule)
        places = (os.path.join(folder, _DIR_LOCALS) for folder in folders_above(path))
        nearest = next(filter(stamp, places), None)
        by_editor = self._dir_locals(nearest) if nearest else {}
        return Layout({**by_editor, **config.indent}, macro_rule, _tab_width(path))
