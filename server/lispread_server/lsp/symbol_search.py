"""Finding workspace symbols by name."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence

from lispread_server.lsp.positions import Json

_MOST_RESULTS = 200
_COMMON = frozenset("-acdeilmnoprst")

Entry = tuple[str, str]  # as `indexer.entry` makes it


def _matches(query: str, entries: list[Entry]) -> Iterator[tuple[int, int]]:
    """Entries' indices, with offsets in their names: exact, prefix, inside, then in order."""
    possible: Sequence[int] = range(len(entries))
    # A rare character rules out most files at little cost. Punctuation is the rarest.
    for character in sorted(set(query) - _COMMON, key=str.isalpha)[:2]:
        possible = [index for index in possible if character in entries[index][0]]
    containing = [index for index in possible if query in entries[index][0]]
    for wanted in (f"\n{query}\n", f"\n{query}", query) if query else ("\n",):
        for index in containing:
            names = entries[index][0]
            at = names.find(wanted)
            while 0 <= at < len(names) - 1:
                yield index, at
                at = names.find(wanted, at + 1)
    if len(query) > 1:
        letters = [re.escape(letter) for letter in query]
        spread = re.compile(letters[0] + "".join(f"[^\\n{each}]*+{each}" for each in letters[1:]))
        for index in possible:
            for match in spread.finditer(entries[index][0]):
                yield index, match.start()


def search(query: str, entries: list[Entry]) -> list[Json]:
    found: dict[tuple[int, int], None] = {}
    for index, at in _matches(" ".join(query.lower().split())[:100], entries):
        found[index, entries[index][0].count("\n", 0, at + 1)] = None
        if len(found) == _MOST_RESULTS:
            break
    tables = {index: entries[index][1].split("\n") for index in {index for index, _ in found}}
    rows = json.loads(f"[{','.join([tables[index][row] for index, row in found])}]")
    return [_symbol(tables[index][0], *row) for (index, _), row in zip(found, rows, strict=True)]


def _symbol(uri: str, name: str, kind: int, container: str | None, *place: int) -> Json:
    start, end = ({"line": place[at], "character": place[at + 1]} for at in (0, 2))
    symbol = {
        "name": name,
        "kind": kind,
        "location": {"uri": uri, "range": {"start": start, "end": end}},
    }
    return symbol if container is None else {**symbol, "containerName": container}
