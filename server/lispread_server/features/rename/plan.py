"""A whole rename. It yields between files, so that a server can do other work or give it up."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Collection, Generator, Iterator
from itertools import pairwise

from lispread import parse
from lispread_server.analysis.expanders import built_elsewhere
from lispread_server.analysis.names import Names
from lispread_server.analysis.project import Project
from lispread_server.analysis.scopes.analysis import of_names
from lispread_server.analysis.spelling import RefusedError, Spelling, Subject, where
from lispread_server.analysis.spellings import spelling_of
from lispread_server.analysis.view import Span, View
from lispread_server.features.rename import certainty, data_files, prefixes, proof, target
from lispread_server.features.rename.changes import Change, Renaming
from lispread_server.features.rename.sweep import Sweep, in_data, in_other_language

Steps = Generator[None, None, Renaming]


def span_to_rename(names: Names, offset: int) -> Span:
    """Raises RefusedError if nothing at `offset` could be renamed."""
    if (prefix := prefixes.prefix_at(names, offset)) is not None:
        return prefix
    use, meaning = target.renamable(names, offset)
    return use.end - len(meaning.places[0].key), use.end  # after any prefix of an import


def is_private(names: Names, offset: int) -> bool:
    """Whether a rename there needs no other file, unless to learn that."""
    name = names.analysis.at(offset)
    return name is not None and names.is_lexical(name) and name.kind != "field"


def renaming(
    project: Project,
    names: Names,
    offset: int,
    new: str,
    sees_all: bool = True,
    set_aside: Collection[str] = (),
) -> Steps:
    """`sees_all` is false if the index lacks files. Edits of those `set_aside` are doubtful.

    Raises RefusedError.
    """
    if (prefix := prefixes.prefix_at(names, offset)) is not None:
        return (yield from _of_prefix(project, names, names.view.text[slice(*prefix)], new))
    asked = target.subject_at(names, offset, new)
    result = Renaming({}, {}, [])
    if asked.new_key == asked.key:
        return result
    home, spelling = asked.home, spelling_of(asked)
    subjects = list({each.key: each for each in [*spelling.generated(), asked][::-1]}.values())
    shared = [each for each in subjects if not each.is_lexical]
    if not sees_all and any(home.system.is_shared(home.path, each.key) for each in shared):
        raise RefusedError("other files may use it, and the workspace is not wholly indexed")
    for each in subjects:
        result.cautions.extend(spelling.cautions(each))
        if not each.is_lexical and each.kind != "field":
            result.cautions.extend(built_elsewhere(each, spelling.builders))
        yield
    keys = [key for each in subjects for key in (each.key, each.new_key)]
    words = [(s, word) for s in shared for word in (s.key, f"{s.new_key} ")]
    paths = [home.path, *(p for s, w in words for p in home.files_that_may_use(s.meaning, w))]
    before: dict[str, proof.Senses] = {}
    for path in dict.fromkeys(paths):
        file = home.of_keys(keys, path)
        if file is None and os.path.basename(path) in home.view.text:
            _sweep_other_language(home, path, shared, result)
        elif file is not None:
            before[path] = proof.senses(file, keys)
            _sweep(file, subjects, spelling, result, path in set_aside)
            if path in result.changes and not target.is_editable(names, path):
                _leave_alone(file, result)
        yield
    seen_outside = [each for each in shared if home.system.is_shared(home.path, each.key)]
    for data in data_files.spelling(home.sources, [s.key for s in seen_outside]):
        if data is not None and data not in before:
            _sweep_data(home, data, seen_outside, spelling, result)
        yield
    with contextlib.closing(_edited(project, result)) as after:
        yield from _prove(after, subjects, spelling, keys, before, result)
    return result


def _sweep(
    file: Names, subjects: list[Subject], spelling: Spelling, result: Renaming, is_set_aside: bool
) -> None:
    own = [each for each in subjects if not each.is_lexical or each.home.path == file.path]
    found = {change[:2]: change for s in own[::-1] for change in Sweep(file, s, spelling).changes()}
    changes = sorted(found.values())
    if not changes:
        return
    certainty.check_mergeable(file)
    for first, second in pairwise(changes):
        if first.end > second.start:
            raise RefusedError(f"the name at {where(file, first.start)} has two meanings")
    if is_set_aside:
        reasons = (
            f"{where(file, c.start)} uses it, and is excluded or not in the workspace"
            for c in changes
        )
        changes = [c._replace(doubt=c.doubt or r) for c, r in zip(changes, reasons, strict=True)]
    result.changes[file.path], result.views[file.path] = changes, file.view


def _leave_alone(file: Names, result: Renaming) -> None:
    """An installed package may spell the name, but must not be known to use it."""
    if not all(each.doubt for each in result.changes.pop(file.path)):
        raise RefusedError(f"it is also used outside the workspace, in {file.path}")
    del result.views[file.path]


def _sweep_other_language(
    home: Names, path: str, subjects: list[Subject], result: Renaming
) -> None:
    name, view = os.path.basename(path), home.sources.view(path)
    found = [c for s in subjects for c in in_other_language(name, view.text, s)] if view else []
    if view and found:
        result.changes[path], result.views[path] = sorted(found), view


def _sweep_data(
    home: Names, path: str, subjects: list[Subject], spelling: Spelling, result: Renaming
) -> None:
    """It is read as the definition's own file is."""
    if view := home.sources.view(path):
        tree = parse(view.text, home.view.tree.dialect, home.view.tree.internals.options)
        file = home.elsewhere(path, of_names(View(tree), [each.key for each in subjects]))
        if found := [change for each in subjects for change in in_data(file, each, spelling)]:
            result.changes[path], result.views[path] = sorted(found), view


def _edited(project: Project, result: Renaming) -> Project:
    views = {path: proof.edited(result.views[path], own) for path, own in result.changes.items()}
    return project.with_views(views)


def _prove(
    after: Project,
    subjects: list[Subject],
    spelling: Spelling,
    keys: list[str],
    before: dict[str, proof.Senses],
    result: Renaming,
) -> Iterator[None]:
    checked, start = proof.Proof(), after.names(subjects[0].home.path, [])
    assert start is not None
    for path, senses in before.items():
        if senses and (file := start.of_keys(keys, path)) is not None:
            checked.check(senses, file, keys, result.changes.get(path, []))
        yield
    for each in subjects:
        identity = checked.after(each.meaning.identity)
        if not each.is_lexical and each.kind != "field" and identity is not None:
            yield from spelling.check_result(start, identity, each)


def _of_prefix(project: Project, names: Names, old: str, new: str) -> Steps:
    target.check_valid(names, new)
    file = names.of_keys([old, new]) or names
    if not target.is_editable(names, names.path):
        raise RefusedError(f"{names.path} is outside the workspace")
    certainty.check_mergeable(file)
    changes: list[Change] = prefixes.changes(file, old, new)
    for each in (c for c in changes if certainty.is_in_broken_form(file, c.start)):
        raise RefusedError(f"the form at {where(file, each.start)} has an error")
    result = Renaming({file.path: changes}, {file.path: file.view}, [])
    spelt = {use.key for use in file.uses("") if use.key.startswith(old) and use.key != old}
    keys = sorted(spelt | {new + key[len(old) :] for key in spelt})
    with contextlib.closing(_edited(project, result)) as after:
        edited = after.names(file.path, [])
        edited = edited and edited.of_keys([old, new])
        assert edited is not None
        proof.Proof().check(proof.senses(file, keys), edited, keys, changes)
        if edited.system.exported_names(file.path) != file.system.exported_names(file.path):
            raise RefusedError(f"the file exports names with the prefix `{old}`")
    yield
    return result


def finished(steps: Steps) -> Renaming:
    while True:
        try:
            next(steps)
        except StopIteration as end:
            found: Renaming = end.value
            return found
