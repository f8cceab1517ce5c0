"""Wiring the session and the requests to pygls, and running them."""

from __future__ import annotations

import asyncio
import contextlib
import itertools
import logging
import sys
import threading
from collections.abc import Callable, Iterator
from typing import Any

from cattrs import Converter
from lsprotocol import types
from pygls.io_ import StdoutWriter, run_async
from pygls.lsp.server import LanguageServer

import lispread
from lispread_server.lsp import help_requests, moves, requests, warm_up
from lispread_server.lsp.actions import APPLY_FIX
from lispread_server.lsp.asking import Asked, Handler
from lispread_server.lsp.client import dig
from lispread_server.lsp.protocol import Protocol
from lispread_server.lsp.session import Session
from lispread_server.lsp.transport import read_stdin
from lispread_server.project.processes import is_running

_log = logging.getLogger("lispread")
_WATCH_SECONDS = 1.0
_WARM_UP_PAUSE = 0.02


class Server(LanguageServer):
    protocol: Protocol

    def __init__(self) -> None:
        super().__init__(
            "lispread", lispread.__version__, protocol_cls=Protocol, converter_factory=Converter
        )
        self.stopped = threading.Event()
        self.session = session = Session(self.protocol)
        self.protocol.own_params = requests.OWN_PARAMS
        handlers: dict[str, Callable[[Any], object]] = {
            types.INITIALIZE: self._initialize,
            types.INITIALIZED: session.start,
            types.SHUTDOWN: session.stop,
            types.EXIT: lambda _: self.stopped.set(),
            types.TEXT_DOCUMENT_DID_OPEN: session.did_open,
            types.TEXT_DOCUMENT_DID_CHANGE: session.did_change,
            types.TEXT_DOCUMENT_DID_CLOSE: session.did_close,
            types.TEXT_DOCUMENT_DID_SAVE: session.did_save,
            types.WORKSPACE_DID_CHANGE_WATCHED_FILES: session.files_changed,
            types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: session.folders_changed,
            types.WORKSPACE_DID_CHANGE_CONFIGURATION: session.settings_changed,
            types.WORKSPACE_SYMBOL: session.workspace_symbols,
            types.COMPLETION_ITEM_RESOLVE: self._resolve,
            types.WORKSPACE_WILL_RENAME_FILES: self._will_move,
        }
        self.protocol.fm.features.update(handlers)
        self.protocol.fm.feature_options[types.WORKSPACE_WILL_RENAME_FILES] = moves.OPTIONS

    def _initialize(self, _: object) -> None:
        """pygls announces the features that are registered when this returns."""
        manager, client = self.protocol.fm, self.protocol.client
        for method, (handler, options) in requests.HANDLERS.items():
            if method != types.TEXT_DOCUMENT_DIAGNOSTIC or client.pulls_diagnostics:
                manager.features[method] = self._on_document(method, handler)
                is_plain = method == types.TEXT_DOCUMENT_CODE_ACTION and not client.action_literals
                if options is not None and not is_plain:
                    manager.feature_options[method] = options
        if not client.action_literals:
            manager.commands[APPLY_FIX] = self.session.apply_fix
        asyncio.get_running_loop().call_soon(self._after_initialize)

    def _after_initialize(self) -> None:
        # A client that is sent its diagnostics may still ask for them.
        method = types.TEXT_DOCUMENT_DIAGNOSTIC
        self.protocol.fm.features[method] = self._on_document(method, requests.HANDLERS[method][0])
        self.protocol.fm.builtin_features.pop(types.WORKSPACE_EXECUTE_COMMAND, None)
        self.protocol.fm.features[types.WORKSPACE_EXECUTE_COMMAND] = self.session.apply_fix
        editor = self.protocol.initialize_params.get("processId")
        # An editor outside our container has a number that means nothing here.
        if type(editor) is int and is_running(editor):
            self._watch(editor)
        self._warm_up(warm_up.steps())

    def _warm_up(self, steps: Iterator[None]) -> None:
        for _ in itertools.islice(steps, 1):
            asyncio.get_running_loop().call_later(_WARM_UP_PAUSE, self._warm_up, steps)

    def _watch(self, editor: int) -> None:
        if is_running(editor):
            asyncio.get_running_loop().call_later(_WATCH_SECONDS, self._watch, editor)
        else:
            self._input.feed_eof()

    def _on_document(self, method: str, handler: Handler) -> Callable[[Any], object]:
        def handle(params: Any) -> object:
            uri = (params.item if hasattr(params, "item") else params.text_document).uri
            document = self.session.documents.get(uri)
            if document is None and method in requests.OF_ANY_FILE:
                document = self.session.from_disk(uri)
            if document is None:
                is_pull = isinstance(params, types.DocumentDiagnosticParams)
                return {"kind": "full", "items": []} if is_pull else None
            return handler(
                Asked(document, document.snapshot, self.protocol, self.session.workspace), params
            )

        return handle

    def _will_move(self, params: types.RenameFilesParams) -> object:
        return moves.will_move(self.session.workspace, self.protocol.client, params)

    def _resolve(self, item: Any) -> object:
        uri = dig(item, "data.uri")
        document = self.session.documents.get(uri) if isinstance(uri, str) else None
        if document is None or "label" not in item:
            return item
        asked = Asked(document, document.snapshot, self.protocol, self.session.workspace)
        return help_requests.resolved(asked, item)

    def report_server_error(self, error: Exception, source: object) -> None:
        _log.error("%s", error)

    def _unreadable(self, error: Exception, _: object) -> None:
        if isinstance(error, BrokenPipeError):
            self.stopped.set()
        elif isinstance(error, ValueError | RecursionError):
            self.protocol.refuse(None, types.ErrorCodes.ParseError, f"not JSON: {error}")

    async def run(self) -> int:
        self._input = read_stdin()
        self.protocol.set_writer(StdoutWriter(sys.stdout.buffer))
        with contextlib.suppress(asyncio.IncompleteReadError, ValueError):
            await run_async(self.stopped, self._input, self.protocol, _log, self._unreadable)
        self.session.stop(None)
        return 1 if self.protocol.exit_status is None else self.protocol.exit_status


def serve() -> int:
    logging.basicConfig(level=logging.WARNING, format="%(levelname)s %(name)s: %(message)s")
    return asyncio.run(Server().run())
