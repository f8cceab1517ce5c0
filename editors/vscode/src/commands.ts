// Commands that ask the server about the place of the cursor.
import * as vscode from "vscode";
import type { LanguageClient, Position, Range, TextEdit } from "vscode-languageclient/node";

export const STRUCTURAL_COMMANDS = [
  "forward",
  "backward",
  "down",
  "up",
  "forwardUp",
  "slurpForward",
  "slurpBackward",
  "barfForward",
  "barfBackward",
  "wrap",
  "splice",
  "raise",
  "toggleComment",
  "cycleBrackets",
  "killToEnd",
  "transpose",
  "split",
  "join",
  "spliceKillingBackward",
];

export type ClientFor = (editor: vscode.TextEditor) => LanguageClient | undefined;

/** For an edit that is undone together with the key that caused it. */
export const JOINED = { undoStopBefore: false, undoStopAfter: false };

export const pause = (milliseconds: number) => new Promise((resume) => setTimeout(resume, milliseconds));

/** Null too if the document changed while the server worked. */
export async function ask<T>(client: LanguageClient, editor: vscode.TextEditor, method: string, more = {}): Promise<T | null> {
  const { document, selection } = editor;
  const version = document.version;
  const place = client.code2ProtocolConverter.asTextDocumentPositionParams(document, selection.active);
  const reply = await client.sendRequest<T | null>(method, { ...place, ...more });
  return document.version === version ? reply : null;
}

function moveTo(editor: vscode.TextEditor, { line, character }: Position): void {
  editor.selection = new vscode.Selection(line, character, line, character);
  editor.revealRange(editor.selection);
}

export async function goToMatchingBracket(client: LanguageClient | undefined, editor: vscode.TextEditor): Promise<void> {
  const partner = client && (await ask<Range>(client, editor, "lispread/matchingBracket"));
  if (partner) {
    moveTo(editor, partner.start);
  } else {
    await vscode.commands.executeCommand("editor.action.jumpToBracket");
  }
}

export async function structuralEdit(client: LanguageClient, editor: vscode.TextEditor, command: string): Promise<void> {
  type Reply = { edits: TextEdit[]; position: Position };
  const reply = await ask<Reply>(client, editor, "lispread/structuralEdit", { command });
  if (!reply) {
    return;
  }
  const applied =
    reply.edits.length === 0 ||
    (await editor.edit((builder) => {
      for (const edit of reply.edits) {
        builder.replace(client.protocol2CodeConverter.asRange(edit.range), edit.newText);
      }
    }));
  if (applied) {
    moveTo(editor, reply.position);
  }
}
