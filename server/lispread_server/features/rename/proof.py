"""The check of a rename by its result: names that meant one thing still do, and no two merge."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Hashable
from typing import NamedTuple

from lispread.tooling import apply_edits
from lispread_server.analysis.answers import Meaning, meaning_at
from lispread_server.analysis.names import Names, Use
from lispread_server.analysis.scopes import records
from lispread_server.analysis.spelling import RefusedError, where
from lispread_server.analysis.view import View
from lispread_server.features.rename.changes import Change

_MENTION = "mention"
_PARAMETERS = ("parameter", "key")


class Spot(NamedTuple):
    end: int
    role: int | str  # a namespace, the recipe of a generated name, or that it is in an import
    binds: bool


class Sense(NamedTuple):
    """What one spot means."""

    key: str
    identity: Hashable
    place: str
    is_inert: bool = False
    is_data: bool = False  # inert, and no name of anything


Senses = dict[Spot, Sense]


def edited(view: View, changes: list[Change]) -> View:
    text = apply_edits(view.text, [each.edit for each in changes])
    return View(view.tree.edit(0, len(view.text), text))


def _identity(file: Names, use: Use) -> Hashable:
    name = use.occurrence
    is_word = name is not None and name.flags & records.SYNTAX and name.flags & records.INERT
    if name is not None and is_word and file.view.vocabulary.has_hygiene:
        # A word such as `else` stops being one where a variable has its name.
        own = name.scope.lookup(name.key, name.space)
        if own is not None:
            return meaning_at(file.place(own)).identity
    return use.answer.identity


def senses(file: Names, keys: list[str]) -> Senses:
    found: Senses = {}
    for use in (each for key in keys for each in file.uses(key)):
        name = use.occurrence
        flags = name.flags if name else 0
        spot = Spot(use.end, name.space if name else _MENTION, bool(flags & records.BINDS))
        is_inert = bool(flags & records.INERT) and not flags & records.SYNTAX
        is_data = is_inert and not isinstance(use.answer, Meaning)
        found[spot] = Sense(
            use.key, _identity(file, use), where(file, use.start), is_inert, is_data
        )
    for made in (each for each in file.analysis.bindings if each.recipe and each.key in keys):
        identity = file.linked(file.stand_in(made)).identity
        found[Spot(made.end, made.recipe, True)] = Sense(
            made.key, identity, where(file, made.start)
        )
    return found


class Shift:
    """From offsets in an edited text back to those before."""

    def __init__(self, changes: list[Change]) -> None:
        self._changes = changes
        self._starts: list[int] = []
        growth = 0
        for each in changes:
            self._starts.append(each.start + growth)
            growth += len(each.text) - (each.end - each.start)

    def back(self, end: int) -> int:
        index = bisect_left(self._starts, end) - 1
        if index < 0:
            return end
        change = self._changes[index]
        return change.end + max(end - self._starts[index] - len(change.text), 0)


class Proof:
    def __init__(self) -> None:
        self._after: dict[Hashable, Hashable] = {None: None}
        self._before: dict[Hashable, Hashable] = {None: None}

    def after(self, before: Hashable) -> Hashable:
        return self._after.get(before)

    def pair(self, before: Hashable, after: Hashable) -> bool:
        """Whether it agrees with all the pairs so far."""
        is_split = self._after.setdefault(before, after) != after
        return self._before.setdefault(after, before) == before and not is_split

    def check(self, before: Senses, file: Names, keys: list[str], changes: list[Change]) -> None:
        """`file` is edited. Raises RefusedError."""
        shift, ends = Shift(changes), {each.end: each for each in changes}
        after: dict[Spot, list[Sense]] = {}
        for spot, sense in senses(file, keys).items():
            after.setdefault(spot._replace(end=shift.back(spot.end)), []).append(sense)
        for spot in sorted(before, key=lambda each: (not each.binds, each.end)):
            old, new = before[spot], after.get(spot, [])
            own = [ends[at] for at in range(spot.end, spot.end - len(old.key), -1) if at in ends]
            stays_data = old.is_data and not own and all(each.is_inert for each in new)
            has_both = spot.role == _MENTION and len(new) > 1  # as a list of exports may
            if stays_data or has_both or any(each.doubt for each in own):
                continue
            meant = min(new, key=lambda each: each.key == old.key, default=None)
            if meant is None or not self.pair(old.identity, meant.identity):
                raise RefusedError(_reason(spot, old, meant, bool(own)))
        _check_parameters(file, keys)


def _reason(spot: Spot, old: Sense, new: Sense | None, is_renamed: bool) -> str:
    if new is not None and spot.binds:
        return f"`{new.key}` is already defined, at {old.place}"
    if is_renamed or spot.binds:
        return f"the `{old.key}` at {old.place} would mean something else"
    return f"it would capture the `{old.key}` at {old.place}"


def _check_parameters(file: Names, keys: list[str]) -> None:
    """Each optional one has a scope of its own, but two of one name are still an error."""
    seen = set()
    for each in file.analysis.bindings:
        if each.key in keys and each.kind in _PARAMETERS and not each.scope.in_template:
            is_beside = any(
                s.form is each.form and (s, each.key) in seen for s in each.scope.chain()[1:]
            )
            if is_beside:
                raise RefusedError(f"`{each.key}` is already defined, at {where(file, each.start)}")
            seen.add((each.scope, each.key))
