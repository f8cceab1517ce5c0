import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

import { closers } from "./closers";
import { ask, goToMatchingBracket, STRUCTURAL_COMMANDS, structuralEdit } from "./commands";
import { delimiterMarks } from "./marks";
import { SELECTOR, Server, SERVER_SETTINGS } from "./server";
import { indentLines, typing } from "./typing";

type Command = (client: LanguageClient | undefined, editor: vscode.TextEditor) => Promise<unknown> | undefined;

let server: Server | undefined;

function isServed(document: vscode.TextDocument | undefined): boolean {
  return document !== undefined && vscode.languages.match(SELECTOR, document) > 0;
}

function recogniseRacket({ document }: vscode.TextDocumentChangeEvent): void {
  if (document.isUntitled && document.languageId === "plaintext" && /^#lang \S/.test(document.lineAt(0).text)) {
    void vscode.languages.setTextDocumentLanguage(document, "racket");
  }
}

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("lispread", { log: true });
  const own = (server = new Server(context.asAbsolutePath("bundled"), log));
  const clientFor = (editor: vscode.TextEditor) => (isServed(editor.document) ? own.client : undefined);

  // Restarts and commands run one after another, so that each sees what the last left.
  let queue: Promise<unknown> = Promise.resolve();
  const inTurn = (work: () => Promise<unknown> | undefined) =>
    (queue = queue.then(work).catch((error: unknown) => log.error(String(error))));
  const register = (id: string, run: Command) =>
    vscode.commands.registerCommand(id, () =>
      inTurn(() => {
        const editor = vscode.window.activeTextEditor;
        return editor && run(own.client?.isRunning() ? clientFor(editor) : undefined, editor);
      }),
    );

  let isWanted = false; // no server starts until there is a document for it
  const restart = () => inTurn(() => (isWanted ? own.start() : undefined));
  let reindenting: vscode.Disposable[] = [];

  function noteEditor(): void {
    if (!isWanted && vscode.workspace.textDocuments.some(isServed)) {
      isWanted = true;
      void restart();
    }
    const isOurs = isServed(vscode.window.activeTextEditor?.document);
    void vscode.commands.executeCommand("setContext", "lispread.active", isOurs);
    own.status[isOurs ? "show" : "hide"]();
    // The editor's own two go by patterns for lines, which cannot describe Lisp.
    reindenting.forEach((each) => void each.dispose());
    reindenting = (isOurs ? ["reindentlines", "reindentselectedlines"] : []).map((name) =>
      register(`editor.action.${name}`, (client, editor) => client && indentLines(client, editor, name === "reindentlines")),
    );
  }

  context.subscriptions.push(
    log,
    own.status,
    { dispose: () => reindenting.forEach((each) => void each.dispose()) },
    delimiterMarks(clientFor),
    typing(clientFor, log),
    closers(clientFor, log),
    vscode.commands.registerCommand("lispread.restart", restart),
    vscode.commands.registerCommand("lispread.showLog", () => log.show()),
    register("lispread.goToMatchingBracket", goToMatchingBracket),
    register("lispread.indent", async (client, editor) => {
      const isCode = client && (!editor.selection.isEmpty || (await ask<string>(client, editor, "lispread/context")) === "code");
      return isCode ? indentLines(client, editor, false) : vscode.commands.executeCommand("tab");
    }),
    ...STRUCTURAL_COMMANDS.map((name) =>
      register(`lispread.${name}`, (client, editor) => client && structuralEdit(client, editor, name)),
    ),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (["path", "trace.server", ...SERVER_SETTINGS].some((name) => change.affectsConfiguration(`lispread.${name}`))) {
        await restart();
      }
    }),
    vscode.workspace.onDidChangeTextDocument(recogniseRacket),
    vscode.window.onDidChangeActiveTextEditor(noteEditor),
    // Also fired when a document changes its language.
    vscode.workspace.onDidOpenTextDocument(noteEditor),
  );
  noteEditor();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
