// Starting and stopping the server, and saying which one runs.
import * as os from "node:os";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { locateServer } from "./locate";

// Other extensions call Common Lisp `commonlisp`.
const LANGUAGES = ["racket", "scribble", "lisp", "commonlisp", "scheme"];
export const SELECTOR = LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));
export const SERVER_SETTINGS = ["dialect", "indexWorkspace", "hints", "lint", "racket"];

async function explain(problem: string): Promise<void> {
  const choice = await vscode.window.showErrorMessage(problem, "Open Settings", "Try Again");
  if (choice === "Open Settings") {
    await vscode.commands.executeCommand("workbench.action.openSettings", "lispread.path");
  } else if (choice === "Try Again") {
    await vscode.commands.executeCommand("lispread.restart");
  }
}

/** The client traces only to a log whose level is Trace, which no setting can choose. */
function tracingTo(log: vscode.LogOutputChannel): vscode.LogOutputChannel {
  return Object.create(log, {
    logLevel: { value: vscode.LogLevel.Trace },
    trace: { value: (message: string) => log.info(message) },
  }) as vscode.LogOutputChannel;
}

export class Server {
  client: LanguageClient | undefined;
  readonly status = vscode.window.createStatusBarItem("server", vscode.StatusBarAlignment.Right);

  constructor(
    private readonly bundle: string,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.status.name = "lispread";
    this.status.command = "lispread.showLog";
  }

  async stop(): Promise<void> {
    const running = this.client;
    this.client = undefined;
    if (running?.isRunning()) {
      await running.dispose();
    }
  }

  async start(): Promise<void> {
    await this.stop();
    const located = await locateServer(this.bundle);
    if ("problem" in located) {
      this.say("not running", located.problem);
      void explain(located.problem);
      return;
    }
    const command = [located.program, ...located.args].join(" ");
    this.say("starting", `Starting ${command}`);
    const settings = vscode.workspace.getConfiguration("lispread");
    this.client = new LanguageClient(
      "lispread",
      "lispread",
      // Away from the workspace, whose files could otherwise steer a version manager's shim.
      { command: located.program, args: located.args, options: { cwd: os.homedir(), env: located.env } },
      {
        documentSelector: SELECTOR,
        outputChannel: this.log,
        traceOutputChannel: settings.get("trace.server") === "off" ? this.log : tracingTo(this.log),
        initializationOptions: Object.fromEntries(SERVER_SETTINGS.map((name) => [name, settings.get(name)])),
        middleware: { provideOnTypeFormattingEdits: () => [] }, // `typing` does it
      },
    );
    try {
      await this.client.start();
      this.say(located.isBundled ? "bundled" : "installed", `Running ${command}`);
    } catch (error) {
      this.say("not running", `${command} failed: ${String(error)}`);
    }
  }

  private say(state: string, detail: string): void {
    this.status.text = `lispread: ${state}`;
    this.status.tooltip = detail;
    this.log.info(detail);
  }
}
