"""Renaming. It is an edit, so anything uncertain is a refusal."""

from __future__ import annotations

import re

from lispread import Edit, parse
from lispread.tooling import path_to
from lispread_server.features.modules import installation
from lispread_server.features.navigation import conflicts
from lispread_server.features.navigation.names import Names, Use, is_local
from lispread_server.features.navigation.references import files_that_may_use, same_as
from lispread_server.features.navigation.refusal import RefusedError, where
from lispread_server.features.navigation.spellings import needs_naming
from lispread_server.features.scopes import records
from lispread_server.features.scopes.parts import is_form
from lispread_server.features.scopes.records import Binding, Occurrence

_RESERVED = re.compile(r"(?:_|\.\.\.\+?|&.*)\Z")

Edits = dict[str, list[Edit]]


def renamable(names: Names, offset: int) -> Use:
    """The name at `offset`, if it is one that could be renamed."""
    use = names.at(offset)
    if use is None:
        raise RefusedError("there is no name here")
    meaning = use.meaning
    if meaning is None or not meaning.places:
        raise RefusedError(f"`{use.key}` is not defined in the workspace")
    for place in meaning.places:
        if not _is_editable(names, place.path):
            raise RefusedError(f"`{use.key}` is defined outside the workspace, in {place.path}")
    first = meaning.places[0]
    if meaning.is_guess:
        raise RefusedError(
            f"a macro that lispread does not know may define `{use.key}`; declare it under [forms]"
        )
    if first.is_generated:
        raise RefusedError(
            f"`{use.key}` is made from other names; rename the structure or its field"
        )
    if meaning.is_alias:
        raise RefusedError(
            f"`{use.key}` is another name for `{first.key}`; rename that where it is defined"
        )
    return use


def _is_editable(names: Names, path: str) -> bool:
    sources = names.system.sources
    return sources.holds(path) or (
        path == names.path and not installation.is_installed(path, sources.racket_setting)
    )


def _valid_key(names: Names, new: str) -> str:
    tree = names.view.tree
    parsed = parse(new, tree.dialect, tree.internals.options)
    tokens = parsed.root.children
    key = names.view.vocabulary.key(new)
    is_plain = len(key) == len(new) and not _RESERVED.match(key) and not set(new) & set("|\\@")
    if len(tokens) != 1 or tokens[0].kind != "symbol" or parsed.diagnostics or not is_plain:
        raise RefusedError(f"`{new}` is not a valid name")
    return key


def rename(names: Names, offset: int, new: str, sees_all: bool = True) -> Edits:
    """The edits by file. `sees_all` is false if the index lacks files. Raises RefusedError."""
    use = renamable(names, offset)
    assert use.meaning is not None
    new_key = _valid_key(names, new)
    place = use.meaning.places[0]
    if new_key == place.key:
        return {}
    home = names.of_keys([place.key], place.path)
    binder = home.analysis.at(place.start) if home else None
    if home is None or binder is None or binder.binding is None:
        raise RefusedError(f"the definition of `{use.key}` cannot be read")
    if binder.binding.kind == "pattern" and set(new) & set(":.~"):
        raise RefusedError(f"`{new}` is not a valid name for a pattern variable")
    is_private = is_local(binder.binding) and binder.kind != "field"
    if not (
        sees_all or is_private or not home.system.is_shared(home.path, home.analysis, place.key)
    ):
        raise RefusedError("other files may use it, and the workspace is not wholly indexed")
    edits: Edits = {}
    renaming = _Renaming(home, edits)
    renaming.add(binder, place.key, new, [(0, len(place.key))])
    for made in home.analysis.bindings:
        if made.recipe and binder.binding in (made.stem, made.field):
            spans = _parts_of_name(made, binder.binding)
            stand_in = Occurrence(made.key, made.start, made.end, made.scope, made.space, 0)
            stand_in.binding = made
            if spans:
                renaming.add(stand_in, made.key, new, spans)
    renaming.check_field(binder.binding)
    return {
        path: sorted(set(each), key=lambda edit: edit.start) for path, each in edits.items() if each
    }


def _parts_of_name(made: Binding, part: Binding) -> list[tuple[int, int]]:
    """Where `part` stands in a generated name."""
    spans, at = [], 0
    for piece in re.split("(%[nf])", made.recipe):
        source = made.stem if piece == "%n" else made.field if piece == "%f" else None
        length = len(source.key if source else piece)
        spans += [(at, at + length)] * (source is part)
        at += length
    return spans


class _Renaming:
    def __init__(self, home: Names, edits: Edits) -> None:
        self._home = home
        self._edits = edits

    def add(self, binder: Occurrence, key: str, new: str, spans: list[tuple[int, int]]) -> None:
        """Rename the name that `binder` binds, by putting `new` at these spans of it."""
        home = self._home
        meaning = home.meaning(binder)
        assert meaning is not None and binder.binding is not None
        new_name = key
        for start, end in spans[::-1]:
            new_name = new_name[:start] + new + new_name[end:]
        new_key = home.view.vocabulary.key(new_name)
        conflicts.check_definition(home, binder, meaning, new_key)
        first = Use(binder.start, binder.end, key, meaning, binder)
        for mentioning in files_that_may_use(home, meaning, key, first):
            file = mentioning.of_keys([key, new_key]) or mentioning
            uses = [
                each
                for each in same_as(file, meaning, [key])
                if each.meaning and not each.meaning.is_alias
            ]
            conflicts.check_file(file, uses, meaning, key, new_key, is_local(binder.binding))
            if uses and not _is_editable(home, file.path):
                raise RefusedError(f"`{key}` is also used outside the workspace, in {file.path}")
            edits = self._edits.setdefault(file.path, [])
            for use in uses:
                whole = _keeping_old_name(file, use, new_name)
                base = use.end - len(key)
                is_upper = use.occurrence is None and file.view.text[use.start - 1] == '"'
                parts = [
                    Edit(base + a, base + b, new.upper() if is_upper else new) for a, b in spans
                ]
                edits += [Edit(use.start, use.end, whole)] if whole else parts

    def check_field(self, binding: Binding) -> None:
        """A field is also named by itself, as in `struct-copy` or a constructor's keyword."""
        if binding.kind != "field":
            return
        home = self._home
        named = re.compile(rf"[:(\[]{re.escape(binding.key)}\s")
        for path in dict.fromkeys(
            [home.path, *self._edits, *home.system.sources.mentioning(binding.key)]
        ):
            file = home.of_keys([binding.key], path)
            stems = {
                made.stem.key
                for made in home.analysis.bindings
                if made.stem and made.field is binding
            }
            if file is None or not any(stem in file.view.folded_text() for stem in stems):
                continue
            inert = {
                n.start
                for n in file.analysis.occurrences
                if n.flags & records.INERT or n.binding is None
            }
            for match in named.finditer(file.view.folded_text()):
                if match.start() + 1 in inert or (
                    match[0][0] == ":" and file.view.vocabulary.has_packages
                ):
                    raise RefusedError(
                        f"the field may also be named at {where(file, match.start())}"
                    )


def _keeping_old_name(file: Names, use: Use, new: str) -> str:
    """Where a binder's spelling also names a keyword, a slot, a member or an import, they part."""
    name, text = use.occurrence, file.view.text
    old = text[use.start : use.end]
    if name is not None and name.kind == "term":
        return f"(name {new} {old})" if needs_naming(file, name, new) else ""
    if name is not None and name.flags & records.IMPORTED:
        return f"({old} {new})"
    if name is not None and name.kind == "slot":
        return f"({new} {old})"
    forms = [each for each in path_to(file.view.root, use.start) if is_form(each)]
    if name is not None and name.kind == "key":
        if not file.view.vocabulary.has_packages:
            raise RefusedError(f"callers know `{old}` as a keyword")
        is_bare = forms[-1].data()[0].start != use.start
        return f"((:{old} {new}))" if is_bare else f"(:{old} {new})"
    if name is not None and name.kind == "member":
        is_bare = forms[-1].data()[0].start != use.start
        is_paired = file.view.head(forms[-1].node, forms[-1].start).startswith("inherit")
        return (
            f"[{new} {old}]" if is_paired else f"[({new} {old})]" if is_bare else f"({new} {old})"
        )
    return ""
