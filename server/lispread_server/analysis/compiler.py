"""What lints need from one kind of dialect: what its compiler knows of a name, and objects to."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cached_property
from typing import ClassVar, Final, NamedTuple

from lispread import Edit
from lispread.tooling import Placed, kinds
from lispread_server.analysis.answers import Place
from lispread_server.analysis.guide import Guide
from lispread_server.analysis.headers import Header
from lispread_server.analysis.manuals import Entry
from lispread_server.analysis.names import Names
from lispread_server.analysis.scopes.records import Binding, Occurrence
from lispread_server.analysis.signatures import OPTIONAL, Signature
from lispread_server.analysis.view import Span, View

# What a name is.
FORM: Final = 0  # the standard form that the vocabulary describes
VALUE: Final = 1  # a function or a variable
MACRO: Final = 2
UNKNOWN: Final = 3
FREE: Final = 4  # nothing that was seen binds it

# How much of what could bind a free name was seen.
ALL_SEEN: Final = 0
MACROS_UNSEEN: Final = 1  # the text is there, but a macro in it may make more names
LIBRARY_UNSEEN: Final = 2

_ATOMS = (kinds.NUMBER, kinds.BOOLEAN, kinds.CHARACTER, kinds.KEYWORD, kinds.HERE_STRING)
LITERALS: Final = frozenset((*_ATOMS, *kinds.STRINGS, kinds.VECTOR, kinds.QUOTE, kinds.FUNCTION))
_MACROS = ("macro", "metafunction")
_UNKNOWN_KINDS = ("other", "pattern", "term", "type", "interface", "module", "sort", "test")
_BEFORE_A_WORD = frozenset("()[]{}\"'`,@:#")
_AFTER_A_WORD = frozenset("()[]{}\"'`,;:")


class Known:
    """One meaning of a name. Its signatures are found when it is first called."""

    __slots__ = (
        "counts", "entry", "is_in_tree", "nature", "needs_brackets", "place", "rivals",
        "signatures",
    )  # fmt: skip

    def __init__(self, nature: int, place: Place | None = None, entry: Entry | None = None) -> None:
        self.nature = nature
        self.place = place
        self.rivals: tuple[Place, ...] = ()  # other definitions, any of which may be meant
        self.entry = entry  # in the tables
        self.is_in_tree = False  # whether its place is in the text that is being linted
        self.needs_brackets = False  # whether it is an error without them
        self.signatures: tuple[Signature, ...] | None = None
        self.counts = 0  # a bit for each number of arguments that is known to be right


class Import(NamedTuple):
    """One that may be left out if none of its `names` is used."""

    span: Span
    names: Iterable[str]
    is_needed_anyway: Callable[[], bool]


class Directives(NamedTuple):
    """Of a function that takes a format string."""

    position: int  # of that, among its arguments
    pattern: re.Pattern[str]  # for one directive, with a group `takes` or `idle`
    allows_more: bool = False


def nature_of(kind: str) -> int:
    return MACRO if kind in _MACROS else UNKNOWN if kind in _UNKNOWN_KINDS else VALUE


def places_of(word: str, text: str, span: Span | None = None) -> Iterator[int]:
    """Where `word` ends, each time that it stands whole."""
    start, end = span or (0, len(text))
    at = text.find(word, start, end) if word else -1
    while at >= 0:
        before, after = text[at - 1 : at] or " ", text[at + len(word) : at + len(word) + 1] or " "
        if (before in _BEFORE_A_WORD or before.isspace()) and (
            after in _AFTER_A_WORD or after.isspace()
        ):
            yield at + len(word)
        at = text.find(word, at + 1, end)


class Compiler:
    """For one file. `shared` lasts as long as no file changes."""

    guide_class: ClassVar[type[Guide]]
    variant = ""  # whose extensions of the grammars are valid
    keywords_end_optionals = False  # whether a keyword is never taken for an optional argument
    unbound_severity = "warning"
    splicers: frozenset[str] = frozenset()  # forms whose definitions hold outside them
    quoters: frozenset[str] = frozenset()
    open_books: frozenset[str] = frozenset()  # sketches that define no name but those that are seen
    declarer = ""  # the form that only the start of a body may hold
    guards: frozenset[str] = frozenset()  # forms that catch an error
    phase_shifters: frozenset[str] = frozenset()
    ignorers: frozenset[str] = frozenset()  # forms whose parameters need no use
    formats: ClassVar[dict[str, Directives]] = {}

    def __init__(self, names: Names, shared: dict[Hashable, object]) -> None:
        self.names = names
        self.view = names.view
        self.shared = shared
        self.is_partial = False  # whether some of the project's files may be unseen
        self.guide = self.guide_class(names)
        self._locals: dict[Binding, Known] = {}
        self._globals: dict[Hashable, Known] = {}

    @staticmethod
    def may_read(view: View) -> bool:
        return True

    def reads_file(self) -> bool:
        """Whether its language is known."""
        return True

    def body(self) -> list[Placed]:
        return Placed(self.view.root, 0).data()

    def reads_inner(self, head: Occurrence, name: Placed) -> bool:
        """The same, for the module that this form starts."""
        return True

    def known(self, name: Occurrence) -> Known:
        raise NotImplementedError

    def of_binding(self, binding: Binding) -> Known:
        found = self._locals.get(binding)
        if found is None:
            found = self._locals[binding] = Known(
                UNKNOWN if binding.is_guess else nature_of(binding.kind)
            )
            if binding.kind in ("parameter", "key", "matched", "member"):
                found.signatures, found.counts = (), -1
            else:
                found.place, found.is_in_tree = self.names.place(binding), True
        return found

    def takes(self, name: Occurrence, known: Known, count: int) -> bool:
        """False if a call with this many plain arguments needs a closer look."""
        if known.counts >> count & 1:
            return True
        if known.entry is not None and name.key in self.formats:
            return False
        signatures = () if self.plainly_takes(known, count) else self.signatures(known)
        if signatures and not any(_takes(each, count) for each in signatures):
            return False
        known.counts |= 1 << count
        return True

    def signatures(self, known: Known) -> tuple[Signature, ...]:
        """The ways to call it, as far as its text or the tables say. See `is_settled`."""
        if known.signatures is None:
            known.signatures = self._signatures(known)
        return known.signatures

    def _signatures(self, known: Known) -> tuple[Signature, ...]:
        if known.entry is not None:
            return self.guide.listed(known.entry)
        view = self.home(known)
        header = self.header(view, known.place) if view and known.place else None
        found = [header.signatures if header else ()]
        found += [self._signatures(Known(known.nature, each)) for each in known.rivals]
        return tuple(dict.fromkeys(each for own in found for each in own)) if all(found) else ()

    def place_signatures(self, name: Occurrence, known: Known) -> tuple[Signature, ...]:
        """The ways to write a call that is assigned to."""
        return self.signatures(known) if known.entry else ()

    def header(self, view: View, place: Place) -> Header | None:
        return self.guide.header(view, place)

    def plainly_takes(self, known: Known, count: int) -> bool:
        """A quick look that spares most calls their signatures. False says nothing."""
        return False

    def home(self, known: Known) -> View | None:
        if known.place is None or known.is_in_tree:
            return self.view if known.place else None
        return self.names.sources.view(known.place.path)

    def is_settled(self, name: Occurrence, known: Known, count: int) -> bool:
        """Whether a call that fits none of its signatures is certainly wrong."""
        raise NotImplementedError

    def may_be_called(self, form: Placed) -> bool:
        """Whether this list may stand first in another."""
        return True

    def objects_to(self, fault: str, name: Occurrence | None = None) -> bool:
        """An "empty list", a "number call", a "literal call", a "list call", "syntax as value", a
        "misplaced definition" or a "redefinition" of `name`.
        """
        raise NotImplementedError

    def may_be_shadowed(self, name: Occurrence | None) -> bool:
        """By a library that was not found, which may give a standard name a new meaning."""
        return False

    def may_differ(self, head: Occurrence) -> bool:
        """Whether an implementation or a library that was not found may extend a standard form."""
        return False

    def unseen(self, name: Occurrence) -> int:
        """For a free name."""
        raise NotImplementedError

    def may_be_newer(self, name: Occurrence) -> bool:
        """Whether a later version than that of the tables may have the name."""
        return False

    def is_supplied(self, name: Occurrence, but: Span) -> bool:
        """Whether text beyond the scopes of this file could define it."""
        return False

    def may_be_special(self, name: Occurrence) -> bool:
        """Whether binding this local name may be seen by the functions that are called."""
        return False

    def visible(self, name: Occurrence) -> Iterable[str]:
        """The global names that could stand at `name`."""
        raise NotImplementedError

    def imports_for(self, name: Occurrence) -> list[tuple[str, Edit]]:
        """The modules that export it, each with the edit that imports it."""
        return []

    def not_exported(self) -> Iterator[tuple[Occurrence, str, Iterable[str]]]:
        """Each qualified name that its package does not export, with that and its exports."""
        yield from ()

    def imports(self) -> Iterator[Import]:
        yield from ()

    @cached_property
    def text(self) -> str:
        return self.view.folded_text()


def _takes(signature: Signature, count: int) -> bool:
    most = signature.most
    if signature.keywords:  # what follows the others must be keywords
        most = signature.least + signature.count(OPTIONAL)
    is_short = count < signature.least or any(each.is_needed for each in signature.parameters)
    return not is_short and (most is None or count <= most)
