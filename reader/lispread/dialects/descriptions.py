"""The one description of a form, for recovery, indentation, the outline, scopes and lints."""

from typing import NamedTuple

ANYTHING = "(_ any ...)"


class Description(NamedTuple):
    names: str  # with spaces between
    grammar: str  # as `notation` reads it; empty if nothing is known of what the form binds
    is_exact: bool  # whether the grammar takes every valid use, and each `expr` is evaluated
    is_syntax: bool  # not a function
    usually: str  # what recovery expects, if anything. It is the grammar, unless that misleads
    body: bool = False  # whether its later lines are usually indented by two
    indent: str = ""  # a rule of the dialect's style of indentation
    defines: str = ""  # the kind of thing, for the outline and for colours
    library: str = ""  # words, one of which a file holds if the name means this form there


def form(
    names: str,
    grammar: str,
    *,
    usually: str = "",
    body: bool = False,
    indent: str = "",
    defines: str = "",
) -> Description:
    """A form of which the grammar is the whole truth, so a use that does not fit is a mistake."""
    return Description(names, grammar, True, True, usually or grammar, body, indent, defines)


def sketch(
    names: str,
    grammar: str = "",
    *,
    usually: str = "",
    body: bool = False,
    indent: str = "",
    defines: str = "",
    library: str = "",
) -> Description:
    """A form whose grammar serves to find its names. Lints keep out of it."""
    usually = usually or (grammar if body else "")
    return Description(names, grammar, False, True, usually, body, indent, defines, library)


def call(names: str, usually: str = "", *, grammar: str = "", indent: str = "") -> Description:
    """A function."""
    return Description(names, grammar, False, False, usually, indent=indent)


def by_name(*descriptions: Description) -> dict[str, Description]:
    return {name: each for each in descriptions for name in each.names.split()}
