"""The edits that keep a project loading when its files are moved."""

from __future__ import annotations

import os

from lsprotocol import types

from lispread_server.features import moving
from lispread_server.lsp import replies
from lispread_server.lsp.client import Client
from lispread_server.lsp.documents import path_of
from lispread_server.lsp.name_requests import WAIT_TO_NAVIGATE
from lispread_server.lsp.positions import Json
from lispread_server.lsp.transport import let_input_in
from lispread_server.lsp.workspace import Workspace

OPTIONS = types.FileOperationRegistrationOptions(
    [types.FileOperationFilter(types.FileOperationPattern("**/*"), "file")]
)


def _real(uri: str) -> str:
    """A link that is moved is not followed."""
    folder, name = os.path.split(os.path.normpath(path_of(uri) or ""))
    return os.path.join(os.path.realpath(folder), name) if os.path.isabs(folder) else ""


async def will_move(
    workspace: Workspace, client: Client, params: types.RenameFilesParams
) -> Json | None:
    pairs = [(_real(each.old_uri), _real(each.new_uri)) for each in params.files]
    await workspace.index.current(WAIT_TO_NAVIGATE)
    changes: dict[str, list[Json]] = {}
    for path, view, edits in moving.edits(workspace.project(), dict(filter(all, pairs))):
        if edits:
            positions = workspace.positions(path, view, client.encoding)
            changes[workspace.uri(path)] = replies.text_edits(edits, positions)
        await let_input_in()
    return {"changes": changes} if changes else None
