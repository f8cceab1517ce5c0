"""The call hierarchy, and implementations."""

from __future__ import annotations

from lsprotocol import types

from lispread_server.features.navigation import hierarchy
from lispread_server.features.navigation.hierarchy import Caller
from lispread_server.lsp import replies
from lispread_server.lsp.asking import Asked, Handler
from lispread_server.lsp.name_requests import (
    WAIT_TO_BE_WHOLE,
    WAIT_TO_NAVIGATE,
    Params,
    locations,
    with_index,
)
from lispread_server.lsp.positions import Json
from lispread_server.lsp.transport import let_input_in


def _item(asked: Asked, caller: Caller) -> Json | None:
    places = locations(asked, caller.path, [caller.whole, caller.title])
    if not places:
        return None
    kind = replies.symbol_kind(caller.kind, asked.client.all_symbol_kinds)
    return {"name": caller.name, "kind": kind, **places[0], "selectionRange": places[1]["range"]}


async def _prepare(asked: Asked, params: Params) -> list[Json] | None:
    offset = asked.offset(params.position)
    found = hierarchy.callable_at(await with_index(asked, offset, WAIT_TO_NAVIGATE), offset)
    item = found and _item(asked, found)
    return [item] if item else None


async def _incoming(asked: Asked, params: types.CallHierarchyIncomingCallsParams) -> list[Json]:
    start, end = asked.span(params.item.selection_range)
    names = await with_index(asked, start, WAIT_TO_BE_WHOLE)
    project, calls = asked.workspace.project(asked.document), []
    for found in hierarchy.incoming(project, names, start) if start < end else ():
        for caller, spans in found.items():
            ranges = [each["range"] for each in locations(asked, caller.path, spans)]
            calls.append({"from": _item(asked, caller), "fromRanges": ranges})
        await let_input_in()
    return [each for each in calls if each["from"]]


async def _outgoing(asked: Asked, params: types.CallHierarchyOutgoingCallsParams) -> list[Json]:
    names = await with_index(asked, asked.span(params.item.selection_range)[0], WAIT_TO_NAVIGATE)
    calls = [
        {"to": _item(asked, callee), "fromRanges": [asked.positions.range(*s) for s in spans]}
        for callee, spans in hierarchy.outgoing(names, asked.span(params.item.range)).items()
    ]
    return [each for each in calls if each["to"]]


async def _implementations(asked: Asked, params: Params) -> list[Json]:
    offset = asked.offset(params.position)
    names = await with_index(asked, offset, WAIT_TO_BE_WHOLE)
    found = []
    for path, spans in hierarchy.methods(asked.workspace.project(asked.document), names, offset):
        found += locations(asked, path, spans)
        await let_input_in()
    return found


HANDLERS: dict[str, tuple[Handler, object]] = {
    types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY: (_prepare, None),
    types.CALL_HIERARCHY_INCOMING_CALLS: (_incoming, None),
    types.CALL_HIERARCHY_OUTGOING_CALLS: (_outgoing, None),
    types.TEXT_DOCUMENT_IMPLEMENTATION: (_implementations, None),
}
