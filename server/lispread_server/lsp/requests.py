"""Requests about one document.

A slow one is a coroutine over a snapshot. It lets input in between its steps, so it can be
cancelled, and a later change does not disturb it.
"""

from __future__ import annotations

from functools import partial
from typing import Any

import attrs
from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from lispread.tooling import apply_edits
from lispread_server.features import (
    brackets,
    folding,
    outline,
    selection,
    tokens,
    typed,
)
from lispread_server.features.indentation import formatting
from lispread_server.features.structure import commands
from lispread_server.lsp import (
    actions,
    encoding,
    help_requests,
    hierarchy_requests,
    name_requests,
    rename_requests,
    replies,
)
from lispread_server.lsp.asking import Asked, Handler
from lispread_server.lsp.positions import Json, Positions
from lispread_server.lsp.transport import let_input_in
from lispread_server.project.findings import hints

MATCHING_BRACKET = "lispread/matchingBracket"
STRUCTURAL_EDIT = "lispread/structuralEdit"
INDENT = "lispread/indent"
TYPED_CLOSERS = "lispread/typedClosers"
CONTEXT = "lispread/context"
_MOST_REMARKS = 3  # for one request, since each is a notification on the screen
LEGEND = types.SemanticTokensLegend(token_types=tokens.TYPES, token_modifiers=tokens.MODIFIERS)


@attrs.define
class StructuralEditParams:
    textDocument: types.TextDocumentIdentifier
    position: types.Position
    command: str

    @property
    def text_document(self) -> types.TextDocumentIdentifier:
        return self.textDocument


@attrs.define
class IndentParams:
    textDocument: types.TextDocumentIdentifier
    position: types.Position
    range: types.Range
    entered: list[types.Position] = attrs.field(factory=list)

    @property
    def text_document(self) -> types.TextDocumentIdentifier:
        return self.textDocument


@attrs.define
class TypedClosersParams:
    textDocument: types.TextDocumentIdentifier
    position: types.Position
    typed: list[types.Position]
    passed: str

    @property
    def text_document(self) -> types.TextDocumentIdentifier:
        return self.textDocument


def _diagnostics(asked: Asked, _: types.DocumentDiagnosticParams) -> Json:
    found = asked.snapshot.shown
    return {
        "kind": "full",
        "items": [replies.diagnostic(each, asked.document.uri, asked.positions) for each in found],
    }


def _code_actions(asked: Asked, params: types.CodeActionParams) -> list[Json]:
    only = {getattr(kind, "value", kind) for kind in params.context.only or [""]}
    found = []
    if only & {"", actions.QUICK_FIX}:
        found += actions.quick_fixes(asked.snapshot, asked.client, *asked.span(params.range))
    if only & {"source", actions.FIX_ALL}:
        found += actions.fix_all(asked.snapshot, asked.client)
    return found


def _matching_bracket(asked: Asked, params: types.TextDocumentPositionParams) -> Json | None:
    spans = brackets.matching(asked.snapshot.view, asked.offset(params.position))
    return asked.positions.range(*spans[1]) if len(spans) == 2 else None


async def _folding_ranges(asked: Asked, _: types.FoldingRangeParams) -> list[Json]:
    found = folding.folds(await asked.view(), asked.document.fold_pieces)
    await let_input_in()
    client = asked.client
    return encoding.folding_ranges(
        found, asked.positions, client.folds_whole_lines, client.most_folds
    )


async def _tokens(asked: Asked, params: Any) -> Json:
    document = asked.document
    runs = tokens.all_tokens(await asked.view(), document.token_pieces)
    await let_input_in()
    data = document.token_encoder.encode(runs, asked.positions)
    last_id, last_data = document.last_tokens
    result_id = str(int(last_id) + 1)
    document.last_tokens = (result_id, data)
    if getattr(params, "previous_result_id", None) == last_id:
        return {"resultId": result_id, "edits": encoding.token_edits(last_data, data)}
    return {"resultId": result_id, "data": data}


def _tokens_in_range(asked: Asked, params: types.SemanticTokensRangeParams) -> Json:
    low, high = asked.span(params.range)
    runs = tokens.tokens_in(asked.snapshot.view, low, high, asked.document.token_pieces)
    return {
        "data": encoding.TokenEncoder(asked.client.multiline_tokens).encode(runs, asked.positions)
    }


async def _symbols(asked: Asked, _: types.DocumentSymbolParams) -> list[Json]:
    found = outline.definitions(await asked.view())
    await let_input_in()
    all_kinds = asked.client.all_symbol_kinds
    if asked.client.nests_symbols:
        return replies.nested_symbols(found, asked.positions, all_kinds)
    return replies.flat_symbols(found, asked.document.uri, asked.positions, all_kinds)


def _selection_ranges(asked: Asked, params: types.SelectionRangeParams) -> list[Json]:
    found = []
    for position in params.positions:
        nested: Json = {}
        for span in selection.growing_spans(asked.snapshot.view, asked.offset(position))[::-1]:
            nested = {
                "range": asked.positions.range(*span),
                **({"parent": nested} if nested else {}),
            }
        found.append(nested)
    return found


async def _format(asked: Asked, params: Any) -> list[Json]:
    view = await asked.view()
    start, end = asked.span(params.range) if hasattr(params, "range") else (0, len(view.text))
    lines = asked.positions.lines
    if hasattr(params, "range"):
        # Whole lines, without the one that a selection only reaches the start of.
        start, end = (
            lines.start(lines.line_of(start)),
            lines.end(lines.line_of(max(end - 1, start))),
        )
        view, start, end = formatting.without_broken_forms(view, start, end)
    if asked.snapshot.identity.assumed:
        asked.remark("not indented, since nothing shows that this is Lisp")
        return []
    options = params.options
    if not asked.client.watches_files:
        asked.workspace.layouts.forget()
    if view.vocabulary.indent_style == "lisp":  # the project's macros have a say
        await asked.workspace.index.current(name_requests.WAIT_TO_NAVIGATE)
    layout = asked.layout._replace(trims=options.trim_trailing_whitespace is not False)
    for fault in layout.faults:
        asked.remark(fault)
    hints_of = partial(hints, config=asked.snapshot.config)
    edits, obstacles = formatting.plan_indentation(view, layout, hints_of, start, end)
    if not obstacles and not hasattr(params, "range"):
        edits = formatting.final_newline(
            view, edits, bool(options.insert_final_newline), bool(options.trim_final_newlines)
        )
    for obstacle in obstacles[:_MOST_REMARKS]:
        # A paste is formatted as a range, and its error is marked already.
        if not (obstacle.is_error and hasattr(params, "range")):
            line = lines.line_of(obstacle.start) + 1
            asked.remark(f"line {line}: left alone: {obstacle.reason}")
    await let_input_in()
    return replies.text_edits(edits, asked.positions)


def _format_on_type(asked: Asked, params: types.DocumentOnTypeFormattingParams) -> list[Json]:
    snapshot = asked.snapshot
    edits = formatting.indent_new_line(snapshot.view, asked.layout, asked.offset(params.position))
    return replies.text_edits(edits, asked.positions)


def _indent(asked: Asked, params: IndentParams) -> list[Json]:
    if asked.snapshot.identity.assumed:
        return []
    cursor = asked.offset(params.position)
    edits = formatting.indent_lines(
        asked.snapshot.view, asked.layout, *asked.span(params.range), cursor
    )
    edits += typed.blanks_in_strings(asked.snapshot.view, list(map(asked.offset, params.entered)))
    return replies.text_edits(sorted(edits, key=lambda each: each.start), asked.positions)


def _typed_closers(asked: Asked, params: TypedClosersParams) -> list[Json]:
    cursor, places = asked.offset(params.position), list(map(asked.offset, params.typed))
    passed = "".join(each for each in params.passed if each in ")]}")
    edits = typed.closers(asked.snapshot.tree, cursor, places, passed)
    return replies.text_edits(edits, asked.positions)


def _context(asked: Asked, params: types.TextDocumentPositionParams) -> str:
    return typed.context(asked.snapshot.view, asked.offset(params.position))


def _structural_edit(asked: Asked, params: StructuralEditParams) -> Json | None:
    if params.command not in commands.COMMANDS:
        raise JsonRpcInvalidParams(
            f"unknown command; expected one of {', '.join(commands.COMMANDS)}"
        )
    snapshot = asked.snapshot
    result = commands.perform(
        snapshot.view, params.command, asked.offset(params.position), asked.layout
    )
    if result is None:
        return None
    edits, cursor = result
    after = asked.positions
    for edit in edits:  # there is at most one
        lines = after.lines.edited(edit.start, edit.end, apply_edits(snapshot.text, edits))
        after = Positions(lines, after.encoding)
    return {"edits": replies.text_edits(edits, asked.positions), "position": after.position(cursor)}


# Each method's handler, and the options that announce it.
HANDLERS: dict[str, tuple[Handler, object]] = {
    types.TEXT_DOCUMENT_DIAGNOSTIC: (_diagnostics, None),
    types.TEXT_DOCUMENT_CODE_ACTION: (
        _code_actions,
        types.CodeActionOptions(code_action_kinds=[actions.QUICK_FIX, actions.FIX_ALL]),
    ),
    types.TEXT_DOCUMENT_FOLDING_RANGE: (_folding_ranges, None),
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: (_tokens, LEGEND),
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL_DELTA: (_tokens, LEGEND),
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE: (_tokens_in_range, LEGEND),
    types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: (_symbols, None),
    types.TEXT_DOCUMENT_SELECTION_RANGE: (_selection_ranges, None),
    **name_requests.HANDLERS,
    **help_requests.HANDLERS,
    **hierarchy_requests.HANDLERS,
    **rename_requests.HANDLERS,
    types.TEXT_DOCUMENT_FORMATTING: (_format, None),
    types.TEXT_DOCUMENT_RANGE_FORMATTING: (_format, None),
    types.TEXT_DOCUMENT_ON_TYPE_FORMATTING: (
        _format_on_type,
        types.DocumentOnTypeFormattingOptions(first_trigger_character="\n"),
    ),
    MATCHING_BRACKET: (_matching_bracket, None),
    STRUCTURAL_EDIT: (_structural_edit, None),
    INDENT: (_indent, None),
    TYPED_CLOSERS: (_typed_closers, None),
    CONTEXT: (_context, None),
}
# These change nothing, so they are answered from the disk for a file that is not open.
OF_ANY_FILE = {
    *name_requests.HANDLERS,
    *help_requests.HANDLERS,
    *hierarchy_requests.HANDLERS,
    types.TEXT_DOCUMENT_DOCUMENT_SYMBOL,
}
OWN_PARAMS: dict[str, type] = {
    MATCHING_BRACKET: types.TextDocumentPositionParams,
    STRUCTURAL_EDIT: StructuralEditParams,
    INDENT: IndentParams,
    TYPED_CLOSERS: TypedClosersParams,
    CONTEXT: types.TextDocumentPositionParams,
}
