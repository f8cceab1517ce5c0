"""The index of a workspace, which another process keeps filling."""

from __future__ import annotations

import asyncio
import contextlib
import json
import logging
import os
from collections import Counter
from collections.abc import Iterable
from typing import Any

from lsprotocol import types

from lispread_server.analysis.files import is_within
from lispread_server.lsp.indexed import Indexed, IndexedFiles
from lispread_server.lsp.positions import Json
from lispread_server.lsp.protocol import Protocol
from lispread_server.project.config import Configs
from lispread_server.project.processes import python_running
from lispread_server.project.sources import stamp

_LONGEST_LINE = 1 << 28
_SETTLE_SECONDS = 0.2
_LONGEST_WAIT = 10.0
_WORTH_PROGRESS = 20  # files
_MOST_DEATHS = 3  # at one file, before it is given up
_log = logging.getLogger("lispread")


class Index:
    def __init__(self, protocol: Protocol, configs: Configs) -> None:
        self.files = IndexedFiles()
        self._protocol = protocol
        self._configs = configs
        self._folders: list[str] = []
        self._dialect: str | None = None
        self._folder_stamps: dict[str, int] = {}
        self._wanted: set[str] = set()
        self._deaths: Counter[str] = Counter()
        self._task: asyncio.Task[None] | None = None
        self._scans = 0
        self.is_filled = False  # whether every file has been read once

    def cover(self, folders: list[str], dialect: str | None, anew: bool = False) -> None:
        """Make it the index of `folders`, soon. With `anew`, even unchanged files are read."""
        if anew:
            self.files.outdate()
        before, self._folders, self._dialect = self._folders, folders, dialect
        self._folder_stamps = {}
        self.refresh([*before, *folders])

    def holds(self, path: str) -> bool:
        return os.path.realpath(path) in self.files or path in self._folder_stamps

    def covers(self, folder: str) -> bool:
        return any(is_within(folder, os.path.realpath(each)) for each in self._folders)

    @property
    def is_complete(self) -> bool:
        return bool(self._folders) and self.is_filled and not self._wanted and self._is_idle()

    def _is_idle(self) -> bool:
        return self._task is None or self._task.done()

    async def current(self, seconds: float) -> None:
        """Wait for what has changed, and for the first filling, but no longer than `seconds`."""
        if not self._protocol.client.watches_files:
            self.refresh_what_changed()
        if self._task is not None and not self._task.done():
            await asyncio.wait([self._task], timeout=seconds)

    def refresh(self, paths: Iterable[str]) -> None:
        """Look again at these files and folders, soon."""
        self._wanted.update(paths)
        if self._wanted and (self._task is None or self._task.done()):
            self._task = asyncio.ensure_future(self._keep_up())

    def refresh_what_changed(self) -> None:
        """For a client that does not tell. A new or a lost file shows in its folder's stamp."""
        if self.is_filled:
            tables = (self.files.stamps(), self._folder_stamps)
            self.refresh(
                [path for t in tables for path, known in t.items() if stamp(path) != known]
            )

    async def settled(self) -> None:
        """Wait a while for changes, but not for the first filling, which may be long."""
        if self.is_filled and self._task is not None and not self._task.done():
            await asyncio.wait([self._task], timeout=_LONGEST_WAIT)

    def stop(self) -> None:
        if self._task is not None:
            self._task.cancel()

    async def _keep_up(self) -> None:
        while self._wanted:
            await asyncio.sleep(_SETTLE_SECONDS)
            paths, self._wanted = sorted(self._wanted), set()
            fatal = await self._run_indexer(paths)
            if fatal is None:
                self._deaths.clear()
            else:
                self._after_death(fatal, paths)
        self.is_filled = True

    def _after_death(self, fatal: str, paths: list[str]) -> None:
        self._deaths[fatal] += 1
        if self._deaths[fatal] >= _MOST_DEATHS:
            _log.warning("the indexer keeps failing at %s", fatal or "its start")
            if not fatal:
                return
            self.files.put(fatal, Indexed(stamp(fatal)))
        self._wanted.update(paths)

    async def _run_indexer(self, paths: list[str]) -> str | None:
        """The file that it died at, an empty string if before any, or None if it finished."""
        try:
            process = await asyncio.create_subprocess_exec(
                *python_running("lispread_server.lsp.indexer"),
                stdin=asyncio.subprocess.PIPE,
                stdout=asyncio.subprocess.PIPE,
                limit=_LONGEST_LINE,
            )
        except OSError:
            return ""
        assert process.stdin is not None and process.stdout is not None
        try:
            process.stdin.write(json.dumps(self._job(paths)).encode())
            process.stdin.close()
            first = await process.stdout.readline()
            if not first.endswith(b"\n"):
                return ""
            changed = self._take_survey(json.loads(first), paths)
            done = await self._take_entries(process.stdout, len(changed))
            return changed[done] if done < len(changed) else None
        finally:
            if not process.stdout.at_eof():
                with contextlib.suppress(ProcessLookupError):
                    process.kill()
            await process.communicate()

    def _job(self, paths: list[str]) -> Json:
        real = {os.path.realpath(path) for path in paths}
        below = tuple(os.path.join(path, "") for path in real)
        is_whole = set(self._folders) <= set(paths)
        return {
            "folders": self._folders,
            "paths": self._folders if is_whole else paths,
            "known": {
                path: known
                for path, known in self.files.stamps().items()
                if is_whole or path in real or path.startswith(below)
            },
            "settings": self._configs.last_good,
            "dialect": self._dialect,
            "encoding": self._protocol.client.encoding,
            "allKinds": self._protocol.client.all_workspace_kinds,
        }

    def _take_survey(self, survey: Json, paths: list[str]) -> list[str]:
        for path in survey["gone"]:
            self.files.remove(path)
        lost = [path for path in paths if path in self._folder_stamps]
        self._folder_stamps = {
            folder: known
            for folder, known in self._folder_stamps.items()
            if not any(is_within(folder, path) for path in lost)
        } | survey["folders"]
        self._configs.remember(survey["settings"])
        return list(survey["changed"])

    async def _take_entries(self, lines: asyncio.StreamReader, total: int) -> int:
        self._scans += 1
        token = f"lispread-index-{self._scans}"
        wanted = total >= _WORTH_PROGRESS and self._protocol.client.shows_progress
        shown = wanted and await self._create(token)

        def report(**value: Any) -> None:
            if shown:
                self._protocol.notify(types.PROGRESS, {"token": token, "value": value})

        report(kind="begin", title="Indexing Lisp files", percentage=0)
        done = 0
        async for line in lines:
            if not line.endswith(b"\n"):
                break
            path, known, names, table, words, findable, macros = json.loads(line)
            file = Indexed(known, (names, table), words.encode(), findable, tuple(macros))
            self.files.put(path, file)
            done += 1
            # Not at the process's end, since a query can see the last entry before that.
            self.is_filled = self.is_filled or done == total
            if 20 * done // total > 20 * (done - 1) // total:
                report(kind="report", percentage=100 * done // total, message=f"{done}/{total}")
            await asyncio.sleep(0)
        report(kind="end")
        return done

    async def _create(self, token: str) -> bool:
        reply = self._protocol.ask(types.WINDOW_WORK_DONE_PROGRESS_CREATE, {"token": token})
        await asyncio.wait([reply], timeout=2)
        return reply.done() and reply.result()
