// Marks on both ends of the delimiter at the cursor. VS Code asks for highlights only on words.
import * as vscode from "vscode";
import { type DocumentHighlight, DocumentHighlightKind, type LanguageClient } from "vscode-languageclient/node";

import { ask } from "./commands";

export function delimiterMarks(clientFor: (editor: vscode.TextEditor) => LanguageClient | undefined): vscode.Disposable {
  const style = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editorBracketMatch.background"),
    outlineColor: new vscode.ThemeColor("editorBracketMatch.border"),
    outlineStyle: "solid",
    outlineWidth: "1px",
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });

  async function mark(client: LanguageClient, editor: vscode.TextEditor): Promise<void> {
    const { document, selection } = editor;
    const wanted = vscode.workspace.getConfiguration("editor", document).get("matchBrackets") !== "never";
    const found =
      wanted && selection.isEmpty
        ? await ask<DocumentHighlight[]>(client, editor, "textDocument/documentHighlight").catch(() => null)
        : null;
    if (editor.selection.isEqual(selection)) {
      const delimiters = (found ?? []).filter(({ kind }) => kind === DocumentHighlightKind.Text);
      editor.setDecorations(style, delimiters.map(({ range }) => client.protocol2CodeConverter.asRange(range)));
    }
  }

  const listener = vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
    const client = clientFor(textEditor);
    if (client?.isRunning()) {
      void mark(client, textEditor);
    }
  });
  return vscode.Disposable.from(style, listener);
}
