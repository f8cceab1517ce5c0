"""The names that could stand at the cursor, nearest first."""

from __future__ import annotations

import os
import re
from collections import Counter
from itertools import islice, zip_longest
from typing import NamedTuple

from lispread.tooling import Placed, kinds, path_to
from lispread_server.analysis.guides import about, guide_of
from lispread_server.analysis.names import Names, Use
from lispread_server.analysis.project import Project
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.analysis import Analysis
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.analysis.sources import searchable
from lispread_server.analysis.system import System
from lispread_server.analysis.view import View
from lispread_server.features.hover import Hover
from lispread_server.features.navigation import calls
from lispread_server.features.navigation.descriptions import describe

MOST = 100
_REST_OF_NAME = r"""[^\s()\[\]{}"',`;|]*+"""
_FAR = 1 << 40
_MOST_NEIGHBOURS = 40
_LONGEST_PART = 4  # of an abbreviation


class Completion(NamedTuple):
    name: str
    kind: str
    detail: str = ""  # how it is called, where that is known without reading another file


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


def _used_beside(names: Names, prefix: str) -> Counter[str]:
    """How many of the files in the same folder hold each word that starts with `prefix`."""
    folder, own = os.path.split(names.path)
    others = (name for name in sorted(names.system.files.listing(folder)) if name != own)
    texts = (names.sources.words(os.path.join(folder, name)) for name in others if prefix)
    starting = re.compile(rf" ({re.escape(searchable(prefix))}\S*)")
    return Counter(starting.findall("".join(islice(filter(None, texts), _MOST_NEIGHBOURS))))


def _abbreviation(prefix: str) -> re.Pattern[str] | None:
    """`m-v-b` stands for each name whose words start so."""
    parts = prefix.split("-")
    is_short = len(parts) > 1 and all(parts[:-1]) and max(map(len, parts)) <= _LONGEST_PART
    return re.compile("[^-]*-".join(map(re.escape, parts))) if is_short else None


def _keywords(project: Project, path: str, view: View, token: Placed, offset: int) -> Completions:
    forms = calls.open_forms(view, offset)
    names = project.names_in(path, Analysis(view, calls.heads(forms)))
    prefix = view.vocabulary.key(view.text[token.start : offset])
    found = calls.signature_help(names, forms, token.start + 1)
    words = [word for each in (found.signatures if found else ()) for word in each.keywords]
    words += guide_of(names).keywords(forms[-1], offset) if forms else []
    nearby = _nearby_words(view, prefix, offset)
    words += sorted(nearby, key=lambda word: abs(nearby[word] - offset))
    fitting = [word for word in dict.fromkeys(words) if word.startswith(prefix)]
    return Completions(token.start, [Completion(word, "keyword") for word in fitting[:MOST]])


class _Site(NamedTuple):
    """The name that is being typed. Its key is what stands before the cursor."""

    names: Names
    name: Occurrence
    nearby: dict[str, int]


def _with_name(view: View, offset: int) -> tuple[View, Placed]:
    """A letter is put in where there is no name yet to ask about."""
    before = path_to(view.root, max(offset - 1, 0))[-1]
    in_name = before.node.kind in (kinds.SYMBOL, kinds.KEYWORD) and offset > 0
    is_after_colon = view.text[max(offset - 1, 0) : offset] == ":"
    if not in_name or is_after_colon:
        view = View(view.tree.edit(offset, offset, "x"))
    return view, path_to(view.root, offset - 1 if in_name else offset)[-1]


def _site(project: Project, path: str, view: View, token: Placed, offset: int) -> _Site | None:
    prefix = view.vocabulary.key(view.text[token.start : offset])
    nearby = _nearby_words(view, prefix, offset)
    spans = sorted((at + 1, at + 1) for at in [token.start, *list(nearby.values())[: 2 * MOST]])
    names = project.names_in(path, Analysis(view, spans))
    name = names.analysis.at(offset)
    if token.node.kind != kinds.SYMBOL or name is None:
        return None
    name.key = prefix
    return _Site(names, name, nearby)


def completions(project: Project, path: str, view: View, offset: int) -> Completions:
    if (paths := _module_paths(path, view, project.system(view), offset)) is not None:
        return paths
    view, token = _with_name(view, offset)
    if token.node.kind == kinds.KEYWORD:
        return _keywords(project, path, view, token, offset)
    site = _site(project, path, view, token, offset)
    if site is None:
        return Completions(offset, [])
    return Completions(offset - len(site.name.key), _ranked(site))


def details(
    project: Project, path: str, view: View, offset: int, label: str
) -> tuple[Hover, str] | None:
    """The description and the signature of the name that a completion at `offset` would give."""
    view, token = _with_name(view, offset)
    site = _site(project, path, view, token, offset)
    use = site and _as_use(site, view.vocabulary.key(label))
    found = about(site.names, use) if site and use else None
    if site is None or use is None or found is None:
        return None
    return describe(site.names, use, found), "".join(s.label(label) for s in found.signatures[:1])


def _as_use(site: _Site, key: str) -> Use:
    typed = site.name
    name = Occurrence(key, typed.start, typed.end, typed.scope, typed.space, typed.flags)
    name.flags &= ~records.BINDS
    name.binding = None if name.flags & records.QUALIFIED else name.scope.lookup(key, name.space)
    return Use(name.start, name.end, key, site.names.linked(name), name)


def _in_file(site: _Site) -> tuple[dict[str, str], dict[str, str]]:
    """The names in scope and their kinds: those of small scopes, nearest first, and the rest."""
    name = site.name
    near: dict[str, str] = {}
    far: dict[str, str] = {}
    for scope in name.scope.chain():
        is_near = not scope.is_module and len(scope.names) < MOST // 5
        for each in sorted(scope.bindings(), key=lambda each: abs(each.start - name.start)):
            is_of_space = each.space == name.space or name.flags & records.INERT
            if name.scope.sees(each) and each.start != name.start and is_of_space:
                (near if is_near else far).setdefault(each.key, each.kind)
    return near, far


def _ranked(site: _Site) -> list[Completion]:
    names, name, nearby = site
    guide, prefix = guide_of(names), name.key
    is_new = name.flags & records.BINDS and name.kind not in ("matched", "pattern", "other")
    if is_new:
        return [Completion(key, "variable") for key in guide.rebindable(name)][:MOST]
    abbreviation = _abbreviation(prefix)
    name.key = prefix.partition("-")[0] if abbreviation else prefix
    is_qualified = name.flags & records.QUALIFIED
    near, far = ({}, {}) if is_qualified else _in_file(site)
    entries = {} if is_qualified else guide.standard_names(name)
    listed = {key: each for key, each in entries.items() if key not in near and key not in far}
    # What the file uses freely, it has from somewhere.
    free = (n for n in names.analysis.occurrences if n.binding is None and n.space == name.space)
    used = {n.key: "" for n in free if n.key in nearby and not n.flags & records.QUOTED}
    offered = names.visible(name).kinds
    imported = [e for e in offered.items() if e[0].startswith(name.key) and e[0] not in listed]
    standard = [(key, each.kind) for key, each in listed.items()]
    # In turn, so that neither many standard names nor one large library hides the other.
    mixed = (each for pair in zip_longest(imported, standard) for each in pair if each)
    for key, kind in (*mixed, *({} if is_qualified else used).items(), *guide.words(name).items()):
        far.setdefault(key, kind)
    others = [key for key in far if key not in near]
    beside = _used_beside(names, name.key)
    others.sort(
        key=lambda key: (
            abs(nearby[key] - name.start) if key in nearby else _FAR - beside[key.lower()]
        )
    )
    keys = [key for key in [*near, *others] if key.startswith(prefix)]
    if abbreviation:
        keys += [k for k in [*near, *others] if abbreviation.match(k) and not k.startswith(prefix)]

    def detail(key: str) -> str:
        usages = listed[key].usages if key in listed else []
        return f"({' '.join([key, *usages[0]])})" if usages else ""

    return [
        Completion(guide.spelt(key), near.get(key) or far.get(key, ""), detail(key))
        for key in keys[:MOST]
    ]
