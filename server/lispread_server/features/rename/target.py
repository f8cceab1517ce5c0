"""What a rename is of, and whether that is the user's to change."""

from __future__ import annotations

import re

from lispread import parse
from lispread_server.analysis.answers import Meaning, Unknown
from lispread_server.analysis.files import is_within
from lispread_server.analysis.names import Names, Use
from lispread_server.analysis.scopes import records
from lispread_server.analysis.spelling import RefusedError, Subject

# The reader's abbreviations stand for the last of these, with no trace in the text.
_RESERVED = re.compile(
    r"(?:_|\.\.\.\+?|&.*|nil|#%.*|(?:quasi|un)?(?:quote|syntax)(?:-splicing)?)\Z"
)


def is_editable(names: Names, path: str) -> bool:
    """An installed package is not, unless it is itself what the user has opened."""
    sources, is_installed = names.sources, names.system.is_installed
    if not is_installed(path):
        return sources.holds(path) or path == names.path
    opened = (folder for folder in sources.folders if is_within(path, folder))
    return sources.holds(path) and (not sources.folders or any(map(is_installed, opened)))


def renamable(names: Names, offset: int) -> tuple[Use, Meaning]:
    """The name at `offset`, if it is one that could be renamed."""
    use = names.at(offset)
    if use is None:
        raise RefusedError("there is no name here")
    meaning = use.meaning
    if meaning is None or not meaning.places:
        if use.occurrence is not None and use.occurrence.flags & records.INERT:
            raise RefusedError(f"`{use.key}` is not used as a variable or a function here")
        is_bound = use.occurrence is not None and use.occurrence.binding is not None
        what = "is a special variable that is" if is_bound else "is"
        is_told = isinstance(use.answer, Unknown) and not use.answer.is_foreign
        reason = f": {use.answer.reason}" if isinstance(use.answer, Unknown) and is_told else ""
        raise RefusedError(f"`{use.key}` {what} not defined in the workspace{reason}")
    for place in meaning.places:
        if not is_editable(names, place.path):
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
    return use, meaning


def check_valid(names: Names, new: str) -> None:
    tree = names.view.tree
    parsed = parse(new, tree.dialect, tree.internals.options)
    tokens = parsed.root.children
    key = names.view.vocabulary.key(new)
    is_plain = len(key) == len(new) and not _RESERVED.match(key) and not set(new) & set("|\\@")
    if len(tokens) != 1 or tokens[0].kind != "symbol" or parsed.diagnostics or not is_plain:
        raise RefusedError(f"`{new}` is not a valid name")


def subject_at(names: Names, offset: int, new: str) -> Subject:
    use, meaning = renamable(names, offset)
    check_valid(names, new)
    place = meaning.places[0]
    home = names.of_keys([place.key], place.path)
    binder = home.analysis.at(place.start) if home else None
    meant = home.meaning(binder) if home and binder else None
    if home is None or binder is None or binder.binding is None or meant is None:
        raise RefusedError(f"the definition of `{use.key}` cannot be read")
    is_lexical = home.is_lexical(binder) and binder.kind != "field"
    spans = ((0, len(place.key)),)
    return Subject(home, binder, binder.binding, meant, place.key, spans, new, is_lexical)
