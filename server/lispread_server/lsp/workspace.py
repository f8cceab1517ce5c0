"""The files that requests about names can see: open documents, the index, and the disk."""

from __future__ import annotations

import os
from pathlib import Path

from lispread.tooling import LineIndex
from lispread_server.features.modules.systems import Systems
from lispread_server.features.view import View
from lispread_server.lsp.documents import Document
from lispread_server.lsp.index import Index
from lispread_server.lsp.indexer import is_within
from lispread_server.lsp.positions import Positions
from lispread_server.project.config import Configs
from lispread_server.project.identity import Identity, identify
from lispread_server.project.layouts import Layouts
from lispread_server.project.sources import UnusableError, load, stamp

_RECENT = 8  # files whose trees are kept


class Workspace:
    """It is the `Sources` of `features.modules`."""

    def __init__(self, documents: dict[str, Document], index: Index, configs: Configs) -> None:
        self.folders: list[str] = []
        self.racket_setting = ""
        self.dialect: str | None = None
        self.index = index
        self.systems = Systems(self)
        self.layouts = Layouts(configs)
        self._documents = documents
        self._configs = configs
        self._recent: dict[str, tuple[int, View]] = {}

    def forget(self) -> None:
        """After a change of settings."""
        self.systems = Systems(self)
        self._recent.clear()
        self.layouts.forget()

    def document(self, path: str) -> Document | None:
        return next((each for each in self._documents.values() if each.real_path == path), None)

    def view(self, path: str) -> View | None:
        if (document := self.document(path)) is not None:
            return document.snapshot.view
        known = self._recent.pop(path, None)
        if known is None or known[0] != stamp(path):
            try:
                known = stamp(path), self._read(path)
            except UnusableError:
                return None
        self._recent[path] = known
        if len(self._recent) > _RECENT:
            del self._recent[next(iter(self._recent))]
        return known[1]

    def _read(self, path: str) -> View:
        if not os.path.isfile(path):
            raise UnusableError(path)
        text, config = load(path).text, self._configs.for_file(path)
        chosen = self.dialect if self.holds(path) else None
        identity = Identity(chosen) if chosen else identify(path, text, config)
        return View(identity.parse(text, config))

    def stamp(self, path: str) -> object:
        document = self.document(path)
        return stamp(path) if document is None else document.snapshot.serial

    def _with_open(self, indexed: list[str], word: str) -> list[str]:
        opened = {each.real_path: each.snapshot.text for each in self._documents.values()}
        holding = [path for path, text in opened.items() if word in text or word in text.lower()]
        return holding + [path for path in indexed if path not in opened]

    def mentioning(self, key: str) -> list[str]:
        return self._with_open(self.index.holding(key.lower()), key)

    def defining(self, key: str) -> list[str]:
        # A generated name, or that of a package, need not stand in its file as it is asked for.
        return self._with_open(self.index.defining(key), "")

    def holds(self, path: str) -> bool:
        """Without folders, the documents that are open are the workspace."""
        if not self.folders:
            return self.document(path) is not None
        return any(is_within(path, folder) for folder in self.folders)

    def uri(self, path: str) -> str:
        document = self.document(path)
        return document.uri if document else self.index.uri(path) or Path(path).as_uri()

    def positions(self, path: str, view: View, encoding: str) -> Positions:
        document = self.document(path)
        if document is not None and document.snapshot.text is view.text:
            return document.snapshot.positions
        return Positions(LineIndex(view.text), encoding)
