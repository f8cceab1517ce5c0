"""The one description of a form, for recovery, indentation, the outline, tokens and scopes."""

from typing import NamedTuple


class Description(NamedTuple):
    names: str  # with spaces between
    is_syntax: bool  # not a function
    shape: str | None  # of what follows the head, in the notation of `recovery.clues.patterns`
    body: bool  # whether its later lines are usually indented by two
    indent: str  # a rule of the dialect's style of indentation
    defines: str  # the kind of thing, for the outline and for colours
    scope: str  # what it binds and uses, in the notation of the server's `scopes.notation`
    library: str = ""  # words, one of which a file holds if the name means this form there


def form(
    names: str,
    shape: str | None = None,
    body: bool = False,
    indent: str = "",
    defines: str = "",
    scope: str = "",
    library: str = "",
) -> Description:
    return Description(names, True, shape, body, indent, defines, scope, library)


def call(names: str, shape: str | None = None, indent: str = "", scope: str = "") -> Description:
    return Description(names, False, shape, False, indent, "", scope)


def by_name(*descriptions: Description) -> dict[str, Description]:
    return {name: each for each in descriptions for name in each.names.split()}
