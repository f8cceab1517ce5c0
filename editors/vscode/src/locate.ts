// Finding the server: a setting, then the workspace's environment, then PATH.
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

const WINDOWS = process.platform === "win32";
const PROGRAM = WINDOWS ? "lispread.exe" : "lispread";

export type Located = { program: string } | { problem: string };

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

export function locateServer(): Located {
  const trusted = vscode.workspace.isTrusted;
  const folders = trusted ? (vscode.workspace.workspaceFolders ?? []).map((each) => each.uri.fsPath) : [];
  const settings = vscode.workspace.getConfiguration("lispread");
  const setting = trusted ? settings.get<string>("path") : settings.inspect<string>("path")?.globalValue;
  if (setting) {
    const program = fromSetting(setting, folders).find(canRun);
    return program ? { program } : { problem: `The setting lispread.path names no program: ${setting}` };
  }
  const environments = folders.flatMap((folder) => [".venv", "venv"].map((name) => path.join(folder, name)));
  const inEnvironments = environments.map((root) => path.join(root, WINDOWS ? "Scripts" : "bin", PROGRAM));
  const program = [...inEnvironments, ...onPath(PROGRAM)].find(canRun);
  const advice = "Run `pipx install .` in a clone of lispread, or set lispread.path.";
  return program ? { program } : { problem: `The lispread server was not found. ${advice}` };
}
