"""A search sees the files that git sees."""

import json
import os
import subprocess
import tempfile
from pathlib import Path
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lispread_server.project import git
from lispread_server.project.config import Configs
from lispread_server.project.discovery import Discovery
from support.platforms import needs_posix

FILES = [
    f"{folder}{name}.rkt"
    for folder in ("", "a/", "b/", "a/b/", "a/b/a/", "a b/")
    for name in ("a", "b", "#c", "!d")
]
PIECES = r"a b * * ** ? / / .rkt *.rkt [ab] [!a] [a-c] [[:alpha:]] [ \# \! \ # !".split()
LINES = st.tuples(
    st.sampled_from(["", "", "!"]),
    st.lists(st.sampled_from([*PIECES, " ", "\\ "]), min_size=1, max_size=4).map("".join),
    st.sampled_from(["\n", "\n", "\r\n", " \n"]),
).map("".join)
IGNORE_FILES = st.dictionaries(
    st.sampled_from([".gitignore", "a/.gitignore", "a/b/.gitignore", ".git/info/exclude"]),
    st.lists(LINES, max_size=5).map("".join),
)


def run_git(folder, *arguments):
    return subprocess.check_output(["git", "-C", folder, *arguments], text=True)


def searched(folder):
    files = Discovery(Configs()).search([folder]).files
    return sorted(os.path.relpath(path, folder) for path in files)


@given(IGNORE_FILES, st.lists(st.sampled_from(FILES), max_size=2))
def test_random_ignore_files_select_what_git_lists(ignores, forced):
    def listed():
        names = run_git(folder, "ls-files", "-z", "--cached", "--others", "--exclude-standard")
        return sorted(name for name in names.split("\0") if name.endswith(".rkt"))

    with tempfile.TemporaryDirectory() as folder:
        run_git(folder, "init", "-q")
        for name, text in {**dict.fromkeys(FILES, ""), **ignores}.items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_bytes(text.encode())
        with mock.patch.object(git, "_program", lambda: None):
            assert searched(folder) == listed()
        if forced:
            run_git(folder, "add", "-f", "--", *forced)
        assert searched(folder) == listed()


@pytest.mark.parametrize(
    ("ignore", "seen"),
    [
        ("*\n!*/\n!*.rkt", ["build/keep.rkt", "build/x.rkt"]),
        ("build/**\n!build/keep.rkt", ["build/keep.rkt"]),
    ],
)
def test_what_a_pattern_takes_back_is_seen(ignore, seen, project):
    assert (
        searched(project({".gitignore": ignore, "build/keep.rkt": "", "build/x.rkt": ""})) == seen
    )


@needs_posix
def test_no_program_that_the_repository_names_is_run(project, run, monkeypatch):
    script = "#!/bin/sh\ntouch ran\n"
    folder = project({"a.rkt": ")", "monitor": script, "git": script})
    run_git(folder, "init", "-q")
    run_git(folder, "add", "a.rkt")
    for name in ("monitor", "git"):
        (folder / name).chmod(0o755)
    run_git(folder, "config", "core.fsmonitor", str(folder / "monitor"))
    monkeypatch.setenv("PATH", f".{os.pathsep}{os.environ['PATH']}")
    assert [row["path"] for row in json.loads(run("check", "--format=json").out)] == ["a.rkt"]
    assert not (folder / "ran").exists()


def test_another_repository_inside_has_its_own_rules(project):
    folder = project({"a.rkt": "", "lib/b.rkt": "", "lib/c.rkt": "", "lib/.gitignore": "c.rkt"})
    run_git(folder, "init", "-q")
    run_git(folder / "lib", "init", "-q")
    assert searched(folder) == ["a.rkt", "lib/b.rkt"]
