"""Hovers, completions and signatures."""

from __future__ import annotations

from lsprotocol import types

from lispread_server.analysis.names import Names
from lispread_server.analysis.scopes.analysis import Analysis
from lispread_server.analysis.view import Span
from lispread_server.features.hover import hover
from lispread_server.features.navigation import calls, completion
from lispread_server.features.navigation.descriptions import hover_on_name
from lispread_server.lsp import replies
from lispread_server.lsp.asking import Asked, Handler
from lispread_server.lsp.client import Client
from lispread_server.lsp.name_requests import WAIT_TO_NAVIGATE, Params, with_index
from lispread_server.lsp.positions import Json

_COMPLETION_KINDS = {
    **{"method": 2, "function": 3, "field": 5, "member": 5, "class": 7, "interface": 8},
    **{"type": 8, "module": 9, "keyword": 10, "macro": 14, "word": 14},
}
_LATER_KINDS = {"constant": 21, "struct": 22}
_VARIABLE = 6


async def _filled(asked: Asked, spans: list[Span]) -> Names:
    """For a request that is made often, and so waits only for the index's first filling."""
    workspace, view = asked.workspace, asked.snapshot.view
    if workspace.project(asked.document).system(view).needs_index and not workspace.index.is_filled:
        await with_index(asked, spans[-1][0], WAIT_TO_NAVIGATE)
    project = workspace.project(asked.document)
    return project.names_in(asked.document.real_path, Analysis(view, spans))


async def _hover(asked: Asked, params: Params) -> Json | None:
    offset = asked.offset(params.position)
    found = hover(asked.snapshot.view, offset)
    found = found or hover_on_name(await _filled(asked, [(offset, offset)]), offset)
    return found and replies.hover_reply(found, asked.positions, asked.client.markdown)


async def _completions(asked: Asked, offset: int) -> completion.Completions:
    """A client closes an empty list and asks no more, so that one waits for the first filling."""
    workspace, path, view = asked.workspace, asked.document.real_path, asked.snapshot.view
    found = completion.completions(workspace.project(asked.document), path, view, offset)
    if found.items or workspace.index.is_filled:
        return found
    await workspace.index.current(WAIT_TO_NAVIGATE)
    return completion.completions(workspace.project(asked.document), path, view, offset)


async def _completion(asked: Asked, params: Params) -> Json:
    view, offset = asked.snapshot.view, asked.offset(params.position)
    start, found = await _completions(asked, offset)
    replaced, typed = asked.positions.range(start, offset), view.text[start:offset]
    numbers = _COMPLETION_KINDS | (_LATER_KINDS if asked.client.all_completion_kinds else {})
    items = []
    for rank, (name, kind, detail) in enumerate(found):
        item = {
            "label": name,
            "kind": numbers.get(kind, _VARIABLE),
            "sortText": f"{rank:04}",
            "textEdit": {"range": replaced, "newText": name},
            "data": {"uri": asked.document.uri, "offset": offset},
        }
        item |= {"detail": detail} if detail else {}
        # A client would drop the name that an abbreviation stands for.
        items.append(
            item if name.lower().startswith(typed.lower()) else item | {"filterText": typed}
        )
    return {"isIncomplete": True, "items": items}


def resolved(asked: Asked, item: Json) -> Json:
    """A completion, with its signature and documentation."""
    view, offset = asked.snapshot.view, item["data"].get("offset")
    if type(offset) is not int or not 0 <= offset <= len(view.text):
        return item
    project = asked.workspace.project(asked.document)
    found = completion.details(project, asked.document.real_path, view, offset, str(item["label"]))
    if found is None:
        return item
    described, calls_as = found
    said = replies.markup(described, asked.client.markdown_completions)
    return item | {"documentation": said} | ({"detail": calls_as} if calls_as else {})


def _signature_reply(shown: calls.Shown, documentation: str, client: Client) -> Json:
    def units(at: int) -> int:
        return len(shown.label[:at].encode("utf-16-le", "surrogatepass")) // 2

    parameters = [
        {"label": [units(start), units(end)] if client.label_offsets else shown.label[start:end]}
        for start, end in shown.parameters
    ]
    reply: Json = {"label": shown.label, "parameters": parameters}
    return reply | ({"documentation": documentation} if documentation else {})


async def _signature(asked: Asked, params: Params) -> Json | None:
    offset = asked.offset(params.position)
    forms = calls.open_forms(asked.snapshot.view, offset)
    spans = calls.heads(forms)
    found = calls.signature_help(await _filled(asked, spans), forms, offset) if spans else None
    if found is None:
        return None
    signatures = [
        _signature_reply(each, found.documentation, asked.client) for each in found.signatures
    ]
    active = found.signatures[found.active].active
    if active is None:  # a client marks the first parameter unless there is none
        signatures[found.active]["parameters"] = []
    return {
        "signatures": signatures,
        "activeSignature": found.active,
        "activeParameter": active or 0,
    }


HANDLERS: dict[str, tuple[Handler, object]] = {
    types.TEXT_DOCUMENT_HOVER: (_hover, None),
    types.TEXT_DOCUMENT_COMPLETION: (_completion, types.CompletionOptions(resolve_provider=True)),
    types.TEXT_DOCUMENT_SIGNATURE_HELP: (
        _signature,
        types.SignatureHelpOptions(trigger_characters=[" "]),
    ),
}
