"""From a name to its definitions, and to its uses."""

from __future__ import annotations

from collections.abc import Iterator

from lispread_server.features.modules.summaries import Meaning, Place
from lispread_server.features.navigation.macros import Macros
from lispread_server.features.navigation.names import Names, Use, is_local
from lispread_server.features.scopes import analysis as analyses
from lispread_server.features.scopes import records
from lispread_server.features.view import Span, View


def definitions(names: Names, offset: int) -> list[Place]:
    use = names.at(offset)
    if use is None or use.meaning is None:
        module = names.system.module_at(names.path, names.analysis, offset)
        return [Place(module, 0, 0, "", "module")] if module else []
    if (
        use.occurrence is not None
        and not use.occurrence.flags & records.BINDS
        and _may_be_rebound(names, use)
    ):
        return []
    # A pattern variable that is named for its sort leads on to that.
    sorts = [
        n for n in names.analysis.occurrences if n.start == use.start and n.space == records.SORTS
    ]
    return list(((sorts and names.meaning(sorts[0])) or use.meaning).places)


def _may_be_rebound(names: Names, use: Use) -> bool:
    spelt = names.of_keys([use.key]) or names
    name = spelt.analysis.at(use.start)
    return name is not None and Macros(spelt).covering(name) is not None


def files_that_may_use(names: Names, meaning: Meaning, key: str, use: Use) -> Iterator[Names]:
    """This file first."""
    paths = [names.path]
    binding = use.occurrence.binding if use.occurrence else None
    is_private = binding is not None and (
        is_local(binding) or not names.system.is_shared(names.path, names.analysis, binding.key)
    )
    if not is_private:
        paths += [place.path for place in meaning.places] + sorted(
            names.system.sources.mentioning(key)
        )
    for path in dict.fromkeys(paths):
        if (found := names.of_keys(list({key, use.key}), path)) is not None:
            yield found


def same_as(names: Names, meaning: Meaning, keys: list[str]) -> list[Use]:
    uses = {
        use.start: use
        for key in dict.fromkeys(keys)
        for use in names.uses(key)
        if use.meaning and use.meaning.identity == meaning.identity
    }
    return [uses[start] for start in sorted(uses)]


def references(
    names: Names, offset: int, with_definitions: bool
) -> Iterator[tuple[str, View, list[Span]]]:
    """A file at a time."""
    use = names.at(offset)
    if use is None or use.meaning is None:
        if use is not None and use.key in names.view.vocabulary.standard:
            yield names.path, names.view, [span for span, _ in highlights(names.view, offset)]
        return
    key = use.meaning.places[0].key if use.meaning.places else use.key
    for file in files_that_may_use(names, use.meaning, key, use):
        found = same_as(file, use.meaning, [key, use.key])
        kept = [
            u
            for u in found
            if with_definitions or not (u.occurrence and u.occurrence.flags & records.BINDS)
        ]
        yield file.path, file.view, [(each.start, each.end) for each in kept]


def highlights(view: View, offset: int) -> list[tuple[Span, bool]]:
    """The uses in this file, each with whether it binds. A free name's are all of its spelling."""
    name = analyses.around(view, offset).at(offset)
    if name is None:
        return []
    analysis = analyses.of_names(view, [name.key])
    name = analysis.at(offset) or name
    same = [
        each
        for each in analysis.occurrences
        if each.key == name.key and each.binding is name.binding
    ]
    return sorted(((each.start, each.end), bool(each.flags & records.BINDS)) for each in same)
