"""What the server knows: open documents, folders and settings, and the diagnostics it owes."""

from __future__ import annotations

import asyncio
import os
import time
from typing import Any
from weakref import WeakKeyDictionary

from lsprotocol import types

from lispread.dialects.registry import DIALECTS, SUFFIXES
from lispread_server.lsp import index, indexer, replies
from lispread_server.lsp.client import dig
from lispread_server.lsp.documents import Document, Snapshot, path_of
from lispread_server.lsp.positions import Json
from lispread_server.lsp.protocol import Protocol
from lispread_server.lsp.transport import let_input_in
from lispread_server.project.config import DEFAULT, FILE_NAME, Config, Configs
from lispread_server.project.sources import UnusableError

_POLL_SECONDS = 1.0  # for settings, in clients that watch no files
_STALE_SECONDS = 10.0  # for the index, likewise


class Session:
    def __init__(self, protocol: Protocol) -> None:
        self.documents: dict[str, Document] = {}
        self._protocol = protocol
        self._folders: list[str] = []
        self._configs = Configs()
        self._complaints: set[str] = set()
        self._dialect: str | None = None
        self._indexes = True
        self._index = index.Index(protocol)
        self._indexed_at = 0.0
        self._entries: WeakKeyDictionary[Snapshot, index.Entry] = WeakKeyDictionary()
        self._analyses: dict[str, asyncio.Task[None]] = {}
        self._poll: asyncio.TimerHandle | None = None

    def start(self, _: object) -> None:
        params = self._protocol.initialize_params
        folders = params.get("workspaceFolders")
        uris = [dig(each, "uri") for each in folders] if isinstance(folders, list) else []
        paths = [path_of(uri) for uri in uris or [params.get("rootUri")] if isinstance(uri, str)]
        self._folders = [
            path for path in paths or [params.get("rootPath")] if isinstance(path, str)
        ]
        self._take_settings(params.get("initializationOptions"))
        if self._protocol.client.watches_files:
            suffixes = ",".join(suffix[1:] for suffix in SUFFIXES)
            patterns = [f"**/*.{{{suffixes}}}", f"**/{FILE_NAME}", "**/.gitignore"]
            registration = {
                "id": "files",
                "method": types.WORKSPACE_DID_CHANGE_WATCHED_FILES,
                "registerOptions": {"watchers": [{"globPattern": each} for each in patterns]},
            }
            self._protocol.ask(types.CLIENT_REGISTER_CAPABILITY, {"registrations": [registration]})
        self._update_index()
        self._keep_polling()

    def stop(self, _: object) -> None:
        self._index.stop()
        for analysis in self._analyses.values():
            analysis.cancel()
        if self._poll is not None:
            self._poll.cancel()

    def did_open(self, params: types.DidOpenTextDocumentParams) -> None:
        given, client = params.text_document, self._protocol.client
        language = getattr(given.language_id, "value", given.language_id)
        document = Document(given.uri, language, client.encoding, client.multiline_tokens)
        self._check_configs()
        document.replace_all(given.version, given.text)
        document.configure(self._config_for(document), self._dialect)
        self.documents[given.uri] = document
        self._analyse(document)

    def did_change(self, params: types.DidChangeTextDocumentParams) -> None:
        document = self.documents.get(params.text_document.uri)
        if document is None:
            return
        version = params.text_document.version
        for change in params.content_changes:
            if isinstance(change, types.TextDocumentContentChangePartial):
                ends = (change.range.start, change.range.end)
                start, end = sorted(
                    document.snapshot.positions.offset(at.line, at.character) for at in ends
                )
                document.replace(version, start, end, change.text)
            else:
                document.replace_all(version, change.text)
        if not params.content_changes:
            document.replace(version, 0, 0, "")
        self._analyse(document)

    def did_close(self, params: types.DidCloseTextDocumentParams) -> None:
        uri = params.text_document.uri
        if self.documents.pop(uri, None) is not None and uri in self._analyses:
            self._analyses.pop(uri).cancel()
            self._protocol.notify(
                types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, {"uri": uri, "diagnostics": []}
            )

    def files_changed(self, _: object) -> None:
        self._check_configs()
        self._update_index()

    def folders_changed(self, params: types.DidChangeWorkspaceFoldersParams) -> None:
        removed = [path_of(folder.uri) for folder in params.event.removed]
        added = [path_of(folder.uri) for folder in params.event.added]
        self._folders = [path for path in [*self._folders, *added] if path and path not in removed]
        self._update_index()

    def settings_changed(self, params: Any) -> None:
        if self._take_settings(dig(params, "settings.lispread")):
            self._reconfigure()

    def workspace_symbols(self, params: types.WorkspaceSymbolParams) -> list[Json]:
        if (
            not self._protocol.client.watches_files
            and time.monotonic() > self._indexed_at + _STALE_SECONDS
        ):
            self._update_index()
        opened = {
            each.path or each.uri: self._entry(each.snapshot) for each in self.documents.values()
        }
        return index.search(params.query, list((self._index.entries | opened).values()))

    def _entry(self, snapshot: Snapshot) -> index.Entry:
        if snapshot not in self._entries:
            all_kinds = self._protocol.client.all_symbol_kinds
            self._entries[snapshot] = indexer.entry(
                snapshot.view, snapshot.uri, snapshot.positions, all_kinds
            )
        return self._entries[snapshot]

    def _update_index(self, everything: bool = False) -> None:
        self._indexed_at = time.monotonic()
        self._index.update(self._folders if self._indexes else [], everything)

    def _take_settings(self, settings: object) -> bool:
        """Whether they differ from the last."""
        if not isinstance(settings, dict):
            return False
        dialect = settings.get("dialect")
        if dialect not in (None, "", "auto", *DIALECTS):
            self._complain(f"unknown dialect {dialect!r}; expected one of {', '.join(DIALECTS)}")
        before = (self._dialect, self._indexes)
        self._dialect = dialect if dialect in list(DIALECTS) else None
        self._indexes = settings.get("indexWorkspace") is not False
        return before != (self._dialect, self._indexes)

    def _complain(self, message: str) -> None:
        if message not in self._complaints:
            self._complaints.add(message)
            self._protocol.notify(
                types.WINDOW_SHOW_MESSAGE, {"type": 1, "message": f"lispread: {message}"}
            )

    def _config_for(self, document: Document) -> Config:
        folders = [os.path.dirname(document.path)] if document.path else self._folders
        try:
            return self._configs.for_folder(folders[0]) if folders else DEFAULT
        except UnusableError as error:
            self._complain(str(error))
            return DEFAULT

    def _keep_polling(self) -> None:
        self._check_configs()
        self._poll = asyncio.get_running_loop().call_later(_POLL_SECONDS, self._keep_polling)

    def _check_configs(self) -> None:
        if self._configs.forget_if_changed():
            self._complaints.clear()
            self._reconfigure()

    def _reconfigure(self) -> None:
        for document in self.documents.values():
            document.configure(self._config_for(document), self._dialect)
            self._analyse(document)
        client = self._protocol.client
        if client.pulls_diagnostics and client.refreshes_diagnostics:
            self._protocol.ask(types.WORKSPACE_DIAGNOSTIC_REFRESH)
        if client.refreshes_tokens:
            self._protocol.ask(types.WORKSPACE_SEMANTIC_TOKENS_REFRESH)
        self._update_index(everything=True)

    def _analyse(self, document: Document) -> None:
        """A later change cancels this, so a stale result is never published."""
        if self._protocol.client.pulls_diagnostics:
            return
        if document.uri in self._analyses:
            self._analyses[document.uri].cancel()
        self._analyses[document.uri] = asyncio.ensure_future(self._publish(document.snapshot))

    async def _publish(self, snapshot: Snapshot) -> None:
        await let_input_in()
        found = [
            replies.diagnostic(each, snapshot.uri, snapshot.positions) for each in snapshot.findings
        ]
        await let_input_in()
        params = {"uri": snapshot.uri, "version": snapshot.version, "diagnostics": found}
        self._protocol.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)
