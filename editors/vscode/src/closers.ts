// Typing closers. VS Code types over every one, so a closer that the form lacks is put back here,
// and a `]` becomes the closer of whatever is open. The keys do not wait for the server: it is asked
// afterwards, about all that was typed meanwhile.
import * as vscode from "vscode";
import type { LanguageClient, TextEdit } from "vscode-languageclient/node";

import { ask, type ClientFor, JOINED, pause } from "./commands";

const CLOSER = /^[)\]}]$/;
const PAIR = /^(\(\)|\[\]|\{\})$/;

class Typed {
  /** The offsets of the `]`s that the server has not yet seen. */
  private squares: number[] = [];
  private passed = "";
  /** Closers ahead of the cursor that the editor put in itself. Those are always typed over. */
  private paired = 0;
  /** The edits that are being made here, which are no keys. */
  private own = new Map<number, string>();
  private isBusy = false;

  constructor(readonly editor: vscode.TextEditor) {}

  /** Whether the server has something to say about it. */
  note({ rangeOffset, rangeLength, text }: vscode.TextDocumentContentChangeEvent): boolean {
    const kept = this.squares.filter((at) => at < rangeOffset || at >= rangeOffset + rangeLength);
    this.squares = kept.map((at) => (at < rangeOffset ? at : at + text.length - rangeLength));
    const settings = vscode.workspace.getConfiguration("lispread", this.editor.document);
    if (this.isOwn(rangeOffset, text)) {
      return false;
    } else if (PAIR.test(text)) {
      this.paired++;
    } else if (text === "" && rangeLength === 2) {
      this.paired = Math.max(this.paired - 1, 0);
    } else if (CLOSER.test(text) && rangeLength === 1) {
      this.passed += this.paired ? "" : text;
      this.paired = Math.max(this.paired - 1, 0);
    } else if (text === "]" && rangeLength === 0 && settings.get("squareBracketClosesAny")) {
      this.squares.push(rangeOffset);
      this.paired = Math.max(this.paired - 1, 0);
    }
    return this.passed !== "" || this.squares.length > 0;
  }

  private isOwn(offset: number, text: string): boolean {
    return this.own.get(offset) === text && this.own.delete(offset);
  }

  async settle(client: LanguageClient): Promise<void> {
    if (this.isBusy) {
      return;
    }
    this.isBusy = true;
    try {
      while ((this.passed || this.squares.length) && client.isRunning() && this.editor === vscode.window.activeTextEditor) {
        await pause(5); // the client hears of a change after this file does, and must send it first
        const typed = this.squares.map((at) => client.code2ProtocolConverter.asPosition(this.editor.document.positionAt(at)));
        const { passed, squares } = this;
        const edits = await ask<TextEdit[]>(client, this.editor, "lispread/typedClosers", { typed, passed });
        if (edits && (await this.apply(client, edits))) {
          this.passed = this.passed.slice(passed.length);
          this.squares = this.squares.filter((at) => !squares.includes(at));
        }
      }
    } finally {
      this.isBusy = false;
    }
  }

  private async apply(client: LanguageClient, edits: TextEdit[]): Promise<boolean> {
    if (!edits.length) {
      return true;
    }
    const { document, selection } = this.editor;
    const ranges = edits.map((edit) => client.protocol2CodeConverter.asRange(edit.range));
    this.own = new Map(ranges.map((range, index) => [document.offsetAt(range.start), edits[index]?.newText ?? ""]));
    // A replacement leaves the cursor where it is, so that a closer is put in after it.
    const isMade = await this.editor.edit((builder) => {
      ranges.forEach((range, index) => builder.replace(range, edits[index]?.newText ?? ""));
    }, JOINED);
    if (isMade && !this.editor.selection.isEmpty) {
      this.editor.selection = selection;
    }
    this.own.clear();
    return isMade;
  }

  forgetPairs(): void {
    this.paired = 0;
  }

  abandon(): void {
    this.squares = [];
    this.passed = "";
    this.forgetPairs();
  }
}

export function closers(clientFor: ClientFor, log: vscode.LogOutputChannel): vscode.Disposable {
  let typed: Typed | undefined;
  let version = -1; // of the document, when the cursor last moved

  return vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
      const editor = vscode.window.activeTextEditor;
      const client = editor?.document === document ? clientFor(editor) : undefined;
      if (!editor || !client?.isRunning() || document.languageId === "scribble") {
        return;
      }
      typed = typed?.editor === editor ? typed : new Typed(editor);
      if (reason !== undefined || editor.selections.length > 1) {
        typed.abandon();
      } else if (contentChanges.map((change) => typed?.note(change)).includes(true)) {
        typed.settle(client).catch((error: unknown) => log.error(String(error)));
      }
    }),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
      const isByHand = kind === vscode.TextEditorSelectionChangeKind.Keyboard || kind === vscode.TextEditorSelectionChangeKind.Mouse;
      if (isByHand && textEditor.document.version === version) {
        typed?.forgetPairs();
      }
      ({ version } = textEditor.document);
    }),
  );
}
