"""The packaged extension in a real VS Code workbench."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from support.editing import FILES, FLAT_USER, TYPED, USER

pytestmark = pytest.mark.external

HERE = Path(__file__).parent
ROOT = HERE.parents[2]
NODE = shutil.which("node")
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
GUIDE = """#lang scribble/manual
@title{Shapes}

Plain words, and @emph{some in braces}.

@defproc[(area [side real?]) real?]{The area of a square, as by @racket[(* side side)].}
"""


def seen_in_vscode(scenario, picture, settings, project, tools, environment):
    settings = {
        **settings,
        "workbench.startupEditor": "none",
        "editor.minimap.enabled": False,
        "files.autoSave": "off",
    }
    folder = project(
        {"shapes/average.rkt": AVERAGE, "data/User/settings.json": json.dumps(settings)}
    )
    modules = tools / "workbench-4.100.3/node_modules"
    environment |= {"EXTENSIONS_GALLERY": "{}", "NODE_PATH": str(modules)}
    browser = {**environment, "PATH": os.environ["PATH"]}
    workbench = [NODE, modules / "code-server/out/node/entry.js", "--config", folder / "c.yaml"]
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
            command = [NODE, HERE / "vscode.cjs", scenario, address, folder / "shapes"]
            command += [ROOT / f"build/vscode-{picture}.png"]
            return json.loads(subprocess.check_output(command, env=browser, timeout=300))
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
    project({"shapes/guide.scrbl": GUIDE, "shapes/script": "#!/usr/bin/env guile\n!#\n(f))\n"})
    settings = {"workbench.colorTheme": f"Default {theme} Modern"}
    seen = seen_in_vscode("use", theme.lower(), settings, project, tools, environment)
    assert seen["problems"][0].startswith("`)` is missing here, to close the `(zero?` of line 7")
    assert seen["fixes"][0] == "Insert `)` after `count` on line 7"
    assert seen["outline"] == ["average", "brackets"]
    colours = seen["colours"]
    assert colours["hidden"] == colours["comment"] != colours["defined"] != colours["plain"]
    assert "#| The mean of a list," in seen["lines"]
    assert (len(set(seen["prose"])), seen["entries"]) == (1, ["Shapes", "area"])


def in_workspace(files):
    return {f"shapes/{name}": text for name, text in files.items()}


def test_names_and_indenting(project, tools, environment):
    project(in_workspace(FILES | {"flat.rkt": FLAT_USER, "flatter.rkt": FLAT_USER}))
    settings = {"lispread.trace.server": "messages"}
    seen = seen_in_vscode("names", "names", settings, project, tools, environment)
    expected = USER.replace("area", "surface")
    assert seen == {
        "colours": 3,
        "parameter": "width",
        "reindented": expected,
        "formatted": expected,
    }


def test_typing_at_speed(project, tools, environment):
    project(in_workspace(FILES))
    seen = seen_in_vscode("typing", "typed", {}, project, tools, environment)
    assert seen == {**TYPED, "keepsColours": True}


# The text with its cursor, the keys, and the text after them.
EDITS = {
    "lacking": (
        "(if (zero? (length xs¦)\n    0\n    1)",
        [")"],
        "(if (zero? (length xs))\n    0\n    1)",
    ),
    "balanced": ("(f (g x¦))", ["))", " y"], "(f (g x)) y"),
    "wrapped": ("(f ¦x)", ["(add1 ", "<ArrowRight>", ") y"], "(f (add1 x) y)"),
    "retyped": ("(f (g x)¦)", ["<Backspace>", ") y"], "(f (g x) y)"),
    "elsewhere": ("(f (g ¦\n   x)", ["(h)"], "(f (g (h)\n   x)"),
    "square": ("¦", ["(let ([a (f x]]] a]"], "(let ([a (f x)]) a)"),
    "string": ('(f\n  "a¦")', ["\nb"], '(f\n  "a\nb")'),
    "split": ("(define (f x)¦ (g x))", ["\n", "<wait>", "'"], "(define (f x)\n  '(g x))"),
    "cursors": (
        "(when a¦)\n(list b)\n(cond c)",
        ["<Control+Shift+ArrowDown>", "<Control+Shift+ArrowDown>", "\n", "x"],
        "(when a\n  x)\n(list b\n      x)\n(cond c\n      x)",
    ),
    "pasted": (
        "(define (f x\n  x)\n\n¦",
        ["paste:(when a\n        b)"],
        "(define (f x\n  x)\n\n(when a\n  b)",
    ),
    "comment": ("¦", ["#|", "<Backspace>", "<Backspace>", "<wait>", "a"], "a"),
    "tab": ("#| a\n¦b |#", ["<Tab>"], "#| a\n    b |#"),
}


def test_editing_old_code(project, tools, environment):
    files, cases = {}, {}
    for name, (text, presses, _) in EDITS.items():
        before = text.partition("¦")[0].split("\n")
        files[f"{name}.rkt"] = text.replace("¦", "")
        cases[f"{name}.rkt"] = {
            "line": len(before),
            "column": len(before[-1]) + 1,
            "presses": presses,
        }
    project(in_workspace(files | {"cases.json": json.dumps(cases)}))
    settings = {"editor.detectIndentation": False}
    seen = seen_in_vscode("editing", "edited", settings, project, tools, environment)
    assert seen == {f"{name}.rkt": after for name, (_, _, after) in EDITS.items()}


def test_help_and_moving_about(project, tools, environment):
    files = {
        "a.rkt": "#lang racket\n\n\n",
        "a.lisp": "(in-package :cl-user)\n\n\n",
        "a.scm": "(use-modules (srfi srfi-1))\n\n\n",
        "b.lisp": "(defgeneric area (s))\n(defmethod area (s) 1)\n(defun caller () (area 1))\n",
    }
    project(in_workspace(files | {name: FILES[name] for name in ("lib.rkt", "user.rkt")}))
    seen = seen_in_vscode("help", "help", {"lispread.lint": False}, project, tools, environment)
    assert {name: (each["detail"], each["parameter"]) for name, each in seen.items()} == {
        "a.rkt": ("(hash-ref hash key [failure-result])", "hash"),
        "a.lisp": ("(flatten tree)", "tree"),
        "a.scm": ("(delete-duplicates lst #:optional =)", "lst"),
    }
    assert "hash : hash?" in seen["a.rkt"]["hover"]
    assert "Traverses the tree" in seen["a.lisp"]["hover"]
    assert "Manual" in seen["a.scm"]["hover"]


@pytest.fixture
def bare(environment, tmp_path):
    """A machine with neither lispread nor Python."""
    (tmp_path / "home/.local/bin/lispread").unlink()
    (tmp_path / "bin").mkdir()
    for name in ("sh", "bash", "env", "node"):
        (tmp_path / "bin" / name).symlink_to(shutil.which(name))
    return {**environment, "PATH": str(tmp_path / "bin"), "SHELL": "/bin/true"}


def test_the_extension_needs_only_python(project, tools, bare):
    planted = f"open({str(project({}) / 'shapes/ran')!r}, 'w')"
    folder = project({"shapes/attrs.py": planted, "shapes/lispread_server/__init__.py": planted})
    (folder / "bin/python3").symlink_to(Path(sys.base_prefix) / "bin/python3")
    assert seen_in_vscode("bundled", "bundled", {}, project, tools, bare) == {"ran": False}


def test_without_python_it_says_what_to_install(project, tools, bare):
    seen = seen_in_vscode("noPython", "no-python", {}, project, tools, bare)
    assert any("Python 3.11 or later" in each for each in seen["said"])
