"""Workspace symbols, from an index that another process keeps filling."""

from __future__ import annotations

import asyncio
import contextlib
import json
import re
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from lsprotocol import types

from lispread_server.lsp.positions import Json
from lispread_server.lsp.protocol import Protocol

_MOST_RESULTS = 200
_LONGEST_LINE = 1 << 28
_SETTLE_SECONDS = 0.2
_WORTH_PROGRESS = 20  # files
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


class Index:
    def __init__(self, protocol: Protocol) -> None:
        self.entries: dict[str, Entry] = {}
        self._protocol = protocol
        self._stamps: dict[str, int] = {}
        self._wanted: list[str] | None = None
        self._task: asyncio.Task[None] | None = None
        self._scans = 0

    def update(self, folders: list[str], everything: bool = False) -> None:
        """Bring the index up to date with `folders`, soon."""
        if everything:
            self._stamps = dict.fromkeys(self._stamps, 0)
        self._wanted = folders
        if (folders or self.entries) and (self._task is None or self._task.done()):
            self._task = asyncio.ensure_future(self._keep_up())

    def stop(self) -> None:
        if self._task is not None:
            self._task.cancel()

    async def _keep_up(self) -> None:
        while self._wanted is not None:
            await asyncio.sleep(_SETTLE_SECONDS)
            folders, self._wanted = self._wanted, None
            # With -P, no module comes from the folder that the editor started the server in.
            process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-P", "-m", "lispread_server.lsp.indexer"),
                stdin=asyncio.subprocess.PIPE,
                stdout=asyncio.subprocess.PIPE,
                limit=_LONGEST_LINE,
            )
            try:
                await self._scan(process, folders)
            finally:
                if process.stdout is not None and not process.stdout.at_eof():
                    with contextlib.suppress(ProcessLookupError):
                        process.kill()
                await process.communicate()

    async def _scan(self, process: asyncio.subprocess.Process, folders: list[str]) -> None:
        assert process.stdin is not None and process.stdout is not None
        client = self._protocol.client
        job = {
            "folders": folders,
            "known": self._stamps,
            "encoding": client.encoding,
            "allKinds": client.all_symbol_kinds,
        }
        process.stdin.write(json.dumps(job).encode())
        process.stdin.close()
        gone, total = json.loads(await process.stdout.readline() or "[[], 0]")
        for path in gone:
            del self._stamps[path], self.entries[path]
        self._scans += 1
        token = f"lispread-index-{self._scans}"
        shown = total >= _WORTH_PROGRESS and client.shows_progress and await self._create(token)

        def report(**value: Any) -> None:
            if shown:
                self._protocol.notify(types.PROGRESS, {"token": token, "value": value})

        report(kind="begin", title="Indexing Lisp files", percentage=0)
        done = 0
        async for line in process.stdout:
            path, stamp, names, table = json.loads(line)
            self._stamps[path], self.entries[path] = stamp, (names, table)
            done += 1
            if 20 * done // total > 20 * (done - 1) // total:
                report(kind="report", percentage=100 * done // total, message=f"{done}/{total}")
            await asyncio.sleep(0)
        report(kind="end")

    async def _create(self, token: str) -> bool:
        reply = self._protocol.ask(types.WINDOW_WORK_DONE_PROGRESS_CREATE, {"token": token})
        await asyncio.wait([reply], timeout=2)
        return reply.done() and reply.result()
