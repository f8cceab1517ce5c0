"""Open documents. A change is cheap: parsing waits until someone needs the tree."""

from __future__ import annotations

import os
import re
from functools import cached_property
from urllib.parse import unquote, urlsplit

from lispread import Diagnostic, Tree
from lispread.tooling import LineIndex, spliced
from lispread_server.analysis.view import View
from lispread_server.features.pieces import Pieces
from lispread_server.lsp.encoding import TokenEncoder
from lispread_server.lsp.positions import Positions
from lispread_server.project.config import DEFAULT, Config
from lispread_server.project.findings import findings, hints
from lispread_server.project.identity import Identity, identify
from lispread_server.project.sources import is_misdecoded


def path_of(uri: str, windows: bool = os.name == "nt") -> str | None:
    """The file that a URI names, if it names one."""
    try:
        parts = urlsplit(uri)
    except ValueError:
        return None
    if parts.scheme.lower() != "file":
        return None
    path = unquote(parts.path, errors="surrogateescape") or "/"
    if parts.netloc not in ("", "localhost"):
        path = f"//{parts.netloc}{path}"
    if not windows:
        return path
    drive = re.match(r"/([A-Za-z]):", path)
    return (drive.group(1).upper() + path[2:] if drive else path).replace("/", "\\")


class Snapshot:
    """One version of a document. It never changes, so a slow request can keep using it."""

    def __init__(self, document: Document, version: int, lines: LineIndex) -> None:
        self.uri = document.uri
        self.version = version
        self.serial = object()  # it stands for this text, without keeping it
        self.text = lines.text
        self.positions = Positions(lines, document.encoding)
        self.config = document.config
        self._name = document.name
        self._language = document.language
        self._dialect = document.dialect
        self._excluded = document.excluded
        self._misdecoded = document.misdecoded
        self.hints: list[Diagnostic] = []
        self.lints: list[Diagnostic] = []
        # An earlier tree, and how much of its text is unchanged at each end.
        self._earlier: tuple[Tree, int, int] | None = None

    def follow(self, previous: Snapshot, start: int, end: int) -> Snapshot:
        """Note that this text is `previous`'s with `start..end` replaced."""
        tail = len(previous.text) - end
        if "tree" in vars(previous):
            self._earlier = (previous.tree, start, tail) if previous.identity.is_ours else None
        elif previous._earlier is not None:
            tree, head, earlier_tail = previous._earlier
            self._earlier = (tree, min(head, start), min(earlier_tail, tail))
        return self

    @cached_property
    def identity(self) -> Identity:
        if self._dialect:
            return Identity(self._dialect)
        return identify(self._name, self.text, self.config, self._language)

    @cached_property
    def tree(self) -> Tree:
        earlier, self._earlier = self._earlier, None
        if earlier is None or earlier[0].dialect != self.identity.language:
            return Tree(self.identity.parse(self.text, self.config).internals, self._misdecoded)
        tree, head, tail = earlier
        return tree.edit(head, len(tree.text) - tail, self.text[head : len(self.text) - tail])

    @cached_property
    def view(self) -> View:
        return View(self.tree)

    @cached_property
    def findings(self) -> list[Diagnostic]:
        return findings(self.tree, self.config) if self.is_served else []

    @property
    def is_served(self) -> bool:
        return self.identity.is_ours and not self._excluded

    def look_for_hints(self) -> None:
        self.hints = hints(self.tree, self.config) if self.is_served else []

    @property
    def shown(self) -> list[Diagnostic]:
        """The findings, and the hints and lints once they have been looked for."""
        return self.findings + self.hints + self.lints


class Document:
    def __init__(self, uri: str, language: str, encoding: str, multiline_tokens: bool) -> None:
        self.uri = uri
        self.path = path_of(uri)
        self.real_path = os.path.realpath(self.path) if self.path and "\0" not in self.path else uri
        self.name = self.path or unquote(uri.partition("?")[0])
        self.language = language
        self.encoding = encoding
        self.config = DEFAULT
        self.dialect: str | None = None
        self.excluded = False
        self.misdecoded = False
        self.remarks: set[str] = set()  # what the user has been told about it
        self.snapshot = Snapshot(self, 0, LineIndex(""))
        self.token_pieces = Pieces()
        self.fold_pieces = Pieces()
        self.token_encoder = TokenEncoder(multiline_tokens)
        self.last_tokens: tuple[str, list[int]] = ("0", [])  # with their result id

    def replace_all(self, version: int, text: str) -> None:
        self.misdecoded = is_misdecoded(text, self.path)
        self.snapshot = Snapshot(self, version, LineIndex(text))

    def replace(self, version: int, start: int, end: int, new_text: str) -> None:
        old = self.snapshot
        text = spliced(old.text, start, end, new_text)
        # An editor that opens the file again in another encoding sends that as a change.
        may_differ = not new_text.isascii() and (self.misdecoded or "\ufffd" in new_text)
        if may_differ and is_misdecoded(text, self.path) != self.misdecoded:
            self.replace_all(version, text)
            return
        lines = old.positions.lines.edited(start, end, text)
        self.snapshot = Snapshot(self, version, lines).follow(old, start, end)

    def configure(self, config: Config, dialect: str | None, excluded: bool) -> None:
        self.config = config
        self.dialect = dialect
        self.excluded = excluded
        self.snapshot = Snapshot(self, self.snapshot.version, self.snapshot.positions.lines)
