"""Renaming, over the protocol."""

from __future__ import annotations

import asyncio
import contextlib
import os

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from lispread.tooling import line_start
from lispread_server.analysis.names import Names
from lispread_server.analysis.project import Project
from lispread_server.analysis.spelling import RefusedError
from lispread_server.features.rename import plan
from lispread_server.features.rename.changes import Renaming
from lispread_server.lsp import replies, unindexed
from lispread_server.lsp.asking import Asked, Handler
from lispread_server.lsp.name_requests import WAIT_TO_BE_WHOLE, WAIT_TO_NAVIGATE, with_index
from lispread_server.lsp.positions import Json
from lispread_server.lsp.transport import let_input_in
from lispread_server.project.sources import UnusableError, load

_OF_PACKAGES = ["defpackage", "define-package", "defsystem"]  # a file with one bears on any name


def _refusal(reason: object) -> JsonRpcException:
    return JsonRpcException(f"Cannot rename: {reason}", types.LSPErrorCodes.RequestFailed)


async def _widened(asked: Asked, names: Names, offset: int, new: str) -> tuple[Project, set[str]]:
    """The project with the files that the index lacks, and those of them that are excluded."""
    workspace = asked.workspace
    use, settings = names.at(offset), dict(workspace.configs.last_good or {})
    aside: list[str] = []
    near: list[str] = []
    if use is not None and not plan.is_private(names, offset):
        aside = await asyncio.to_thread(unindexed.excluded, workspace.folders, settings)
        is_outside = not workspace.folders or not workspace.holds(names.path)
        if is_outside and not names.system.is_installed(names.path):
            near = await asyncio.to_thread(unindexed.beside, names.path, settings)
    paths = [path for path in aside + near if workspace.document(path) is None]
    key = use.meaning.places[0].key if use and use.meaning and use.meaning.places else ""
    stem = os.path.splitext(os.path.basename(names.path))[0]
    words = [key or (use.key if use else new), new, stem, *_OF_PACKAGES]
    views = await asyncio.to_thread(unindexed.views_of, paths, words, settings) if paths else {}
    return workspace.project(asked.document).with_views(
        views, {*near, names.path} if near else ()
    ), set(aside)


async def _prepare(asked: Asked, params: types.PrepareRenameParams) -> Json:
    offset = asked.offset(params.position)
    names = await with_index(asked, offset, WAIT_TO_NAVIGATE)
    project, _ = await _widened(asked, names, offset, "\0")
    with contextlib.closing(project):
        try:
            start, end = plan.span_to_rename(project.around(names.path, names.view, offset), offset)
        except RefusedError as reason:
            raise _refusal(reason) from None
    return {"range": asked.positions.range(start, end), "placeholder": names.view.text[start:end]}


async def _planned(asked: Asked, offset: int, new: str) -> Renaming:
    names, workspace = await with_index(asked, offset, WAIT_TO_BE_WHOLE), asked.workspace
    sees_all = workspace.index.is_complete or not workspace.folders
    project, aside = await _widened(asked, names, offset, new)
    with contextlib.closing(project):
        names = project.around(names.path, names.view, offset)
        steps = plan.renaming(project, names, offset, new, sees_all, aside - {names.path})
        while True:
            try:
                next(steps)
            except StopIteration as end:
                found: Renaming = end.value
                return found
            await let_input_in()


def _check_current(asked: Asked, renaming: Renaming, texts: dict[str, object]) -> None:
    """The edits are for the texts that were read, and each must land where it is meant to."""
    workspace = asked.workspace
    if any(texts.get(uri, now) != now for uri, now in workspace.versions().items()):
        raise RefusedError("the text has changed meanwhile")
    for path, view in renaming.views.items():
        name, documents = os.path.basename(path), workspace.documents(path)
        if any(each.snapshot.text != view.text for each in documents):
            raise RefusedError(f"{name} is open twice, through a link, with different texts")
        try:
            source = None if documents else load(path)
        except UnusableError as error:
            raise RefusedError(error) from None
        if source is not None and source.text != view.text:
            raise RefusedError(f"{name} has changed meanwhile")
        if source is not None and not source.is_wide and not _is_utf_8(source.data):
            lines = (
                view.text[line_start(view.text, c.start) : c.end] for c in renaming.changes[path]
            )
            if not all(line.isascii() for line in lines):
                raise RefusedError(f"{name} is not UTF-8, so its columns are unsure; open it first")
            renaming.cautions.append(f"{name} is not UTF-8, and an editor may save it wrongly")


def _is_utf_8(data: bytes) -> bool:
    return data.decode("utf-8", "ignore").encode() == data


def _workspace_edit(asked: Asked, renaming: Renaming) -> Json:
    workspace, client = asked.workspace, asked.client
    annotations: dict[str, Json] = {}
    changes = []
    for path, own in renaming.changes.items():
        positions = workspace.positions(path, renaming.views[path], client.encoding)
        edits = replies.text_edits([each.edit for each in own], positions)
        for change, edit in zip(own, edits, strict=True):
            if doubt := change.doubt or "; ".join(renaming.cautions):
                label = doubt.rpartition("in doubt: ")[2]
                annotations[label] = {
                    "label": label[0].upper() + label[1:],
                    "needsConfirmation": True,
                }
                edit["annotationId"] = label
        document = workspace.document(path)
        which = {"uri": workspace.uri(path), "version": document and document.snapshot.version}
        changes.append({"textDocument": which, "edits": edits})
    if not client.versioned_edits:
        return {"changes": {each["textDocument"]["uri"]: each["edits"] for each in changes}}  # type: ignore[index]
    return {"documentChanges": changes} | (
        {"changeAnnotations": annotations} if annotations else {}
    )


async def _rename(asked: Asked, params: types.RenameParams) -> Json:
    texts = asked.workspace.versions() | {asked.document.uri: asked.snapshot.serial}
    try:
        renaming = await _planned(asked, asked.offset(params.position), params.new_name)
        _check_current(asked, renaming, texts)
        if not asked.client.confirms_edits:
            renaming.certain()
    except RefusedError as reason:
        raise _refusal(reason) from None
    return _workspace_edit(asked, renaming)


HANDLERS: dict[str, tuple[Handler, object]] = {
    types.TEXT_DOCUMENT_PREPARE_RENAME: (_prepare, None),
    types.TEXT_DOCUMENT_RENAME: (_rename, None),
}
