"""lispread as users get it, away from the checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from support.pipes import Pipes

pytestmark = pytest.mark.external

ROOT = Path(__file__).parents[2]
BROKEN = "(define (f x)\n  (g x)\n\n(f 1)\n"
GIT = ["git", "-c", "user.name=test", "-c", "user.email=test@example.com"]
# The wheel shows that compiling works, and it takes minutes.
UNCOMPILED = {"LISPREAD_INTERPRETED": "1"}


def call(*command, cwd=None, **variables):
    environment = {**os.environ, **variables}
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)


def commit_all(folder):
    for command in (["init", "-q"], ["add", "."], ["commit", "-qm", "Add everything"]):
        subprocess.run([*GIT, *command], cwd=folder, check=True)
    return folder


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A repository of the files as they are now, committed or not."""
    folder = tmp_path_factory.mktemp("repository")
    for name in ("reader", "server"):
        skipped = shutil.ignore_patterns("__pycache__", "*.egg-info")
        shutil.copytree(ROOT / name, folder / name, ignore=skipped)
    for name in "pyproject.toml setup.py README.md LICENSE .pre-commit-hooks.yaml".split():
        shutil.copy(ROOT / name, folder)
    return commit_all(folder)


@pytest.mark.parametrize("way", ["wheel", "sdist without a compiler", "git"])
def test_check_and_server_work(way, repository, project):
    given, variables, core = {
        "wheel": (next(ROOT.glob("dist/*.whl")), {}, "compiled"),
        "git": (f"git+{repository.as_uri()}", UNCOMPILED, "interpreted"),
    }.get(way, (next(ROOT.glob("dist/*.tar.gz")), {"CC": "no-such-compiler"}, "interpreted"))
    programs = project({"a.rkt": BROKEN}) / "env/bin"
    subprocess.run([sys.executable, "-m", "venv", "env"], check=True)
    installed = call(programs / "pip", "install", "--no-cache-dir", given, **variables)
    assert installed.returncode == 0, installed.stderr
    assert f"({core})" in call(programs / "lispread", "--version").stdout
    checked = call(programs / "lispread", "check", "a.rkt")
    assert (checked.returncode, checked.stdout[:10]) == (1, "a.rkt:2:7:")
    with Pipes([programs / "lispread", "server", "--stdio"]) as server:
        assert server.start().open(BROKEN).diagnostics()[0]["code"] == "unclosed-list"


def test_a_compiler_that_fails_on_the_large_file_leaves_nothing_compiled(project):
    picky = '#!/bin/sh\ncase "$*" in *__native*) exit 1;; esac\nexec gcc "$@"\n'
    folder = project({"picky": picky})
    (folder / "picky").chmod(0o755)
    source = next(ROOT.glob("dist/*.tar.gz"))
    command = [sys.executable, "-m", "pip", "install", "--no-cache-dir", "--no-deps", "-t", "lib"]
    assert call(*command, source, CC=str(folder / "picky")).returncode == 0
    assert (folder / "lib/lispread/tree.py").exists()
    assert list(folder.glob("lib/**/*.so")) == []


def test_the_pre_commit_hook(repository, project):
    folder = commit_all(project({"bad.rkt": BROKEN, "good.lisp": "(f a[0)", "a.py": ")"}))
    (folder / "cc").write_text(f"#!/bin/sh\ntouch {folder}/compiled\nexit 1\n")
    (folder / "cc").chmod(0o755)
    command = [sys.executable, "-m", "pre_commit", "try-repo", repository, "lispread", "--files"]
    variables = {"CC": str(folder / "cc"), "PRE_COMMIT_HOME": str(folder / "cache")}
    bad, good = (call(*command, name, "a.py", **variables) for name in ("bad.rkt", "good.lisp"))
    assert (bad.returncode, "bad.rkt:2:7: error" in bad.stdout) == (1, True)
    assert (good.returncode, "Passed" in good.stdout) == (0, True)
    assert not (folder / "compiled").exists()


def test_the_actions_script_takes_its_inputs_as_data(repository, project, tmp_path_factory):
    odd = "$(touch ran) 'a.rkt"
    folder = project({odd: BROKEN, "src/b.rkt": ")", "src/vendor/c.rkt": ")", "other.rkt": ")"})
    script = yaml.safe_load((ROOT / "action.yml").read_text())["runs"]["steps"][-1]["run"]
    assert "${{" not in script
    done = call(
        *("bash", "-eo", "pipefail", "-c", script),
        PYTHON=sys.executable,
        RUNNER_TEMP=str(tmp_path_factory.mktemp("runner")),
        GITHUB_ACTION_PATH=str(repository),
        INPUT_PATHS=f"{odd}\nsrc\n",
        INPUT_EXCLUDE="vendor/",
        INPUT_FAIL_ON="error",
        INPUT_SARIF_FILE="new/out.sarif",
    )
    assert done.returncode == 1, done.stderr
    files = [line.split(",")[0] for line in done.stdout.splitlines()]
    assert files == [f"::error file={odd}", "::error file=src/b.rkt"]
    assert len(json.loads((folder / "new/out.sarif").read_text())["runs"][0]["results"]) == 2
    assert not (folder / "ran").exists()


def test_git_applies_the_patch(project, run):
    files = {
        "a b.rkt": BROKEN + "\n" * 9 + '#px"\\d"',
        "src/λ.lisp": "\ufeff(f 1))\r\n(g)\r\n",
        "latin.scm": "; é\n(f]\n".encode("latin-1"),
    }
    folder = commit_all(project(files))
    patch = run("check", "--diff").out.encode("utf-8", "surrogateescape")
    subprocess.run(["git", "apply"], input=patch, check=True)
    assert run("check").status == 0
    assert (folder / "src/λ.lisp").read_bytes() == "\ufeff(f 1)\r\n(g)\r\n".encode()
    assert (folder / "latin.scm").read_bytes() == b"; \xe9\n(f)\n"
