"""What the server knows: open documents, folders and settings, and the diagnostics it owes."""

from __future__ import annotations

import asyncio
import os
from typing import Any
from weakref import WeakKeyDictionary

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from lispread.tooling import DIALECTS
from lispread_server.analysis.files import text_of
from lispread_server.lsp import indexer, replies
from lispread_server.lsp.actions import APPLY_FIX
from lispread_server.lsp.client import dig
from lispread_server.lsp.documents import Document, Snapshot, path_of
from lispread_server.lsp.index import Index
from lispread_server.lsp.positions import Json
from lispread_server.lsp.protocol import Protocol
from lispread_server.lsp.symbol_search import Entry, search
from lispread_server.lsp.transport import let_input_in
from lispread_server.lsp.workspace import Workspace
from lispread_server.project.config import DEFAULT, FILE_NAME, Configs
from lispread_server.project.discovery import SKIPPED_FOLDERS
from lispread_server.project.identity import is_candidate

_POLL_SECONDS = 1.0  # for settings, in clients that watch no files
_PAUSE = 0.4  # seconds without a keystroke


class Session:
    def __init__(self, protocol: Protocol) -> None:
        self.documents: dict[str, Document] = {}
        self._protocol = protocol
        self._folders: list[str] = []
        self._configs = Configs({})
        self._faults_shown: set[str] = set()
        self._dialect: str | None = None
        self._indexes = True
        self._hints = True
        self._lints = True
        self._index = Index(protocol, self._configs)
        self.workspace = Workspace(self.documents, self._index, self._configs)
        self._entries: WeakKeyDictionary[Snapshot, Entry] = WeakKeyDictionary()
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
            # No narrower pattern would match a script or a renamed folder.
            registration = {
                "id": "files",
                "method": types.WORKSPACE_DID_CHANGE_WATCHED_FILES,
                "registerOptions": {"watchers": [{"globPattern": "**/*"}]},
            }
            self._protocol.ask(types.CLIENT_REGISTER_CAPABILITY, {"registrations": [registration]})
        self._read_folder_settings()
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
        self._configure(document)
        self.documents[given.uri] = document
        self._analyse(document)

    def from_disk(self, uri: str) -> Document | None:
        """A file that is not open, for one request."""
        client = self._protocol.client
        document = Document(uri, "", client.encoding, client.multiline_tokens)
        if document.path is None or not os.path.isfile(document.path):
            return None
        document.replace_all(0, text_of(document.path))
        self._configure(document)
        return document if document.snapshot.identity.is_ours else None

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
            if not self._protocol.client.pulls_diagnostics:
                cleared = {"uri": uri, "diagnostics": []}
                self._protocol.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, cleared)

    def did_save(self, params: types.DidSaveTextDocumentParams) -> None:
        self._paths_changed([params.text_document.uri])

    def files_changed(self, params: types.DidChangeWatchedFilesParams) -> None:
        self._paths_changed([change.uri for change in params.changes])

    def _paths_changed(self, uris: list[str]) -> None:
        paths = [path for uri in uris if (path := path_of(uri))]
        self.workspace.layouts.forget()
        names = {os.path.basename(path) for path in paths}
        if self._check_configs():
            return
        self._lint_again()
        if not self._indexes:
            return
        if not uris or names & {".gitignore", FILE_NAME}:
            self._update_index(anew=FILE_NAME in names)
        else:
            self._index.refresh(filter(self._bears_on_index, paths))

    def _bears_on_index(self, path: str) -> bool:
        if not self._folders or not SKIPPED_FOLDERS.isdisjoint(path.split(os.sep)):
            return False
        if self._index.holds(path) or os.path.isdir(path):
            return True
        return os.path.isfile(path) and is_candidate(path, self._configs.for_file(path))

    def apply_fix(self, params: types.ExecuteCommandParams) -> None:
        """For a client whose code actions can only be commands."""
        if params.command != APPLY_FIX or len(params.arguments or ()) != 2:
            raise JsonRpcInvalidParams(f"the one command is {APPLY_FIX}, as a code action gives it")
        meant, edit = params.arguments or ()
        document = self.documents.get(str(dig(meant, "uri")))
        if document is not None and document.snapshot.version == dig(meant, "version"):
            self._protocol.ask(types.WORKSPACE_APPLY_EDIT, {"edit": edit})

    def folders_changed(self, params: types.DidChangeWorkspaceFoldersParams) -> None:
        removed = [path_of(folder.uri) for folder in params.event.removed]
        added = [path_of(folder.uri) for folder in params.event.added]
        kept = [path for path in self._folders if path not in removed]
        self._folders = list(dict.fromkeys(filter(None, [*kept, *added])))
        self._update_index()

    def settings_changed(self, params: Any) -> None:
        if self._take_settings(dig(params, "settings.lispread")):
            self._reconfigure()

    async def workspace_symbols(self, params: types.WorkspaceSymbolParams) -> list[Json]:
        if not self._protocol.client.watches_files:
            self._index.refresh_what_changed()
        await self._index.settled()
        opened = {
            os.path.realpath(each.path) if each.path else each.uri: self._entry(each.snapshot)
            for each in self.documents.values()
        }
        return search(params.query, list((self._index.files.entries() | opened).values()))

    def _entry(self, snapshot: Snapshot) -> Entry:
        if snapshot not in self._entries:
            all_kinds = self._protocol.client.all_workspace_kinds
            self._entries[snapshot] = indexer.entry(
                snapshot.view, snapshot.uri, snapshot.positions, all_kinds
            )
        return self._entries[snapshot]

    def _update_index(self, anew: bool = False) -> None:
        self.workspace.folders = [os.path.realpath(folder) for folder in self._folders]
        self.workspace.dialect = self._dialect
        if anew:
            self.workspace.forget()
        self._index.cover(self._folders if self._indexes else [], self._dialect, anew)

    def _take_settings(self, settings: object) -> bool:
        """Whether they differ from the last."""
        if not isinstance(settings, dict):
            return False
        before = (self._dialect, self._indexes, self._hints, self._lints)
        dialect = settings.get("dialect", self._dialect)
        if dialect not in (None, "", "auto", *DIALECTS):
            message = f"unknown dialect {dialect!r}; expected one of {', '.join(DIALECTS)}"
            self._protocol.tell(types.MessageType.Error, message)
        self._dialect = dialect if dialect in list(DIALECTS) else None
        self._indexes = settings.get("indexWorkspace", self._indexes) is not False
        self._hints = settings.get("hints", self._hints) is not False
        self._lints = settings.get("lint", self._lints) is not False
        racket = settings.get("racket", self.workspace.racket_setting)
        self.workspace.racket_setting = racket if isinstance(racket, str) else ""
        return before != (self._dialect, self._indexes, self._hints, self._lints)

    def _configure(self, document: Document) -> None:
        path = document.path
        folders = [os.path.dirname(path)] if path else self._folders
        config = self._configs.for_folder(folders[0]) if folders else DEFAULT
        document.configure(config, self._dialect, path is not None and self._configs.excludes(path))
        self._show_faults()

    def _show_faults(self) -> None:
        """Once for a file of settings, until it has been mended."""
        for path, fault in self._configs.faults.items():
            if path not in self._faults_shown:
                self._protocol.tell(
                    types.MessageType.Error, f"{fault}; its last good settings stay"
                )
        self._faults_shown = set(self._configs.faults)

    def _keep_polling(self) -> None:
        self._check_configs()
        self._poll = asyncio.get_running_loop().call_later(_POLL_SECONDS, self._keep_polling)

    def _check_configs(self) -> bool:
        changed = self._configs.forget_if_changed()
        if changed:
            self._reconfigure()
        return changed

    def _reconfigure(self) -> None:
        self._read_folder_settings()
        for document in self.documents.values():
            self._configure(document)
            self._analyse(document)
        client = self._protocol.client
        if client.pulls_diagnostics:
            self._protocol.ask(types.WORKSPACE_DIAGNOSTIC_REFRESH)
        if client.refreshes_tokens:
            self._protocol.ask(types.WORKSPACE_SEMANTIC_TOKENS_REFRESH)
        self._update_index(anew=True)

    def _read_folder_settings(self) -> None:
        for folder in self._folders:
            self._configs.for_folder(folder)
        self._show_faults()

    def _analyse(self, document: Document) -> None:
        """A later change cancels this, so a stale result is never published."""
        if document.uri in self._analyses:
            self._analyses[document.uri].cancel()
        self._analyses[document.uri] = asyncio.ensure_future(self._report(document))

    def _lint_again(self) -> None:
        """A change in one file can make or mend a mistake in another."""
        for uri, document in self.documents.items():
            if self._lints and self._analyses[uri].done():
                self._analyses[uri] = asyncio.ensure_future(self._lint(document, _PAUSE))

    async def _report(self, document: Document) -> None:
        """Errors at once, and hints and lints in a pause."""
        snapshot = document.snapshot
        if not self._protocol.client.pulls_diagnostics:
            await self._publish(snapshot)
        if self._hints or self._lints:
            await asyncio.sleep(_PAUSE)
        if self._hints:
            snapshot.look_for_hints()
        if snapshot.hints:
            await self._show_more(snapshot)
        if self._lints:
            await self._lint(document, 0)

    async def _lint(self, document: Document, pause: float) -> None:
        from lispread_server.lsp import linting  # noqa: PLC0415  (the first errors do without)

        await asyncio.sleep(pause)
        snapshot = document.snapshot
        found = await linting.lints(self.workspace, document, snapshot)
        if found != snapshot.lints:
            snapshot.lints = found
            await self._show_more(snapshot)

    async def _show_more(self, snapshot: Snapshot) -> None:
        if self._protocol.client.pulls_diagnostics:
            self._protocol.ask(types.WORKSPACE_DIAGNOSTIC_REFRESH)
        else:
            await self._publish(snapshot)

    async def _publish(self, snapshot: Snapshot) -> None:
        await let_input_in()
        found = [
            replies.diagnostic(each, snapshot.uri, snapshot.positions) for each in snapshot.shown
        ]
        await let_input_in()
        params = {"uri": snapshot.uri, "version": snapshot.version, "diagnostics": found}
        self._protocol.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)
