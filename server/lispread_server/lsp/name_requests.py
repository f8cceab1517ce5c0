"""Requests about names."""

from __future__ import annotations

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from lispread_server.features import brackets, labels
from lispread_server.features.hover import hover
from lispread_server.features.navigation import headers, references, rename
from lispread_server.features.navigation.completion import completions
from lispread_server.features.navigation.names import Names, is_local
from lispread_server.features.navigation.refusal import RefusedError
from lispread_server.features.view import Span, View
from lispread_server.lsp import replies
from lispread_server.lsp.asking import Asked, Handler
from lispread_server.lsp.positions import Json
from lispread_server.lsp.transport import let_input_in

_WAIT_TO_NAVIGATE = 3.0  # seconds, for the index
_WAIT_TO_BE_WHOLE = 30.0
_READ, _WRITE = 2, 3
_COMPLETION_KINDS = {
    **{"method": 2, "function": 3, "field": 5, "member": 5, "class": 7, "interface": 8},
    **{"type": 8, "module": 9, "macro": 14, "constant": 21, "struct": 22},
}
_VARIABLE = 6

Params = types.TextDocumentPositionParams


def _names(asked: Asked, offset: int) -> Names:
    view = asked.snapshot.view
    return Names.around(asked.document.real_path, view, asked.workspace.systems.of(view), offset)


async def _with_index(asked: Asked, offset: int, seconds: float) -> Names:
    """Only a name that is not local has to wait for it."""
    names = _names(asked, offset)
    name = names.analysis.at(offset)
    if name is not None and is_local(name.binding) and name.kind != "field":
        return names
    await asked.workspace.index.current(seconds)
    return Names(names.path, names.analysis, asked.workspace.systems.of(names.view))


def _locations(asked: Asked, path: str, view: View | None, spans: list[Span]) -> list[Json]:
    if view is None or not spans:
        return []
    uri, positions = (
        asked.workspace.uri(path),
        asked.workspace.positions(path, view, asked.client.encoding),
    )
    return [{"uri": uri, "range": positions.range(*span)} for span in spans]


async def _definition(asked: Asked, params: Params) -> Json | list[Json] | None:
    offset, view = asked.offset(params.position), asked.snapshot.view
    label = labels.labelled(view, offset)
    if label is not None:
        span = asked.positions.range(label.start, label.start + label.node.children[0].width)
        return {"uri": asked.document.uri, "range": span}
    names = _names(asked, offset)
    places = references.definitions(names, offset)
    if not places and view.vocabulary.module_system != "racket":
        places = references.definitions(await _with_index(asked, offset, _WAIT_TO_NAVIGATE), offset)
    found = []
    for place in places:
        home = view if place.path == names.path else asked.workspace.view(place.path)
        found += _locations(asked, place.path, home, [(place.start, place.end)])
    return found or None


async def _references(asked: Asked, params: types.ReferenceParams) -> list[Json]:
    offset = asked.offset(params.position)
    names = await _with_index(asked, offset, _WAIT_TO_BE_WHOLE)
    found = []
    for path, view, spans in references.references(
        names, offset, params.context.include_declaration
    ):
        found += _locations(asked, path, view, spans)
        await let_input_in()
    return found


def _highlights(asked: Asked, params: Params) -> list[Json]:
    view, offset = asked.snapshot.view, asked.offset(params.position)
    delimiters = brackets.matching(view, offset)
    is_on_delimiter = bool(delimiters) and delimiters[0][0] <= offset < delimiters[0][1]
    if not is_on_delimiter and (uses := references.highlights(view, offset)):
        return [
            {"range": asked.positions.range(*span), "kind": _WRITE if binds else _READ}
            for span, binds in uses
        ]
    return [{"range": asked.positions.range(*span), "kind": 1} for span in sorted(delimiters)]


def _hover(asked: Asked, params: Params) -> Json | None:
    offset = asked.offset(params.position)
    found = hover(asked.snapshot.view, offset) or headers.hover_on_name(
        _names(asked, offset), offset
    )
    return found and replies.hover_reply(found, asked.positions, asked.client.markdown)


def _completion(asked: Asked, params: Params) -> Json:
    view, offset = asked.snapshot.view, asked.offset(params.position)
    start, found = completions(
        asked.document.real_path, view, asked.workspace.systems.of(view), offset
    )
    replaced = asked.positions.range(start, offset)
    items = [
        {
            "label": name,
            "kind": _COMPLETION_KINDS.get(kind, _VARIABLE),
            "sortText": f"{rank:04}",
            "textEdit": {"range": replaced, "newText": name},
        }
        for rank, (name, kind) in enumerate(found)
    ]
    return {"isIncomplete": True, "items": items}


def _signature(asked: Asked, params: Params) -> Json | None:
    offset = asked.offset(params.position)
    call = headers.call_around(asked.snapshot.view, offset)
    found = headers.signature(_names(asked, call.start + 1), call, offset) if call else None
    if found is None:
        return None

    def units(at: int) -> int:
        return len(found.label[:at].encode("utf-16-le", "surrogatepass")) // 2

    parameters = [
        {
            "label": [units(start), units(end)]
            if asked.client.label_offsets
            else found.label[start:end]
        }
        for start, end in found.parameters
    ]
    signature = {"label": found.label, "parameters": parameters}
    signature |= {"documentation": found.documentation} if found.documentation else {}
    active = len(parameters) if found.active is None else found.active
    return {"signatures": [signature], "activeSignature": 0, "activeParameter": active}


def _refusal(reason: object) -> JsonRpcException:
    return JsonRpcException(f"Cannot rename: {reason}", types.LSPErrorCodes.RequestFailed)


async def _prepare_rename(asked: Asked, params: Params) -> Json:
    offset = asked.offset(params.position)
    try:
        use = rename.renamable(await _with_index(asked, offset, _WAIT_TO_NAVIGATE), offset)
    except RefusedError as reason:
        raise _refusal(reason) from None
    assert use.meaning is not None
    start = use.end - len(use.meaning.places[0].key)  # after any prefix of an import
    return {
        "range": asked.positions.range(start, use.end),
        "placeholder": asked.snapshot.text[start : use.end],
    }


async def _rename(asked: Asked, params: types.RenameParams) -> Json:
    offset, workspace = asked.offset(params.position), asked.workspace
    names = await _with_index(asked, offset, _WAIT_TO_BE_WHOLE)
    if asked.document.snapshot.version != asked.snapshot.version:
        raise _refusal("the text has changed meanwhile")
    try:
        edits = rename.rename(
            names, offset, params.new_name, workspace.index.is_complete or not workspace.folders
        )
    except RefusedError as reason:
        raise _refusal(reason) from None
    changes = []
    for path, own in edits.items():
        view, document = workspace.view(path), workspace.document(path)
        if view is None:
            raise _refusal(f"{path} cannot be read")
        identifier = {"uri": workspace.uri(path), "version": document and document.snapshot.version}
        changes.append(
            (
                identifier,
                replies.text_edits(own, workspace.positions(path, view, asked.client.encoding)),
            )
        )
    if asked.client.versioned_edits:
        return {
            "documentChanges": [{"textDocument": which, "edits": own} for which, own in changes]
        }
    return {"changes": {which["uri"]: own for which, own in changes}}


HANDLERS: dict[str, tuple[Handler, object]] = {
    types.TEXT_DOCUMENT_DEFINITION: (_definition, None),
    types.TEXT_DOCUMENT_REFERENCES: (_references, None),
    types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT: (_highlights, None),
    types.TEXT_DOCUMENT_HOVER: (_hover, None),
    types.TEXT_DOCUMENT_COMPLETION: (_completion, types.CompletionOptions()),
    types.TEXT_DOCUMENT_SIGNATURE_HELP: (
        _signature,
        types.SignatureHelpOptions(trigger_characters=[" "]),
    ),
    types.TEXT_DOCUMENT_PREPARE_RENAME: (_prepare_rename, None),
    types.TEXT_DOCUMENT_RENAME: (_rename, None),
}
