"""The shipped configuration in real Neovim and Emacs."""

import json
import subprocess
from pathlib import Path

import pytest

from support.editing import FILES, TYPED, USER

pytestmark = pytest.mark.external

HERE = Path(__file__).parent
ROOT = HERE.parents[2]
TEXT = '#| a\n b |#\n\f\n\f("😀" #\\) ]\n(g a) b\n'
SLIP = TEXT.split("\n")[3].index("]")


def seen_by(command, environment):
    done = subprocess.run(
        command, env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=300
    )
    assert Path("seen.json").exists(), done.stderr.decode()
    return json.loads(Path("seen.json").read_text())


@pytest.fixture(params=["0.7", "0.11"])
def neovim(request, tools):
    program = tools / "neovim/bin/nvim" if request.param == "0.11" else "/usr/bin/nvim"
    assert f"NVIM v{request.param}." in subprocess.check_output([program, "--version"], text=True)
    return [program, "--headless", "-n", "-u", "init.lua"], request.param


def test_each_feature_in_neovim(neovim, project, environment):
    command, version = neovim
    # As a plug-in manager does it.
    init = f'vim.opt.runtimepath:append("{ROOT}")\nrequire("lispread").setup()\n'
    tabs = {
        "tabs/.editorconfig": "[*]\nindent_style = tab\ntab_width = 4\n",
        "tabs/a.rkt": "(list a\nb)\n",
    }
    broken = f";; {'word ' * 30}\n(defun f (x)\n  (g x)\n"
    project({**FILES, **tabs, "init.lua": init, "broken.lisp": broken})
    assert seen_by([*command, "-S", HERE / "neovim_features.lua"], environment) == {
        **TYPED,
        **({"tabs": "\t  b)"} if version == "0.11" else {}),
        **dict.fromkeys(["hover", "signature", "health"], True),
        "definition": [5, 9],
        "references": 3,
        "highlights": 3,
        "outline": 2,
        "symbols": 1,
        "renamed": "(provide surface)",
        "completed": "(report",
        "reindented": USER,
        "half": 4,
        "fold": 4,
        "comment_lines": 2,
        "signs": 1,
        "fixed": "(define (f x)\n  (g x))\n",
    }


def test_neovim_says_when_the_program_is_missing(neovim, project, environment):
    init = f'vim.opt.runtimepath:append("{ROOT}")\n'
    init += 'require("lispread").setup({ cmd = { "nowhere" } })'
    project({"init.lua": init, "a.rkt": ""})
    steps = ["-c", "sleep 300m", "-c", "checkhealth lispread", "-c", "write! health", "-c", "qa!"]
    done = subprocess.run(
        [*neovim[0], "a.rkt", *steps], env=environment, capture_output=True, text=True, timeout=60
    )
    assert "Cannot find the program `nowhere`" in done.stderr
    assert "pipx install" in Path("health").read_text()


def test_neovim(neovim, project, environment):
    (program, *_), version = neovim
    init = f'vim.opt.runtimepath:append("{ROOT}/editors/neovim")\n'
    project({"a.rkt": TEXT, "init.lua": init + 'require("lispread").setup({ folds = true })'})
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


@pytest.mark.parametrize("client", ["eglot", "lsp-mode"])
def test_each_feature_in_emacs(client, project, environment):
    project(FILES)
    subprocess.run(["git", "init", "-q"], check=True)
    command = ["emacs", "--batch", "-L", ROOT / "editors/emacs", "-l", HERE / "emacs_features.el"]
    by_eglot = {"hover": True, "signature": True, "highlights": True, "fixed": "  (g x))"}
    assert seen_by(command, {**environment, "CLIENT": client}) == {
        **TYPED,
        **(by_eglot if client == "eglot" else {}),
        "definition": ["lib.rkt", 5],
        "fallen-through": "by-tags",
        "references": 3 if client == "eglot" else 2,  # lsp-mode leaves out the definition
        "symbols": 1,
        "outline": True,
        "reindented": USER,
        "completed": "(report",
        "renamed": "(provide surface)",
    }


@pytest.mark.parametrize(
    ("repl", "client"), [("slime", "eglot"), ("geiser", "eglot"), ("geiser", "lsp-mode")]
)
def test_emacs_beside_a_repl(repl, client, project, environment):
    use = "\n\n(only-in-the-file)"
    project(
        {
            "a.lisp": f"(defun only-in-the-file ()){use}",
            "a.scm": f"(define (only-in-the-file) 1){use}",
        }
    )
    subprocess.run(["git", "init", "-q"], check=True)
    command = ["emacs", "--batch", "-L", ROOT / "editors/emacs", "-l", HERE / "emacs_repl.el"]
    assert seen_by(command, {**environment, "CLIENT": client, "REPL": repl}) == {
        "definition": 1,
        "alone": "(only-in-the-file",
        "beside": "(only-in-the-image",
    }
