"""From a name to its definitions, and to its uses."""

from __future__ import annotations

from collections.abc import Iterator

from lispread_server.analysis.answers import Meaning, Place
from lispread_server.analysis.guides import guide_of
from lispread_server.analysis.macros import Macros
from lispread_server.analysis.names import Names, Use
from lispread_server.analysis.project import Project
from lispread_server.analysis.scopes import analysis as analyses
from lispread_server.analysis.scopes import records
from lispread_server.analysis.view import Span, View


def definitions(names: Names, offset: int) -> list[Place]:
    use = names.at(offset)
    name = use and use.occurrence
    if use is None or use.meaning is None or not use.meaning.places:
        if name and name.binding:
            return [names.place(name.binding)]
        module = names.module_at(offset)
        if module:
            return [Place(module, 0, 0, "", "module")]
        return guide_of(names).built_in(use) if use else []
    if name is None:
        return list(use.meaning.places)
    is_special = use.meaning.places[0].kind == "variable" and names.system.has_dynamic_variables
    if not name.flags & records.BINDS and not is_special and _may_be_rebound(names, use):
        return []
    # A pattern variable that is named for its sort leads on to that.
    sorts = [
        n for n in names.analysis.occurrences if n.start == use.start and n.space == records.SORTS
    ]
    meaning = (sorts and names.meaning(sorts[0])) or use.meaning
    return names.reading.in_order(name, meaning.places)


def _may_be_rebound(names: Names, use: Use) -> bool:
    spelt = names.of_keys([use.key]) or names
    name = spelt.analysis.at(use.start)
    return name is not None and Macros(spelt).covering(name) is not None


def _in_tree(file: Names | None, meaning: Meaning, keys: list[str]) -> dict[Span, bool]:
    uses = (use for key in keys for use in (file.uses(key) if file else ()))
    return {
        (use.start, use.end): bool(use.occurrence and use.occurrence.flags & records.BINDS)
        for use in uses
        if use.answer.identity == meaning.identity
    }


def references(
    project: Project, names: Names, offset: int, with_definitions: bool
) -> Iterator[tuple[str, list[Span]]]:
    """A file at a time, with this one first."""
    use = names.at(offset)
    if use is None or use.answer.identity is None:
        if use is not None and use.key in names.view.vocabulary.standard:
            yield names.path, [span for span, _ in highlights(names.view, offset)]
        return
    meaning = use.meaning or Meaning(use.answer.identity, ())
    key = meaning.places[0].key if meaning.places else use.key
    keys = list({key, use.key})
    # A field, a class's method and an attribute are local names that other code spells.
    kind = meaning.places[0].kind if meaning.places else ""
    is_in_a_form = kind == "pattern" or (kind == "method" and not names.system.needs_index)
    is_spelt = bool(use.occurrence and use.occurrence.flags & records.INERT) or kind == "method"
    is_field = kind == "field" or (is_in_a_form and is_spelt)
    is_lexical = use.occurrence is not None and names.is_lexical(use.occurrence) and not is_field
    for path in [names.path] if is_lexical else names.files_that_may_use(meaning, f"{key} "):
        if is_lexical or is_field:
            found = _in_tree(names.of_keys(keys, path), meaning, keys)
        else:
            found = {each[:2]: each.binds for each in project.uses(path, meaning, keys)}
        yield path, sorted(span for span, binds in found.items() if with_definitions or not binds)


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
