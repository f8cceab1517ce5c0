"""What a dialect knows of its names, as data for recovery and for editor features."""

import re
from collections.abc import Mapping

import attrs

from lispread.parser.recovery.costs.patterns import Shapes


def by_name(groups: Mapping[str, str]) -> dict[str, str]:
    """From `{value: "name name ..."}` to `{name: value}`."""
    return {name: value for value, names in groups.items() for name in names.split()}


@attrs.frozen(kw_only=True, eq=False)
class Vocabulary:
    shapes: Shapes
    special: frozenset[str]  # heads that are syntax, not calls
    definitions: Mapping[str, str]  # from a head to what it defines
    other_definitions: re.Pattern[str]  # heads that look like a project's own defining forms
    markers: frozenset[str] = frozenset()  # names that are syntax anywhere, such as `&optional`
    datum_comment: str = "#;"
    has_packages: bool = False
    sections: dict[str, int] = attrs.field(factory=dict)  # commands that start a section, by depth
    indent_style: str  # "drracket", "lisp" or "scheme"
    indent_rules: Mapping[str, str]

    def key(self, name: str) -> str:
        """`name` as the tables spell it."""
        if self.has_packages and ":" in name[1:]:
            name = name.rpartition(":")[2]
        return name.lower() if self.shapes.folds_case else name

    def defines(self, key: str) -> str:
        """What a form with this head defines, or an empty string."""
        return self.definitions.get(key) or ("other" if self.other_definitions.match(key) else "")
