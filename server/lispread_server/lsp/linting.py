"""Lints for an open document. The work gives way to any input that waits."""

from __future__ import annotations

from lispread import Diagnostic
from lispread_server.features.lints.linter import Linter
from lispread_server.lsp.documents import Document, Snapshot
from lispread_server.lsp.transport import let_input_in
from lispread_server.lsp.workspace import Workspace
from lispread_server.project.findings import as_configured

_WAIT_FOR_INDEX = 30.0  # seconds


async def lints(workspace: Workspace, document: Document, snapshot: Snapshot) -> list[Diagnostic]:
    if not snapshot.is_served:
        return []
    path, view, index = document.real_path, snapshot.view, workspace.index
    needs_index = workspace.project(document).system(view).needs_index
    if needs_index:
        await index.current(_WAIT_FOR_INDEX)
    is_partial = needs_index and not (index.is_complete and workspace.holds(path))
    for found in Linter(workspace.project(document), is_partial).steps(path, view):
        if found is not None:
            return as_configured(snapshot.tree, found, snapshot.config)
        await let_input_in()
    return []
