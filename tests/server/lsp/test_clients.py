"""A session as each editor's client holds it, checked by pytest-lsp."""

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

from support.pipes import SERVER

URI = "file:///project/a.rkt"
TEXT = '#| a\n b |#\n(define (f x)\n  (g #x10 x)\n\n(f "s")\n'
DOCUMENT = types.TextDocumentIdentifier(URI)


@pytest_lsp.fixture(
    params=["visual-studio-code", "neovim@v0.7.0", "neovim@v0.11.0", "emacs"],
    config=ClientServerConfig(server_command=SERVER),
)
async def client(request, lsp_client: LanguageClient):
    lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda _: None)
    capabilities = client_capabilities(request.param)
    reply = await lsp_client.initialize_session(types.InitializeParams(capabilities=capabilities))
    lsp_client.pulls = reply.capabilities.diagnostic_provider is not None
    yield
    await lsp_client.shutdown_session()


async def diagnostics(client):
    if client.pulls:
        params = types.DocumentDiagnosticParams(DOCUMENT)
        report = await client.text_document_diagnostic_async(params)
        assert URI not in client.diagnostics
        return list(report.items)
    await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    return list(client.diagnostics[URI])


@pytest.mark.filterwarnings("error::pytest_lsp.LspSpecificationWarning")
async def test_a_slip_is_shown_and_fixed_while_the_features_work(client):
    opened = types.TextDocumentItem(URI, "racket", 1, TEXT)
    client.text_document_did_open(types.DidOpenTextDocumentParams(opened))
    (error,) = await diagnostics(client)
    assert (error.code, error.range.start.line) == ("unclosed-list", 3)
    assert error.related_information[0].location.range.start == types.Position(2, 0)

    folds = await client.text_document_folding_range_async(types.FoldingRangeParams(DOCUMENT))
    assert [(fold.start_line, fold.end_line) for fold in folds] == [(0, 1), (2, 3)]
    (symbol,) = await client.text_document_document_symbol_async(
        types.DocumentSymbolParams(DOCUMENT)
    )
    assert symbol.name == "f"
    hover = await client.text_document_hover_async(
        types.HoverParams(DOCUMENT, types.Position(3, 6))
    )
    assert "16" in hover.contents.value
    params = types.DocumentHighlightParams(DOCUMENT, types.Position(5, 0))
    marks = await client.text_document_document_highlight_async(params)
    assert [mark.range.start.character for mark in marks] == [0, 6]
    params = types.SemanticTokensParams(DOCUMENT)
    assert (await client.text_document_semantic_tokens_full_async(params)).data[:2] == (0, 0)

    params = types.CodeActionParams(DOCUMENT, error.range, types.CodeActionContext([error]))
    best, *_ = await client.text_document_code_action_async(params)
    (edit,) = best.edit.changes[URI] if best.edit.changes else best.edit.document_changes[0].edits
    change = types.TextDocumentContentChangePartial(edit.range, edit.new_text)
    versioned = types.VersionedTextDocumentIdentifier(2, URI)
    client.text_document_did_change(types.DidChangeTextDocumentParams(versioned, [change]))
    assert await diagnostics(client) == []
