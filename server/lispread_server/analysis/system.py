"""What the engines need from one kind of dialect: how its files share names."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from lispread import Edit
from lispread_server.analysis.answers import Place, Unbound, Unknown, Visible
from lispread_server.analysis.files import Files
from lispread_server.analysis.moves import Moved
from lispread_server.analysis.scopes.analysis import Analysis
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.analysis.summaries import Interface, Link, Reference, Site, Summary
from lispread_server.analysis.view import Span, View

Linked = Link | Unbound | Unknown


class Reading:
    """What one file declares, while its tree is at hand. It needs no other file."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.view = analysis.view
        self.mentions: list[Site] = []  # the names in imports, exports and the like
        self.module_paths: list[tuple[Span, Hashable]] = []

    @staticmethod
    def hidden_definitions(view: View) -> list[Span]:
        """Where a summary must look, besides the forms that are known to define."""
        return []

    def summary(self) -> Summary:
        raise NotImplementedError

    def reference(self, name: Occurrence) -> Reference | None:
        """None for a name that is certainly local, or that means nothing where it stands."""
        raise NotImplementedError

    def summary_with(self, interface: Interface, spans: tuple[Span, ...]) -> Summary:
        return Summary(interface, spans, self.view.vocabulary.module_system, self.top_heads())

    def top_heads(self) -> tuple[Reference, ...]:
        return tuple(filter(None, map(self.reference, self.analysis.top_heads())))

    def exports(self, key: str) -> bool:
        """Whether the file's own declarations list the name."""
        return False

    def prefixes(self) -> list[Span]:
        """Where imports give one."""
        return []

    def in_order(self, name: Occurrence, places: tuple[Place, ...]) -> list[Place]:
        """The definitions of a name, with the one that this use most likely means first."""
        return list(places)


class System:
    reading: type[Reading]
    needs_index = True  # to find a definition; else its imports say where to look
    has_dynamic_variables = False  # so that another file can make a local binding global

    def __init__(self, files: Files) -> None:
        self.files = files
        self.queries = files.queries

    def link(self, path: str, reference: Reference) -> Linked:
        raise NotImplementedError

    def binding(self, path: str, reference: Reference) -> Link | None:
        """As `link`, without the work of saying why there is none."""
        found = self.link(path, reference)
        return found if isinstance(found, Link) else None

    def visible(self, path: str, reference: Reference) -> Visible:
        """All that other files offer where `reference` stands."""
        raise NotImplementedError

    def is_shared(self, path: str, key: str) -> bool:
        """Whether other files may use this top-level name in the ordinary way."""
        return True

    def exported_names(self, path: str) -> set[str]:
        """Those that the file's modules export, and the prefixes of those that are not known."""
        return set()

    def may_fold_case(self, view: View) -> bool:
        """Whether names that differ in case may be one, though the vocabulary keeps them apart."""
        return False

    def insiders(self, path: str) -> Iterable[str]:
        """The files that may use even the names that this one does not share."""
        return ()

    def included(self, path: str) -> Iterable[str]:
        """The files whose text is part of this one's modules."""
        return ()

    def is_installed(self, path: str) -> bool:
        """Whether a package manager keeps the file."""
        return False

    def file_of_module(self, path: str, module: Hashable) -> str | None:
        """`module` is one of a reading's `module_paths`."""
        return None

    def relocations(self, path: str, reading: Reading, moved: Moved) -> list[Edit]:
        """The edits by which a file names the same files after they, or it, have moved."""
        return []

    def module_names(self, path: str, written: str) -> list[str]:
        """Completions for the name of a module, which may start with its quote."""
        return []

    def typed_module_name(self, view: View, offset: int) -> str | None:
        """What is written of it, if a module's name belongs at `offset`."""
        return None
