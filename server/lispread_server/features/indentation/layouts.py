"""What a project says about indentation: its settings, its editors' files, and its own macros."""

from __future__ import annotations

import os
import re

from editorconfig import EditorConfigError, get_properties

from lispread import Tree
from lispread_server.analysis.files import folders_above, text_of
from lispread_server.analysis.view import View
from lispread_server.features.indentation.macros import Indexed, Macros, MacrosOfFile
from lispread_server.layout import Habits, Layout, Rule
from lispread_server.project.config import Config, Configs
from lispread_server.project.lisp_rules import DirLocal, of_dir_locals
from lispread_server.project.sources import stamp

_DIR_LOCALS = ".dir-locals.el"


def _by_editorconfig(path: str) -> tuple[str, int]:
    """The use of tabs, and their width. Raises ValueError, with a message for the user."""
    try:
        said = get_properties(path)
    except (EditorConfigError, OSError, ValueError, re.error) as error:
        reason = " ".join(str(error).split())
        raise ValueError(
            f"an .editorconfig is not heeded, since it cannot be read: {reason}"
        ) from None
    tabs = {"tab": "always", "space": "never"}.get(said.get("indent_style", ""), "")
    return tabs, _width(said.get("tab_width", ""))


def _width(written: str) -> int:
    return int(written) if written.isdecimal() and 0 < int(written[:3]) <= 16 else 8


class Layouts:
    """It keeps what it has read. A project is searched again only after `forget`."""

    def __init__(self, configs: Configs, indexed: Indexed = lambda _: None) -> None:
        self._macros = Macros(configs, indexed)
        self._read: dict[str, tuple[int, list[DirLocal]]] = {}

    def forget(self) -> None:
        self._macros.forget()

    def _dir_locals(self, path: str) -> list[DirLocal]:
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
            return Layout(config.indent, macro_rule, config.habits)
        places = (os.path.join(folder, _DIR_LOCALS) for folder in folders_above(path))
        nearest = next(filter(stamp, places), "")
        inner = os.path.relpath(path, os.path.dirname(nearest)) if nearest else ""
        said = self._dir_locals(nearest) if nearest else []
        said = [each for each in said if each.applies(inner, view.vocabulary.indent_style)]
        rules: dict[str, Rule] = {e.name: e.rule for e in said if e.rule is not None}
        variables = {each.name: each.value for each in said if each.rule is None}
        habits, faults = _with_tabs(config.habits, path, variables)
        return Layout({**rules, **config.indent}, macro_rule, habits, faults=faults)


def _with_tabs(
    habits: Habits, path: str, variables: dict[str, str]
) -> tuple[Habits, tuple[str, ...]]:
    """The settings decide, then `.editorconfig`, then Emacs's variables."""
    if habits.tabs:
        return habits, ()
    try:
        (tabs, width), faults = _by_editorconfig(path), tuple[str, ...]()
    except ValueError as error:
        tabs, width, faults = "", 8, (str(error),)
    if not tabs and variables.get("indent-tabs-mode") == "t":
        tabs, width = "always", _width(variables.get("tab-width", ""))
    return habits._replace(tabs=tabs, tab_width=width if tabs == "always" else 8), faults
