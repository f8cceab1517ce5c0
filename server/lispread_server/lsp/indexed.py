"""What the index holds of each file, and the searches in it."""

from __future__ import annotations

from typing import NamedTuple

from lispread_server.lsp.symbol_search import Entry

_MOST_SEARCHES = 200


class Indexed(NamedTuple):
    stamp: int
    entry: Entry = ("\n", "")
    words: bytes = b""
    findable: str = ""  # the names that other files may ask it for, a line each
    macros: tuple[str, ...] = ()


class IndexedFiles:
    """By their real paths."""

    def __init__(self) -> None:
        self._files: dict[str, Indexed] = {}
        self._holders: dict[str, list[str]] = {}  # the results of searches, until a file changes
        self._definers: dict[str, list[str]] = {}
        self._macro_names: frozenset[str] | None = None

    def __contains__(self, path: str) -> bool:
        return path in self._files

    def put(self, path: str, file: Indexed) -> None:
        self.remove(path)
        self._files[path] = file
        for name in file.findable.split("\n") if file.findable else ():
            self._definers.setdefault(name, []).append(path)

    def remove(self, path: str) -> None:
        self._holders, self._macro_names = {}, None
        file = self._files.pop(path, None)
        for name in file.findable.split("\n") if file and file.findable else ():
            self._definers[name].remove(path)
            if not self._definers[name]:
                del self._definers[name]

    def outdate(self) -> None:
        self._files = {path: file._replace(stamp=-1) for path, file in self._files.items()}

    def stamps(self) -> dict[str, int]:
        return {path: file.stamp for path, file in self._files.items()}

    def entries(self) -> dict[str, Entry]:
        return {path: file.entry for path, file in self._files.items()}

    def holding(self, word: str) -> list[str]:
        """The files whose words hold this searchable text."""
        if word not in self._holders:
            if len(self._holders) > _MOST_SEARCHES:
                self._holders.clear()
            wanted = word.encode("utf-8", "replace")
            self._holders[word] = [p for p, file in self._files.items() if wanted in file.words]
        return self._holders[word]

    def words(self, path: str) -> str:
        return self._files[path].words.decode("utf-8", "replace") if path in self._files else ""

    def defining(self, name: str) -> list[str]:
        return self._definers.get(name, [])

    def macro_names(self) -> frozenset[str]:
        if self._macro_names is None:
            self._macro_names = frozenset(n for file in self._files.values() for n in file.macros)
        return self._macro_names

    def uri(self, path: str) -> str | None:
        """As the client spells it, which may be through a link."""
        return self._files[path].entry[1].partition("\n")[0] if path in self._files else None
