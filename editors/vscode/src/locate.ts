// Finding the server: a setting, the workspace's environment, PATH, and last the extension's own copy.
import { execFile } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

const WINDOWS = process.platform === "win32";
const PROGRAM = WINDOWS ? "lispread.exe" : "lispread";

const PYTHONS = ["python3", "python", "python3.14", "python3.13", "python3.12", "python3.11", "py"];
const IS_RECENT = "import sys; sys.exit(sys.version_info < (3, 11))";

export type Server = { program: string; args: string[]; env?: NodeJS.ProcessEnv; isBundled: boolean };
export type Located = Server | { problem: string };

function canRun(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

function onPath(name: string): string[] {
  // An editor started from the desktop often lacks the folder that pipx and uv install into.
  const folders = [...(process.env.PATH ?? "").split(path.delimiter), path.join(os.homedir(), ".local", "bin")];
  // A relative entry would name a file in the workspace.
  return folders.filter((folder) => path.isAbsolute(folder)).map((folder) => path.join(folder, name));
}

function fromSetting(setting: string, folders: string[]): string[] {
  const expanded = setting.replace(/^~(?=[/\\])/, () => os.homedir());
  if (path.isAbsolute(expanded)) {
    return [expanded];
  }
  if (!/[/\\]/.test(expanded)) {
    return onPath(expanded === "lispread" ? PROGRAM : expanded);
  }
  return folders.map((folder) => path.resolve(folder, expanded.replace("${workspaceFolder}", ".")));
}

function isRecentPython(program: string): Promise<boolean> {
  return new Promise((answer) => {
    execFile(program, ["-I", "-c", IS_RECENT], { cwd: os.homedir(), timeout: 10_000 }, (error) => answer(!error));
  });
}

async function bundled(folder: string): Promise<Located> {
  for (const program of PYTHONS.flatMap((name) => onPath(WINDOWS ? `${name}.exe` : name)).filter(canRun)) {
    if (await isRecentPython(program)) {
      // Modules come from the bundle and the standard library, and never from the current folder.
      const env = { ...process.env, PYTHONPATH: folder, PYTHONNOUSERSITE: "1" };
      return { program, args: ["-P", "-m", "lispread_server", "server"], env, isBundled: true };
    }
  }
  return { problem: "lispread needs Python 3.11 or later. Install it so that it is on PATH, then try again." };
}

function installed(program: string): Server {
  return { program, args: ["server"], isBundled: false };
}

export async function locateServer(bundle: string): Promise<Located> {
  const trusted = vscode.workspace.isTrusted;
  const folders = trusted ? (vscode.workspace.workspaceFolders ?? []).map((each) => each.uri.fsPath) : [];
  const settings = vscode.workspace.getConfiguration("lispread");
  const setting = trusted ? settings.get<string>("path") : settings.inspect<string>("path")?.globalValue;
  if (setting) {
    const program = fromSetting(setting, folders).find(canRun);
    return program ? installed(program) : { problem: `The setting lispread.path names no program: ${setting}` };
  }
  const environments = folders.flatMap((folder) => [".venv", "venv"].map((name) => path.join(folder, name)));
  const inEnvironments = environments.map((root) => path.join(root, WINDOWS ? "Scripts" : "bin", PROGRAM));
  const program = [...inEnvironments, ...onPath(PROGRAM)].find(canRun);
  return program ? installed(program) : bundled(bundle);
}
