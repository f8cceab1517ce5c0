"""A project's files, and what is kept of them from one question to the next."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Mapping
from typing import NamedTuple
from weakref import WeakValueDictionary

from lispread_server.analysis.answers import Meaning
from lispread_server.analysis.dialects import SYSTEMS, summary_of
from lispread_server.analysis.files import Files
from lispread_server.analysis.linker import Linker
from lispread_server.analysis.names import Names
from lispread_server.analysis.queries import Queries, derived
from lispread_server.analysis.scopes import analysis as analyses
from lispread_server.analysis.scopes.analysis import Analysis
from lispread_server.analysis.sources import Overlay, Sources
from lispread_server.analysis.summaries import Site, Sites, Summary
from lispread_server.analysis.system import System
from lispread_server.analysis.templates.lessons import Lessons
from lispread_server.analysis.templates.probing import teacher
from lispread_server.analysis.templates.rules import Macro
from lispread_server.analysis.view import Span, View, symbols


class _Uses(NamedTuple):
    system: System
    sites: Sites


class Project:
    def __init__(self, sources: Sources, under: Project | None = None) -> None:
        """`under` has the same texts for most files, and lends its summaries of those."""
        self.sources = sources
        self._under = under
        self.queries = Queries()
        # The plain linker finds the macros, and the other also knows what they define.
        self._plain = Linker(Files(self.queries, sources, self._summarise_plainly), SYSTEMS)
        self._linker = Linker(Files(self.queries, sources, self._summarise), SYSTEMS)
        self._lessons = Lessons(self._plain)
        self._at_hand: WeakValueDictionary[str, Names] = WeakValueDictionary()

    def refreshed(self) -> Project:
        """Call it before each request: until then, the files are taken not to change."""
        self.queries.next_round()
        return self

    def with_views(self, views: Mapping[str, View], own: Collection[str] = ()) -> Project:
        """As it would be with these files. Close it after use."""
        return Project(Overlay(self.sources, views, own), self)

    def close(self) -> None:
        self.queries.clear()

    def system(self, view: View) -> System:
        return self._linker.system(view)

    def names(self, path: str, wanted: list[Span], view: View | None = None) -> Names | None:
        view = view or self.sources.view(path)
        return None if view is None else self.names_in(path, Analysis(view, wanted))

    def around(self, path: str, view: View, offset: int) -> Names:
        return self.names_in(path, analyses.around(view, offset))

    def names_in(self, path: str, analysis: Analysis) -> Names:
        names = self._at_hand[path] = Names(path, analysis, self._linker, self.names_in)
        macros = self._lessons.used_in(names)
        if not macros:
            return names
        taught = Analysis(analysis.view, analysis.wanted, teacher(macros))
        return Names(path, taught, self._linker, self.names_in)

    def _summarise(self, path: str) -> Summary | None:
        plain = self.plain_summary(path)
        if plain is None or not plain.top_heads or not self._plain.files.holds(path):
            return plain
        macros = self._lessons.of(plain.system, path, plain.top_heads)
        return self._taught_summary(path, tuple(sorted(macros.items()))) if macros else plain

    @derived
    def _taught_summary(self, path: str, macros: tuple[tuple[str, Macro], ...]) -> Summary | None:
        view = self._plain.files.view(path)
        return summary_of(view, teacher(dict(macros))) if view else None

    def _summarise_plainly(self, path: str) -> Summary | None:
        under = self._under
        if under is not None and under.sources.stamp(path) == self.sources.stamp(path):
            return under.plain_summary(path)
        view, names = self.sources.view(path), self._at_hand.get(path)
        if view is None:
            return None
        if names is not None and names.view is view and not names.reading.hidden_definitions(view):
            return names.reading.summary()  # a keystroke then costs one walk
        return summary_of(view)

    def summary(self, path: str) -> Summary | None:
        return self._linker.files.summary(path)

    def plain_summary(self, path: str) -> Summary | None:
        """Without what macros define."""
        return self._plain.files.summary(path)

    @derived
    def _uses(self, path: str) -> _Uses | None:
        view = self._linker.files.view(path)
        if view is None:
            return None
        names = self.names_in(path, analyses.of_all(view))
        sites = Sites(names.sites())
        self.summary(path)  # while the tree is at hand
        return _Uses(names.system, sites)

    @derived
    def _spelt(self, path: str) -> str:
        """The file's symbols, a line each. Most files that hold a common word have it in prose."""
        view = self._linker.files.view(path)
        return "".join(f"{each}\n" for each in symbols(view)) if view else ""

    def uses(self, path: str, meaning: Meaning, keys: Collection[str]) -> list[Site]:
        """The uses of a global name that are spelt with one of `keys`. A file is read only once."""
        known = self._uses(path) if any(f"{key}\n" in self._spelt(path) for key in keys) else None
        if known is None:
            return []
        found = {
            site.start: site
            for key in keys
            for site in known.sites.ending_in(key)
            if _identity(known.system, path, site, meaning) == meaning.identity
        }
        return [found[start] for start in sorted(found)]


def _identity(system: System, path: str, site: Site, wanted: Meaning) -> Hashable:
    """A symbol with no definition has one too."""
    found = (system.binding if wanted.places else system.link)(path, site.reference)
    return found and found.identity
