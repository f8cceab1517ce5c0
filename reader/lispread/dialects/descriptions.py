"""The one description of a form, which recovery, indentation, the outline and tokens all read."""

from typing import NamedTuple


class Description(NamedTuple):
    names: str  # with spaces between
    is_syntax: bool  # not a function
    shape: str | None  # of what follows the head, in the notation of `recovery.clues.patterns`
    body: bool  # whether its later lines are usually indented by two
    indent: str  # a rule of the dialect's style of indentation
    defines: str  # the kind of thing, for the outline and for colours


def form(
    names: str, shape: str | None = None, body: bool = False, indent: str = "", defines: str = ""
) -> Description:
    return Description(names, True, shape, body, indent, defines)


def call(names: str, shape: str | None = None, indent: str = "") -> Description:
    return Description(names, False, shape, False, indent, "")


def by_name(*descriptions: Description) -> dict[str, Description]:
    return {name: each for each in descriptions for name in each.names.split()}
