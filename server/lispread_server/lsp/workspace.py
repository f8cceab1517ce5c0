"""The files that requests about names can see: open documents, the index, and the disk."""

from __future__ import annotations

import os
from pathlib import Path
from weakref import WeakKeyDictionary

from lispread.tooling import LineIndex
from lispread_server.analysis.files import is_within
from lispread_server.analysis.folder import read_view
from lispread_server.analysis.project import Project
from lispread_server.analysis.sources import macro_names_in, searchable
from lispread_server.analysis.view import Span, View
from lispread_server.features.indentation.layouts import Layouts
from lispread_server.lsp.documents import Document, Snapshot
from lispread_server.lsp.index import Index
from lispread_server.lsp.positions import Json, Positions
from lispread_server.lsp.rulers import Ruler
from lispread_server.project.config import Configs
from lispread_server.project.sources import stamp

_RECENT = 8  # files whose trees are kept


class Workspace:
    """It is the `Sources` of the analysis."""

    def __init__(self, documents: dict[str, Document], index: Index, configs: Configs) -> None:
        self.folders: list[str] = []
        self.racket_setting = ""
        self.dialect: str | None = None
        self.index = index
        self.configs = configs
        self.layouts = Layouts(configs, self._indexed)
        self._project = Project(self)
        self._documents = documents
        self._asking = ""  # the URI of the latest request
        self._searchable: WeakKeyDictionary[Snapshot, str] = WeakKeyDictionary()
        self._macro_names: WeakKeyDictionary[Snapshot, frozenset[str]] = WeakKeyDictionary()
        self._recent: dict[str, tuple[int, View]] = {}
        self._rulers: dict[str, tuple[int, Ruler]] = {}

    def project(self, asking: Document | None = None) -> Project:
        """For one request."""
        self._asking = asking.uri if asking else ""
        return self._project.refreshed()

    def _indexed(self, folder: str) -> Project | None:
        return self._project.refreshed() if self.index.covers(folder) else None

    def forget(self) -> None:
        """After a change of settings."""
        self._project.close()
        self._recent.clear()
        self.layouts.forget()

    def documents(self, path: str) -> list[Document]:
        """More than one, if the file is also open through a link."""
        return [each for each in self._documents.values() if each.real_path == path]

    def document(self, path: str) -> Document | None:
        return max(self.documents(path), key=lambda each: each.uri == self._asking, default=None)

    def versions(self) -> dict[str, object]:
        return {uri: each.snapshot.serial for uri, each in self._documents.items()}

    def libraries(self) -> list[str]:
        opened = sorted({os.path.dirname(each.real_path) for each in self._documents.values()})
        return self.configs.libraries([*self.folders, *opened])

    def view(self, path: str) -> View | None:
        if (document := self.document(path)) is not None:
            return document.snapshot.view
        known, now = self._recent.pop(path, None), stamp(path)
        if known is None or known[0] != now:
            view = read_view(path, self.configs, self.dialect if self.holds(path) else None)
            if view is None:
                return None
            known = now, view
            if path not in self._rulers or self._rulers[path][0] != now:
                self._rulers[path] = now, Ruler(view.text)
        self._recent[path] = known
        if len(self._recent) > _RECENT:
            del self._recent[next(iter(self._recent))]
        return known[1]

    def stamp(self, path: str) -> object:
        document = self.document(path)
        return stamp(path) if document is None else document.snapshot.serial

    def _has(self, snapshot: Snapshot, word: str) -> bool:
        if snapshot not in self._searchable:
            self._searchable[snapshot] = searchable(snapshot.text)
        return word in self._searchable[snapshot]

    def _with_open(self, indexed: list[str], word: str) -> list[str]:
        opened = {each.real_path: each.snapshot for each in self._documents.values()}
        holding = [path for path, each in opened.items() if not word or self._has(each, word)]
        return holding + [path for path in indexed if path not in opened]

    def mentioning(self, word: str) -> list[str]:
        wanted = searchable(word)
        return self._with_open(self.index.files.holding(wanted), wanted.strip())

    def words(self, path: str) -> str:
        return self.index.files.words(path)

    def defining(self, name: str) -> list[str]:
        # A generated name, or that of a package, need not stand in its file as it is asked for.
        return self._with_open(self.index.files.defining(name), "")

    def macro_names(self) -> frozenset[str]:
        indexed, unsaved = self.index.files.macro_names(), set[str]()
        for snapshot in (each.snapshot for each in self._documents.values()):
            if snapshot not in self._macro_names:
                self._macro_names[snapshot] = macro_names_in(snapshot.text)
            unsaved |= self._macro_names[snapshot] - indexed
        return indexed | unsaved if unsaved else indexed

    def holds(self, path: str) -> bool:
        """Without folders, the documents that are open are the workspace."""
        if not self.folders:
            return self.document(path) is not None
        return any(is_within(path, folder) for folder in self.folders)

    def uri(self, path: str) -> str:
        document = self.document(path)
        return document.uri if document else self.index.files.uri(path) or Path(path).as_uri()

    def positions(self, path: str, view: View, encoding: str) -> Positions:
        document = self.document(path)
        if document is not None and document.snapshot.text is view.text:
            return document.snapshot.positions
        return Positions(LineIndex(view.text), encoding)

    def ranges(self, path: str, spans: list[Span], encoding: str) -> list[Json]:
        """A file that has been read once is not read again."""
        if (document := self.document(path)) is not None:
            return [document.snapshot.positions.range(*span) for span in spans]
        is_known = path in self._rulers and self._rulers[path][0] == stamp(path)
        if not is_known and self.view(path) is None:
            return []
        return [self._rulers[path][1].range(*span, encoding) for span in spans]
