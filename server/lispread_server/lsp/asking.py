"""What the handler of a request about one document is given."""

from collections.abc import Awaitable, Callable
from typing import Any, NamedTuple

from lsprotocol import types

from lispread_server.analysis.view import View
from lispread_server.layout import Layout
from lispread_server.lsp.client import Client
from lispread_server.lsp.documents import Document, Snapshot
from lispread_server.lsp.positions import Positions
from lispread_server.lsp.protocol import Protocol
from lispread_server.lsp.transport import let_input_in
from lispread_server.lsp.workspace import Workspace


class Asked(NamedTuple):
    document: Document
    snapshot: Snapshot
    protocol: Protocol
    workspace: Workspace

    @property
    def client(self) -> Client:
        return self.protocol.client

    def remark(self, message: str) -> None:
        """Once a document, since formatting may run at every save."""
        if message not in self.document.remarks:
            self.document.remarks.add(message)
            self.protocol.tell(types.MessageType.Info, message)

    @property
    def layout(self) -> Layout:
        return self.workspace.layouts.of(
            self.document.path, self.snapshot.tree, self.snapshot.config
        )

    @property
    def positions(self) -> Positions:
        return self.snapshot.positions

    def offset(self, position: types.Position) -> int:
        return self.positions.offset(position.line, position.character)

    def span(self, given: types.Range) -> tuple[int, int]:
        start, end = sorted([self.offset(given.start), self.offset(given.end)])
        return start, end

    async def view(self) -> View:
        await let_input_in()
        view = self.snapshot.view
        await let_input_in()
        return view


Handler = Callable[[Asked, Any], Awaitable[object] | object]
