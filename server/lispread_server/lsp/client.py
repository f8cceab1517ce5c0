"""What the client can do, read from plain JSON so that unknown values do no harm."""

import sys
from typing import Any

from lispread_server.lsp.positions import UTF8, UTF16, UTF32


def dig(value: object, path: str) -> Any:
    for key in path.split("."):
        value = value.get(key) if isinstance(value, dict) else None
    return value


class Client:
    def __init__(self, capabilities: object = None) -> None:
        def can(path: str) -> bool:
            return dig(capabilities, path) is True

        def offered(path: str) -> list[Any]:
            found = dig(capabilities, path)
            return found if isinstance(found, list) else []

        encodings = offered("general.positionEncodings")
        known = [each for each in encodings if each in (UTF8, UTF16)]
        self.encoding: str = UTF32 if UTF32 in encodings else next(iter(known), UTF16)
        # One that takes no refresh would not learn that the settings have changed.
        self.pulls_diagnostics = dig(capabilities, "textDocument.diagnostic") is not None and can(
            "workspace.diagnostics.refreshSupport"
        )
        self.refreshes_tokens = can("workspace.semanticTokens.refreshSupport")
        self.multiline_tokens = can("textDocument.semanticTokens.multilineTokenSupport")
        self.folds_whole_lines = can("textDocument.foldingRange.lineFoldingOnly")
        limit = dig(capabilities, "textDocument.foldingRange.rangeLimit")
        self.most_folds: int = limit if type(limit) is int and limit >= 0 else sys.maxsize // 4
        self.nests_symbols = can("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport")
        self.all_symbol_kinds = 23 in offered("textDocument.documentSymbol.symbolKind.valueSet")
        self.all_workspace_kinds = 23 in offered("workspace.symbol.symbolKind.valueSet")
        literals = dig(capabilities, "textDocument.codeAction.codeActionLiteralSupport")
        self.action_literals = literals is not None
        self.markdown = offered("textDocument.hover.contentFormat")[:1] == ["markdown"]
        completion = "textDocument.completion"
        formats = offered(f"{completion}.completionItem.documentationFormat")
        self.markdown_completions = formats[:1] == ["markdown"]
        self.all_completion_kinds = 22 in offered(f"{completion}.completionItemKind.valueSet")
        parameters = "textDocument.signatureHelp.signatureInformation.parameterInformation"
        self.label_offsets = can(f"{parameters}.labelOffsetSupport")
        self.prepares_rename = can("textDocument.rename.prepareSupport")
        self.versioned_edits = can("workspace.workspaceEdit.documentChanges")
        annotations = dig(capabilities, "workspace.workspaceEdit.changeAnnotationSupport")
        heeds = dig(capabilities, "textDocument.rename.honorsChangeAnnotations") is not False
        self.confirms_edits = self.versioned_edits and isinstance(annotations, dict) and heeds
        self.watches_files = can("workspace.didChangeWatchedFiles.dynamicRegistration")
        self.shows_progress = can("window.workDoneProgress")
