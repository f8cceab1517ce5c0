"""What a dialect knows of its names, as data for recovery and for editor features."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import cached_property

import attrs

from lispread.dialects.descriptions import Description
from lispread.dialects.notation import Grammars, usage
from lispread.dialects.shapes import patterns_of
from lispread.parser.recovery.clues import patterns
from lispread.parser.recovery.clues.patterns import Shape, Shapes


@attrs.frozen(kw_only=True, eq=False, slots=False)
class Vocabulary:
    forms: Mapping[str, Description]
    other_definitions: re.Pattern[str]  # heads that look like a project's own defining forms
    markers: frozenset[str] = frozenset()  # names that are syntax anywhere, such as `&optional`
    # Forms whose bodies are often not indented. A module takes the rest of its file.
    modules: frozenset[str] = frozenset()
    wrappers: frozenset[str] = frozenset()
    datum_comment: str = "#;"
    has_packages: bool = False  # so that a name may be qualified, and a keyword is a symbol
    has_namespaces: bool = False  # whether functions, variables and types have one each
    defines_globally: bool = False  # whether a definition is global wherever it stands
    nil_is_empty_list: bool = False
    folds_case: bool = False
    keywords_take_values: bool = False
    sections: dict[str, int] = attrs.field(factory=dict)  # commands that start a section, by depth
    indent_style: str  # "drracket", "lisp" or "scheme"
    rules: str  # the parts that the forms' grammars share
    module_system: str  # "racket", "libraries" or "packages"
    standard_file: str  # the standard names; `bench/standard_names.py` writes it
    has_hygiene: bool = True  # whether every macro keeps its own names apart from its user's
    aliases: Mapping[str, str] = attrs.field(factory=dict)  # a project's forms, and their models

    def with_aliases(self, pairs: Iterable[tuple[str, str]]) -> Vocabulary:
        """Each first name is described as the second is, if this dialect knows that."""
        keyed = ((self.key(name), self.key(model)) for name, model in pairs)
        aliases = {name: model for name, model in keyed if model in self.forms}
        forms = {**self.forms, **{name: self.forms[model] for name, model in aliases.items()}}
        return attrs.evolve(self, forms=forms, aliases=aliases) if aliases else self

    @cached_property
    def grammars(self) -> Grammars:
        return Grammars(self.rules)

    @cached_property
    def shapes(self) -> Shapes:
        names = {name for name, each in self.forms.items() if each.usually}
        return Shapes(names, self._shape, self.folds_case, self.keywords_take_values)

    def _shape(self, name: str) -> Shape:
        known = self.forms[name]
        ways = self.grammars.form(known.usually)
        return Shape(patterns_of(ways), known.is_syntax, known.body, self._wraps(name))

    def _wraps(self, name: str) -> int:
        model = self.aliases.get(name, name)
        if model in self.modules:
            return patterns.WHOLE_FILE
        return patterns.SOME_FORMS if model in self.wrappers else patterns.NO_FORMS

    @cached_property
    def indent_rules(self) -> dict[str, str]:
        return {name: each.indent for name, each in self.forms.items() if each.indent}

    @cached_property
    def standard(self) -> dict[str, str]:
        """The kind of each standard name, then its parameters if known. The commonest are first."""
        with open(self.standard_file, encoding="utf-8") as file:
            lines = file.read().splitlines()
        return {name: about for name, _, about in (line.partition(" ") for line in lines)}

    def key(self, name: str) -> str:
        """`name` as the tables spell it."""
        if self.has_packages and ":" in name[1:]:
            name = name.rpartition(":")[2]
        return name.lower() if self.folds_case else name

    def is_syntax(self, key: str) -> bool:
        return key in self.forms and self.forms[key].is_syntax

    def defines(self, key: str) -> str:
        """What a form with this head defines, or an empty string."""
        known = self.forms[key].defines if key in self.forms else ""
        return known or ("other" if self.other_definitions.match(key) else "")


def syntax_of(vocabulary: Vocabulary, key: str) -> list[str]:
    """How a form is written, as a manual would show it: a line for each way, if it is known."""
    known = vocabulary.forms.get(key)
    if known is None or not known.is_exact:
        return []
    return usage(key, vocabulary.grammars.form(known.grammar))
