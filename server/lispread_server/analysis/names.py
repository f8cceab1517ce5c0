"""A file's names, together with what lies beyond the file."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from lispread.tooling import Placed
from lispread_server.analysis.answers import (
    Answer,
    Meaning,
    Place,
    Unbound,
    Unknown,
    Visible,
    meaning_at,
)
from lispread_server.analysis.linker import Linker
from lispread_server.analysis.scopes import analysis as analyses
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.analysis import Analysis
from lispread_server.analysis.scopes.parts import first_part, forms_around, is_form, parts_of
from lispread_server.analysis.scopes.records import Binding, Occurrence
from lispread_server.analysis.summaries import Site
from lispread_server.analysis.system import Reading
from lispread_server.analysis.view import Span

_MOST_WITH_METHODS = 30  # files


def is_local(binding: Binding | None) -> bool:
    return binding is not None and not binding.scope.is_module


class Use(NamedTuple):
    """A name in code, or else in an import or a package's definition."""

    start: int
    end: int
    key: str
    answer: Answer
    occurrence: Occurrence | None

    @property
    def meaning(self) -> Meaning | None:
        return self.answer if isinstance(self.answer, Meaning) else None


class Names:
    def __init__(
        self,
        path: str,
        analysis: Analysis,
        linker: Linker,
        taught: Callable[[str, Analysis], Names] | None = None,
    ) -> None:
        """`taught` gives the names of another analysis, with the project's macros understood."""
        self._taught = taught
        self.path = path
        self.analysis = analysis
        self.view = analysis.view
        self.system = linker.system(analysis.view)
        self.sources = linker.files.sources
        self._linker = linker
        self._spelt: dict[tuple[str, str], tuple[Place, ...]] = {}

    @cached_property
    def reading(self) -> Reading:
        return self.system.reading(self.analysis)

    def elsewhere(self, path: str, analysis: Analysis) -> Names:
        return self._taught(path, analysis) if self._taught else Names(path, analysis, self._linker)

    def of_keys(self, keys: list[str], path: str | None = None) -> Names | None:
        """The names that hold one of `keys`, here or in another file of this kind of dialect."""
        view = self.view if path in (None, self.path) else self.sources.view(path or "")
        if view is None or self._linker.system(view) is not self.system:
            return None
        return self.elsewhere(path or self.path, analyses.of_names(view, keys))

    def everywhere(self, *keys: str) -> Iterator[tuple[Names, Occurrence]]:
        """The names of just these spellings, in all of the project's own files."""
        paths = {path for key in keys for path in self.sources.mentioning(f"{key} ")}
        for path in sorted(paths | {self.path}):
            is_foreign = path != self.path and self.system.is_installed(path)
            if file := None if is_foreign else self.of_keys(list(keys), path):
                yield from ((file, each) for each in file.analysis.occurrences if each.key in keys)

    def within(self, span: Span) -> Names:
        return self.elsewhere(self.path, Analysis(self.view, [span]))

    def definition_at(self, place: Place) -> tuple[Names, Placed] | None:
        """The form that defines something, with the names in it."""
        view = self.view if place.path == self.path else self.sources.view(place.path)
        forms = forms_around(view, place.start) if view else []
        if view is None or not forms:
            return None
        defining = (f for f in forms[::-1] if view.vocabulary.defines(view.head(f.node, f.start)))
        form = next(defining, forms[-1])
        return self.elsewhere(place.path, Analysis(view, [(form.start, form.end)])), form

    def head(self, form: Placed) -> str:
        first = first_part(form) if is_form(form) else None
        return self.view.key(first.start, first.end) if first and not first.node.children else ""

    def place(self, binding: Binding) -> Place:
        key, kind, is_generated = binding.key, binding.kind, bool(binding.recipe)
        span = binding.start, binding.end
        return Place(self.path, *span, key, kind, binding.space, binding.is_guess, is_generated)

    def place_of(self, home: tuple[str, int]) -> Place:
        return self._linker.place(*home)

    def linked(self, name: Occurrence) -> Answer:
        """By scopes and modules alone. It is quick, but `Unbound` ignores the macros around."""
        if name.flags & (records.MESSAGE | records.ATTRIBUTE):
            return self._by_spelling(name)
        reference = self.reading.reference(name)
        found = reference and self._linker.answer(self.system, self.path, reference)
        if isinstance(found, Meaning) and name.owner:
            return _field_of(found, name.key)
        if name.binding is not None and not (isinstance(found, Meaning) or self._is_symbol(name)):
            return meaning_at(self.place(name.binding))
        return Unknown("it is data here", True) if found is None else found

    def _by_spelling(self, name: Occurrence) -> Answer:
        """A method after `send`, or an attribute of a pattern variable."""
        asked = name.key, name.owner
        if asked not in self._spelt:
            is_message = name.flags & records.MESSAGE
            self._spelt[asked] = self._methods(name.key) if is_message else self._attributes(name)
        places = self._spelt[asked]
        if not places:
            return Unknown("no class that is known has it", True)
        identity = ("spelling", *asked) if places[1:] else meaning_at(places[0]).identity
        return Meaning(identity, places, False, "only its spelling says which is meant")

    def _methods(self, key: str) -> tuple[Place, ...]:
        """Those of this file, or else of the project, if few files spell the name."""
        others = sorted(set(self.sources.mentioning(f" {key} ")) - {self.path})
        for paths in ([self.path], others * (len(others) <= _MOST_WITH_METHODS)):
            found = tuple(
                file.place(each)
                for file in filter(None, (self.of_keys([key], path) for path in paths))
                for each in file.analysis.bindings
                if each.key == key and each.kind == "method" and is_local(each)
                if "private" not in file.head(each.form)
            )
            if found:
                return found
        return ()

    def _attributes(self, name: Occurrence) -> tuple[Place, ...]:
        owner = Occurrence(name.owner, name.start, name.end, name.scope, name.space, 0)
        owner.binding = name.scope.lookup(name.owner, name.space)
        meaning = self.meaning(owner)
        home = self.definition_at(meaning.places[0]) if meaning and meaning.places else None
        if home is None:
            return ()
        file, form = home
        own = (each for each in file.analysis.bindings if form.start < each.start < form.end)
        return tuple(
            file.place(each) for each in own if (each.key, each.kind) == (name.key, "pattern")
        )

    def _is_symbol(self, name: Occurrence) -> bool:
        return self.system.has_dynamic_variables and not is_local(name.binding)

    def meaning(self, name: Occurrence) -> Meaning | None:
        found = self.linked(name)
        return found if isinstance(found, Meaning) else None

    def stand_in(self, made: Binding) -> Occurrence:
        """A use of a generated name, as if it stood where that is made."""
        name = Occurrence(made.key, made.start, made.end, made.scope, made.space, 0)
        name.binding = made.scope.own(made.key, made.space)
        return name

    def is_lexical(self, name: Occurrence) -> bool:
        """Whether it is local, and no declaration makes it global all the same."""
        own = name.binding
        return (
            own is not None and is_local(own) and self.linked(name) == meaning_at(self.place(own))
        )

    def answer(self, name: Occurrence) -> Answer:
        found = self.linked(name)
        gap = self._gap(name) if isinstance(found, Unbound) else ""
        return Unknown(gap, False, found.identity) if gap else found

    def _gap(self, name: Occurrence) -> str:
        """Why the scopes at `name` may hold more than was seen."""
        if name.scope.in_template:
            return "it is in a macro's output"
        if self.view.tree.doubts:
            return self.view.tree.doubts[0].reason
        around = forms_around(self.view, name.start)
        beside = [part for form in around for part in parts_of(form)[1:] if is_form(part)]
        firsts = sorted({(p.start, p.end) for p in map(first_part, around + beside) if p})
        file = self.elsewhere(self.path, Analysis(self.view, [(end, end) for _, end in firsts]))
        ends = {end for _, end in firsts} - {name.end}
        for head in file.analysis.occurrences:
            if head.flags & records.HEAD and head.end in ends and not file.is_understood(head):
                return f"`{head.key}` may bind it"
        return ""

    def is_understood(self, head: Occurrence) -> bool:
        """Whether a form with this head binds nothing unseen."""
        if head.flags & (records.SYNTAX | records.LEARNED):
            return self.analysis.explains(head)
        return self.kind(head) not in ("", "other", "pattern", "macro")

    def visible(self, name: Occurrence) -> Visible:
        """What other files offer where `name` stands. Its own scopes are `name.scope.chain()`."""
        free = Occurrence(name.key, name.start, name.end, name.scope, name.space, name.flags)
        reference = self.reading.reference(free)
        return self.system.visible(self.path, reference) if reference else Visible({})

    def kind(self, name: Occurrence) -> str:
        """What the name is defined as, or an empty string if nothing says."""
        if name.binding is not None and not name.binding.is_guess:
            return name.binding.kind
        meaning = self.meaning(name)
        standard = self.view.vocabulary.standard.get(name.key, "").partition(" ")[0]
        if meaning is None or meaning.is_guess:
            return standard
        # Racket's functions with keywords or contracts are defined as macros.
        is_own = self.sources.holds(meaning.places[0].path)
        return meaning.places[0].kind if is_own or not standard else standard

    def _mentioned(self, site: Site) -> Use:
        answer = self._linker.answer(self.system, self.path, site.reference)
        return Use(site.start, site.end, site.reference.key, answer, None)

    def at(self, offset: int) -> Use | None:
        name = self.analysis.at(offset)
        if name is None or name.flags & records.INERT:
            for site in self.reading.mentions:
                if site.start <= offset <= site.end:
                    return self._mentioned(site)
        return Use(name.start, name.end, name.key, self.linked(name), name) if name else None

    def _beside(self, mentions: Iterable[Site]) -> Iterator[Occurrence]:
        """The names that are more than one of `mentions`. An import may also bind its name."""
        mentioned = {site.end for site in mentions}
        names = self.analysis.occurrences
        return (each for each in names if each.end not in mentioned or each.flags & records.BINDS)

    def uses(self, key: str) -> Iterator[Use]:
        """The names that end in `key`, as one with a prefix does."""
        mentions = [each for each in self.reading.mentions if each.reference.key.endswith(key)]
        yield from map(self._mentioned, mentions)
        for name in self._beside(mentions):
            if name.key.endswith(key):
                yield Use(name.start, name.end, name.key, self.linked(name), name)

    def sites(self) -> Iterator[Site]:
        """Every name that may be global."""
        reading = self.reading
        yield from reading.mentions
        for name in self._beside(reading.mentions):
            reference = reading.reference(name)
            if reference is not None:
                yield Site(name.start, name.end, reference, bool(name.flags & records.BINDS))

    def places(self, homes: Iterable[tuple[str, int]]) -> list[Place]:
        return [self._linker.place(*home) for home in homes]

    def module_at(self, offset: int) -> str | None:
        """The file that an import at `offset` names."""
        named = (each for (start, end), each in self.reading.module_paths if start <= offset < end)
        files = (self.system.file_of_module(self.path, each) for each in named)
        return next(filter(None, files), None)

    def files_that_may_use(self, meaning: Meaning, word: str) -> list[str]:
        """Of those that hold `word`, with this file first. `meaning` is not lexical."""
        homes = [place.path for place in meaning.places]
        spelling = sorted(self.sources.mentioning(word))
        first = meaning.places[0] if homes else None
        if (
            first
            and first.kind not in ("field", "method")
            and not self.system.is_shared(first.path, first.key)
        ):
            inside = set(self.system.insiders(first.path))
            spelling = [path for path in spelling if path in inside]
        return list(dict.fromkeys([self.path, *homes, *spelling]))


def _field_of(accessor: Meaning, key: str) -> Answer:
    place = accessor.places[0] if accessor.places else None
    if place is None or not place.is_generated:
        return Unknown("its structure's definition is not known")
    return meaning_at(place._replace(key=key, kind="field", is_generated=False))
