"""Requests about names."""

from __future__ import annotations

from lsprotocol import types

from lispread_server.analysis.names import Names
from lispread_server.analysis.view import Span
from lispread_server.features import brackets, labels
from lispread_server.features.navigation import references
from lispread_server.lsp.asking import Asked, Handler
from lispread_server.lsp.positions import Json
from lispread_server.lsp.transport import let_input_in

WAIT_TO_NAVIGATE = 3.0  # seconds, for the index
WAIT_TO_BE_WHOLE = 30.0
_READ, _WRITE = 2, 3

Params = types.TextDocumentPositionParams


def _names(asked: Asked, offset: int) -> Names:
    project = asked.workspace.project(asked.document)
    return project.around(asked.document.real_path, asked.snapshot.view, offset)


async def with_index(asked: Asked, offset: int, seconds: float) -> Names:
    """A name that is certainly local need not wait for it."""
    names = _names(asked, offset)
    name = names.analysis.at(offset)
    if name is None or name.kind == "field" or names.reading.reference(name) or not name.binding:
        await asked.workspace.index.current(seconds)
        asked.workspace.project(asked.document)
    return names


def locations(asked: Asked, path: str, spans: list[Span]) -> list[Json]:
    workspace = asked.workspace
    if path == asked.document.real_path:
        ranges = [asked.positions.range(*span) for span in spans]
    else:
        ranges = workspace.ranges(path, spans, asked.client.encoding) if spans else []
    uri = workspace.uri(path) if ranges else ""
    return [{"uri": uri, "range": each} for each in ranges]


async def _definition(asked: Asked, params: Params) -> Json | list[Json] | None:
    offset, view = asked.offset(params.position), asked.snapshot.view
    label = labels.labelled(view, offset)
    if label is not None:
        span = asked.positions.range(label.start, label.start + label.node.children[0].width)
        return {"uri": asked.document.uri, "range": span}
    names = _names(asked, offset)
    is_early = names.system.needs_index and not asked.workspace.index.is_complete
    places = [] if is_early else references.definitions(names, offset)
    if not places and (names.system.needs_index or not asked.workspace.index.is_filled):
        places = references.definitions(await with_index(asked, offset, WAIT_TO_NAVIGATE), offset)
    return [each for place in places for each in locations(asked, place.path, [place[1:3]])] or None


async def _references(asked: Asked, params: types.ReferenceParams) -> list[Json]:
    offset, with_definitions = asked.offset(params.position), params.context.include_declaration
    names = await with_index(asked, offset, WAIT_TO_BE_WHOLE)
    project, found = asked.workspace.project(asked.document), []
    for path, spans in references.references(project, names, offset, with_definitions):
        found += locations(asked, path, spans)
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


HANDLERS: dict[str, tuple[Handler, object]] = {
    types.TEXT_DOCUMENT_DEFINITION: (_definition, None),
    types.TEXT_DOCUMENT_REFERENCES: (_references, None),
    types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT: (_highlights, None),
}
