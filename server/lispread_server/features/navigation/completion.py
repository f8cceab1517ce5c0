"""The names that could stand at the cursor, nearest first."""

from __future__ import annotations

import re
from typing import NamedTuple

from lispread.tooling import kinds, path_to
from lispread_server.analysis.names import Names
from lispread_server.analysis.project import Project
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.analysis import Analysis
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.analysis.system import System
from lispread_server.analysis.view import View

MOST = 100
_REST_OF_NAME = r"""[^\s()\[\]{}"',`;|]*+"""
_FAR = 1 << 40


class Completion(NamedTuple):
    name: str
    kind: str


class Completions(NamedTuple):
    start: int  # of the text that a choice replaces, up to the cursor
    items: list[Completion]


def _module_paths(path: str, view: View, system: System, offset: int) -> Completions | None:
    written = system.typed_module_name(view, offset)
    if written is None:
        return None
    typed = written.lstrip('"')
    names = [name for name in system.module_names(path, written) if name.startswith(typed)]
    return Completions(offset - len(typed), [Completion(name, "module") for name in names[:MOST]])


def _nearby_words(view: View, prefix: str, offset: int) -> dict[str, int]:
    """The words that start with `prefix`, each at its place that is nearest to `offset`."""
    found: dict[str, int] = {}
    if prefix:
        text = view.folded_text()
        for match in re.compile(re.escape(prefix) + _REST_OF_NAME).finditer(text):
            at = match.start()
            is_whole = not at or text[at - 1] in " \t\r\n([{'`,@"
            if (
                is_whole
                and not at <= offset <= match.end()
                and abs(at - offset) < abs(found.get(match[0], _FAR) - offset)
            ):
                found[match[0]] = at
    return found


def _standard(view: View, name: Occurrence) -> dict[str, str]:
    found = {
        key: about.partition(" ")[0]
        for key, about in view.vocabulary.standard.items()
        if key.startswith(name.key)
    }
    if not view.vocabulary.has_packages or name.flags & records.INERT:
        return found
    wanted = {records.VALUES: ("variable",), records.FUNCTIONS: ("function", "macro")}.get(
        name.space
    )
    return {
        key: kind
        for key, kind in found.items()
        if wanted is None or kind in wanted or key.startswith("&")
    }


def completions(project: Project, path: str, view: View, offset: int) -> Completions:
    if (paths := _module_paths(path, view, project.system(view), offset)) is not None:
        return paths
    before = path_to(view.root, max(offset - 1, 0))[-1]
    in_name = before.node.kind == kinds.SYMBOL and offset > 0
    if not in_name or view.text[offset - 1] == ":":
        view = View(view.tree.edit(offset, offset, "x"))  # so that there is a name to ask about
    token = path_to(view.root, offset - 1 if in_name else offset)[-1]
    prefix = view.vocabulary.key(view.text[token.start : offset])
    words = _nearby_words(view, prefix, offset)
    spans = sorted((at + 1, at + 1) for at in [token.start, *list(words.values())[: 2 * MOST]])
    names = project.names_in(path, Analysis(view, spans))
    name = names.analysis.at(offset)
    if (
        token.node.kind != kinds.SYMBOL
        or name is None
        or (name.flags & records.BINDS and name.kind not in ("matched", "pattern", "other"))
    ):
        return Completions(offset, [])
    name.key = prefix
    return Completions(offset - len(prefix), _ranked(names, name, words)[:MOST])


def _ranked(names: Names, name: Occurrence, words: dict[str, int]) -> list[Completion]:
    near: dict[str, str] = {}
    far: dict[str, str] = {}
    any_space = name.flags & records.INERT
    if not name.flags & records.QUALIFIED:
        for scope in name.scope.chain():
            for each in sorted(scope.bindings(), key=lambda each: abs(each.start - name.start)):
                if (
                    name.scope.sees(each)
                    and each.start != name.start
                    and (each.space == name.space or any_space)
                ):
                    is_near = not scope.is_module and len(scope.names) < MOST // 5
                    (near if is_near else far).setdefault(each.key, each.kind)
        far |= {key: kind for key, kind in _standard(names.view, name).items() if key not in far}
        # What the file uses freely, it has from somewhere.
        free = (
            n
            for n in names.analysis.occurrences
            if n.binding is None and n.space == name.space and not n.flags & records.QUOTED
        )
        far |= {each.key: "" for each in free if each.key in words and each.key not in far}
    imported = names.visible(name).kinds
    far |= {
        key: kind for key, kind in imported.items() if key.startswith(name.key) and key not in far
    }
    others = [key for key in far if key.startswith(name.key) and key not in near]
    others.sort(key=lambda key: abs(words[key] - name.start) if key in words else _FAR)
    return [
        Completion(key, near.get(key) or far.get(key, ""))
        for key in [*near, *others]
        if key.startswith(name.key)
    ]
