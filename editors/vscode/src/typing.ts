// Indenting as one types. VS Code drops an on-type edit when the next key comes first, so the lines
// that Enter makes are remembered here until an edit for them has gone in.
import * as vscode from "vscode";
import type { LanguageClient, TextEdit } from "vscode-languageclient/node";

import { ask, type ClientFor, JOINED, pause } from "./commands";

const ENTER = /^\r?\n[ \t]*$/;

type Lines = { first: number; last: number; cursor?: number; entered?: vscode.Position[] };

/** False if the text changed meanwhile. */
async function indent(client: LanguageClient, editor: vscode.TextEditor, runs: Lines[], undo = JOINED): Promise<boolean> {
  const { version } = editor.document;
  const start = (line: number) => ({ line, character: 0 });
  const replies = await Promise.all(
    runs.map(({ first, last, cursor, entered = [] }) =>
      ask<TextEdit[]>(client, editor, "lispread/indent", {
        range: { start: start(first), end: start(last) },
        entered: entered.map(({ line, character }) => ({ line, character })),
        ...(cursor === undefined ? {} : { position: start(cursor) }),
      }),
    ),
  );
  const edits = replies.flatMap((each) => each ?? []);
  if (version !== editor.document.version || !edits.length) {
    return version === editor.document.version;
  }
  return editor.edit((builder) => {
    for (const edit of edits) {
      // A replacement would leave the new text selected. An insertion takes a cursor at it along.
      const old = client.protocol2CodeConverter.asRange(edit.range);
      const cursor = editor.selections.find(({ active }) => old.contains(active))?.active ?? old.end;
      builder.delete(old.with({ end: cursor }));
      builder.insert(cursor, edit.newText);
      builder.delete(old.with({ start: cursor }));
    }
  }, undo);
}

export async function indentLines(client: LanguageClient, editor: vscode.TextEditor, whole: boolean): Promise<void> {
  const { start, end } = editor.selection;
  const last = whole ? editor.document.lineCount - 1 : Math.max(end.line - Number(end.character === 0), start.line);
  await indent(client, editor, [{ first: whole ? 0 : start.line, last }], { undoStopBefore: true, undoStopAfter: true });
  const { active, isEmpty } = editor.selection;
  const code = editor.document.lineAt(active).firstNonWhitespaceCharacterIndex;
  if (isEmpty && active.character < code) {
    editor.selection = new vscode.Selection(active.line, code, active.line, code);
  }
}

/** After Enter with several cursors. They stay on their new lines while more is typed. */
async function indentAtCursors(client: LanguageClient, editor: vscode.TextEditor): Promise<void> {
  for (let tries = 0; tries < 200 && editor === vscode.window.activeTextEditor; tries++) {
    await pause(5);
    const cursors = new Map(editor.selections.map(({ active }) => [active.line, active]));
    const runs = [...cursors].map(([line, active]) => ({ first: line, last: line, cursor: line, entered: [active] }));
    if (await indent(client, editor, runs)) {
      return;
    }
  }
}

/** The lines being typed. A line's column can depend on its first word, so it stays until the cursor leaves. */
class Fresh {
  private isStale = false;
  private isBusy = false;
  /** The ends of the blanks that the editor put at the starts of new lines. */
  entered: vscode.Position[] = [];

  constructor(
    readonly editor: vscode.TextEditor,
    private first: number,
    public last: number,
  ) {}

  async keepIndented(client: LanguageClient): Promise<void> {
    this.isStale = true;
    if (this.isBusy) {
      return;
    }
    this.isBusy = true;
    try {
      while (this.isStale && client.isRunning() && this.editor === vscode.window.activeTextEditor) {
        await pause(0); // the client hears of a change after this file does, and must send it first
        const { last, entered } = this;
        const { version } = this.editor.document;
        this.isStale = false;
        if (await indent(client, this.editor, [{ first: this.first, last, entered }])) {
          this.first = last;
          this.entered = this.entered.slice(entered.length);
        } else {
          await pause(5);
          this.isStale ||= version !== this.editor.document.version;
        }
      }
    } finally {
      this.isBusy = false;
    }
  }

  abandon(): void {
    this.isStale = false;
  }
}

/** VS Code types over a closer of one character, and deletes it with its opener, but not `|#`. */
async function dropCommentEnd(editor: vscode.TextEditor, line: number): Promise<void> {
  for (let tries = 0; tries < 200 && line < editor.document.lineCount; tries++) {
    const at = editor.document.lineAt(line).text.lastIndexOf("|#");
    const spare = new vscode.Range(line, Math.max(at, 0), line, at + 2);
    if (at < 0 || (await editor.edit((builder) => builder.delete(spare), JOINED))) {
      return;
    }
  }
}

function isOn(client: LanguageClient, document: vscode.TextDocument): boolean {
  return client.isRunning() && vscode.workspace.getConfiguration("editor", document).get("formatOnType") === true;
}

export function typing(clientFor: ClientFor, log: vscode.LogOutputChannel): vscode.Disposable {
  let fresh: Fresh | undefined;
  let hasCommentEnd = false; // whether the editor has put in a `|#` that is still ahead of the cursor

  function follow(editor: vscode.TextEditor, { range, text }: vscode.TextDocumentContentChangeEvent): void {
    const { line } = range.start;
    const now = editor.document.lineAt(line);
    const goesOn = fresh?.editor === editor && fresh.last === line && range.isSingleLine;
    if (ENTER.test(text)) {
      fresh = goesOn && fresh ? fresh : new Fresh(editor, line + 1, line);
      fresh.last = line + 1;
      fresh.entered = [...fresh.entered, new vscode.Position(line + 1, text.length - text.indexOf("\n") - 1)];
    } else if (!goesOn || text.includes("\n")) {
      fresh?.abandon();
      fresh = undefined;
    } else if (!text.trim() && range.start.character <= now.firstNonWhitespaceCharacterIndex) {
      return; // the indentation itself, which whoever changed it has chosen
    }
    const client = clientFor(editor);
    if (client && isOn(client, editor.document)) {
      fresh?.keepIndented(client).catch((error: unknown) => log.error(String(error)));
    }
  }

  return vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document !== document || !clientFor(editor) || !contentChanges.length) {
      return;
    }
    const client = clientFor(editor);
    if (client && reason === undefined && isOn(client, document) && contentChanges.filter(({ text }) => ENTER.test(text)).length > 1) {
      indentAtCursors(client, editor).catch((error: unknown) => log.error(String(error)));
    }
    // Enter can come with the removal of blanks from the line before, and an indenting edit has several parts.
    const change = contentChanges.find(({ text }) => ENTER.test(text)) ?? contentChanges[0];
    const isTyped = contentChanges.every((each) => each === change || (each.range.isSingleLine && !each.text.trim()));
    if (reason !== undefined || !change || !isTyped) {
      fresh?.abandon();
      fresh = undefined;
      return;
    }
    const { start } = change.range;
    if (hasCommentEnd && change.text === "#" && document.lineAt(start).text.startsWith("|#|#", start.character - 1)) {
      hasCommentEnd = false;
      void dropCommentEnd(editor, start.line);
    }
    if (hasCommentEnd && change.text === "" && document.lineAt(start).text.startsWith("#|#", start.character - 1)) {
      hasCommentEnd = false;
      void dropCommentEnd(editor, start.line);
    }
    hasCommentEnd ||= change.text === "||#";
    const isIndenting = contentChanges.every(({ range, text }) => /^[ \t]*$/.test(text) && range.isSingleLine && range.start.line < (fresh?.last ?? 0));
    if (!isIndenting) {
      follow(editor, change);
    }
  });
}
