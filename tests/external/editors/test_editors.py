"""The shipped configuration in real Neovim, Emacs and VS Code."""

import json
import os
import re
import signal
import subprocess
from pathlib import Path

import pytest

pytestmark = pytest.mark.external

HERE = Path(__file__).parent
ROOT = HERE.parents[2]
TEXT = '#| a\n b |#\n\f\n\f("😀" #\\) ]\n(g a) b\n'
SLIP = TEXT.split("\n")[3].index("]")
AVERAGE = """#lang racket/base
#| The mean of a list,
   which should not be empty. |#
(define (average numbers)
  (let ([total (apply + numbers)]
        [count (length numbers)])
    (if (zero? count
        0
        (/ total count))))

#;(displayln total)
(define brackets (list #\\) "(" 1))


(average '(1 2) 3)
"""


def seen_by(command, environment):
    done = subprocess.run(
        command, env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=200
    )
    assert Path("seen.json").exists(), done.stderr.decode()
    return json.loads(Path("seen.json").read_text())


@pytest.mark.parametrize("version", ["0.7", "0.11"])
def test_neovim(version, project, tools, environment):
    project({"a.rkt": TEXT})
    program = tools / "neovim/bin/nvim" if version == "0.11" else "/usr/bin/nvim"
    assert f"NVIM v{version}." in subprocess.check_output([program, "--version"], text=True)
    manual = (ROOT / "docs/editors.md").read_text()
    snippet = re.search(r"```lua\n(.*?)```", manual, re.S)[1]
    project({"init.lua": snippet.replace("/path/to/lispread", str(ROOT))})
    command = [program, "--headless", "-n", "-u", "init.lua", "a.rkt", "-S", HERE / "neovim.lua"]
    assert seen_by(command, environment) == {
        "error": [3, SLIP + 3],  # in bytes
        "partner": [4, 1],
        "emacs_lisp": ["lisp", 0],
        "last_lines": ["(g a b", "   c)"],
        **({"folds": True, "colours": True} if version == "0.11" else {}),
    }


@pytest.mark.parametrize("client", ["eglot", "lsp-mode"])
def test_emacs(client, project, environment):
    project({"a.scm": TEXT})
    subprocess.run(["git", "init", "-q"], check=True)
    command = ["emacs", "--batch", "-L", ROOT / "editors/emacs", "-l", HERE / "emacs.el"]
    assert seen_by(command, {**environment, "CLIENT": client}) == {
        "error": [3, SLIP],
        "partner": [4, 1],
        "last_line": "(g a b)",
    }


def seen_in_vscode(scenario, picture, settings, project, tools, environment):
    settings = {
        **settings,
        "workbench.startupEditor": "none",
        "editor.minimap.enabled": False,
        "files.defaultLanguage": "racket",
        "files.autoSave": "off",
    }
    folder = project(
        {"shapes/average.rkt": AVERAGE, "data/User/settings.json": json.dumps(settings)}
    )
    modules = tools / "workbench-4.100.3/node_modules"
    environment |= {"EXTENSIONS_GALLERY": "{}", "NODE_PATH": str(modules)}
    workbench = ["node", modules / "code-server/out/node/entry.js", "--config", folder / "c.yaml"]
    workbench += ["--user-data-dir", folder / "data", "--extensions-dir", folder / "extensions"]
    package = ROOT / "editors/vscode/lispread.vsix"
    subprocess.run([*workbench, "--install-extension", package], env=environment, check=True)
    workbench += ["--bind-addr", "127.0.0.1:0", "--auth", "none"]
    workbench += ["--disable-telemetry", "--disable-update-check", "--disable-proxy"]
    workbench += [] if scenario == "distrust" else ["--disable-workspace-trust"]
    (ROOT / "build").mkdir(exist_ok=True)
    with subprocess.Popen(
        workbench, env=environment, stdout=subprocess.PIPE, text=True, start_new_session=True
    ) as running:
        try:
            address = next(line for line in running.stdout if "listening on" in line).split()[-1]
            command = ["node", HERE / "vscode.cjs", scenario, address, folder / "shapes"]
            command += [ROOT / f"build/vscode-{picture}.png"]
            return json.loads(subprocess.check_output(command, env=environment, timeout=300))
        finally:
            os.killpg(running.pid, signal.SIGKILL)


def test_an_untrusted_workspace_cannot_choose_the_program(project, tools, environment):
    planted = '#!/bin/sh\ntouch "$(dirname "$0")/../../ran"\nexec lispread "$@"\n'
    chosen = json.dumps({"lispread.path": "./tools/bin/lispread"})
    programs = {f"shapes/{name}/bin/lispread": planted for name in (".venv", "tools")}
    folder = project({**programs, "shapes/.vscode/settings.json": chosen})
    for name in programs:
        (folder / name).chmod(0o755)
    settings = {"security.workspace.trust.startupPrompt": "never"}
    seen = seen_in_vscode("distrust", "untrusted", settings, project, tools, environment)
    assert seen == {"ranUntrusted": False, "ranTrusted": True}


@pytest.mark.parametrize("theme", ["Dark", "Light"])
def test_vscode(theme, project, tools, environment):
    settings = {"workbench.colorTheme": f"Default {theme} Modern"}
    seen = seen_in_vscode("use", theme.lower(), settings, project, tools, environment)
    assert seen["problems"][0].startswith("`)` is missing here, to close the `(zero?` of line 7")
    assert seen["fixes"][0] == "Insert `)` after `count` on line 7"
    assert seen["outline"] == ["average", "brackets"]
    colours = seen["colours"]
    assert colours["hidden"] == colours["comment"] != colours["defined"] != colours["plain"]
    assert "#| The mean of a list," in seen["lines"]
