import * as os from "node:os";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { goToMatchingBracket, STRUCTURAL_COMMANDS, structuralEdit } from "./commands";
import { locateServer } from "./locate";
import { delimiterMarks } from "./marks";

// Other extensions call Common Lisp `commonlisp`.
const LANGUAGES = ["racket", "scribble", "lisp", "commonlisp", "scheme"];
const SERVER_SETTINGS = ["dialect", "indexWorkspace", "hints"];
const SELECTOR = LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));

let client: LanguageClient | undefined;
// Restarts and commands run one after another, so that each sees what the last left.
let queue: Promise<void> = Promise.resolve();

function inTurn(log: vscode.LogOutputChannel, work: () => Promise<void>): Promise<void> {
  queue = queue.then(work).catch((error: unknown) => log.error(String(error)));
  return queue;
}

async function explain(problem: string): Promise<void> {
  const choice = await vscode.window.showErrorMessage(problem, "Open Settings", "Try Again");
  if (choice === "Open Settings") {
    await vscode.commands.executeCommand("workbench.action.openSettings", "lispread.path");
  } else if (choice === "Try Again") {
    await vscode.commands.executeCommand("lispread.restart");
  }
}

async function stop(): Promise<void> {
  const running = client;
  client = undefined;
  if (running?.isRunning()) {
    await running.dispose();
  }
}

async function start(log: vscode.LogOutputChannel): Promise<void> {
  await stop();
  const located = locateServer();
  if ("problem" in located) {
    log.error(located.problem);
    void explain(located.problem);
    return;
  }
  log.info(`Starting ${located.program}`);
  const settings = vscode.workspace.getConfiguration("lispread");
  client = new LanguageClient(
    "lispread",
    "lispread",
    // Away from the workspace, whose files could otherwise steer a version manager's shim.
    { command: located.program, args: ["server"], options: { cwd: os.homedir() } },
    {
      documentSelector: SELECTOR,
      outputChannel: log,
      initializationOptions: Object.fromEntries(SERVER_SETTINGS.map((name) => [name, settings.get(name)])),
    },
  );
  await client.start();
}

function isServed(editor: vscode.TextEditor | undefined): boolean {
  return editor !== undefined && vscode.languages.match(SELECTOR, editor.document) > 0;
}

function noteEditor(editor: vscode.TextEditor | undefined): void {
  void vscode.commands.executeCommand("setContext", "lispread.active", isServed(editor));
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("lispread", { log: true });
  const restart = () => inTurn(log, () => start(log));
  const atCursor = (name: string, run: (client: LanguageClient, editor: vscode.TextEditor) => Promise<void>) =>
    vscode.commands.registerCommand(`lispread.${name}`, () =>
      inTurn(log, async () => {
        const editor = vscode.window.activeTextEditor;
        if (client && editor) {
          await run(client, editor);
        }
      }),
    );

  context.subscriptions.push(
    log,
    delimiterMarks((editor) => (isServed(editor) ? client : undefined)),
    vscode.commands.registerCommand("lispread.restart", restart),
    vscode.commands.registerCommand("lispread.showLog", () => log.show()),
    atCursor("goToMatchingBracket", goToMatchingBracket),
    ...STRUCTURAL_COMMANDS.map((name) => atCursor(name, (running, editor) => structuralEdit(running, editor, name))),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (["path", ...SERVER_SETTINGS].some((name) => change.affectsConfiguration(`lispread.${name}`))) {
        await restart();
      }
    }),
    vscode.window.onDidChangeActiveTextEditor(noteEditor),
    // Also fired when a document changes its language.
    vscode.workspace.onDidOpenTextDocument(() => noteEditor(vscode.window.activeTextEditor)),
  );
  noteEditor(vscode.window.activeTextEditor);
  await restart();
}

export function deactivate(): Promise<void> {
  return stop();
}
