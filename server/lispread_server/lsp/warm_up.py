"""What the first document and the first keystroke would otherwise wait for."""

import gc
from collections.abc import Iterator

from lsprotocol import types

from lispread import parse
from lispread_server.analysis.view import View
from lispread_server.features.tokens import tokens_in
from lispread_server.lsp.protocol import converter

_PLACE = {"line": 0, "character": 0}
_DOCUMENT = {"uri": "", "version": 0, "languageId": "racket", "text": ""}
_CHANGE = {"text": "", "range": {"start": _PLACE, "end": _PLACE}}
_SAMPLES = {
    "racket": "#lang racket/base\n(define (f x)\n  (g x)",
    "common-lisp": "(defun f (x)\n  (g x)",
    "scheme": "(define (f x)\n  (g x)",
}


def steps() -> Iterator[None]:
    """It yields between them, so that a message need wait for only one."""
    given = {"textDocument": _DOCUMENT, "contentChanges": [_CHANGE], "position": _PLACE}
    converter().structure(given, types.DidOpenTextDocumentParams)
    converter().structure(given, types.DidChangeTextDocumentParams)
    _ = parse("(").diagnostics
    _settle()
    for kind in (types.DocumentDiagnosticParams, types.CompletionParams, types.DefinitionParams):
        yield
        converter().structure(given, kind)
    for dialect, text in _SAMPLES.items():
        yield
        tokens_in(View(parse(text, dialect)), 0, len(text))


def _settle() -> None:
    # What exists now lasts, so no collection need look at it. Later ones can be rare: trees and
    # summaries have no cycles. Rarer still, and each would be a pause that shows.
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000, 20, 100)
    gc.enable()
