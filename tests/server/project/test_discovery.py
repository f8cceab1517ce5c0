import json

import pytest

from lispread_server.cli.inputs import expanded


@pytest.fixture
def checked(project, run):
    names = "a.rkt b.txt src/c.LISP src/gen/d.scm src/gen/keep.scm compiled/e.rkt out/f.rkt"
    ignores = {".git/HEAD": "", ".gitignore": "out/\n*.scm\n", "src/gen/.gitignore": "!keep.scm"}
    folder = project({**dict.fromkeys(names.split(), ")"), **ignores})
    (folder / "src/loop").symlink_to(folder)
    (folder / "self.rkt").symlink_to("self.rkt")

    def paths(*arguments):
        return [row["path"] for row in json.loads(run("check", "--format=json", *arguments).out)]

    return paths


def test_a_folder_honours_gitignore_skips_compiled_and_survives_loops(checked):
    assert checked() == ["a.rkt", "src/c.LISP", "src/gen/keep.scm"]


def test_rules_above_the_folder_apply(checked):
    assert checked("src/gen") == ["src/gen/keep.scm"]


def test_what_is_named_is_checked_once(checked):
    assert checked("b.txt", "out", "./b.txt") == ["b.txt", "out/f.rkt"]


def test_exclude(checked):
    assert checked("--exclude", "gen/", "--exclude", "*.rkt") == ["src/c.LISP"]


def found_by(run, *arguments, **more):
    return [
        row["path"] for row in json.loads(run("check", "--format=json", *arguments, **more).out)
    ]


def test_scripts_and_names_are_found_and_hooks_pick_the_same(project, run):
    ours = {
        ".sbclrc": ")",
        "a.ros": ")",
        "b.sch": ")",
        "run": "#!/usr/bin/env racket\n)",
        "run.cgi": "#!/usr/bin/guile -s\n!#\n)",
    }
    others = {"build": "#!/bin/sh\n)", "c.scm.in": ")", "d.py": ")", "e.el": ")"}
    (project(ours | others) / "run.cgi").chmod(0o755)
    assert found_by(run) == found_by(run, "--only-lisp", *ours, *others) == list(ours)


def test_patterns_are_relative_to_what_is_checked(project, run):
    folder = project({"build/p/a.rkt": ")", "build/p/build/b.rkt": ")", "build/p/gen/c.rkt": ")"})
    found = found_by(run, str(folder / "build/p"), "--exclude=build/", "--exclude=/gen")
    assert found == [str(folder / "build/p/a.rkt")]
    assert found_by(run, "build", "--exclude=build/p/gen", "--exclude=b.rkt") == ["build/p/a.rkt"]
    assert found_by(run, "build", "build/p/a.rkt", "--exclude=build/") == []


def test_an_excluded_file_is_skipped_however_it_is_given(project, run):
    project({"lispread.toml": 'exclude = ["v/"]', "v/lispread.toml": "", "v/a.rkt": ")"})
    assert found_by(run, "v/a.rkt") == found_by(run, "v") == []
    assert found_by(run, "-", "--stdin-filename=v/a.rkt", stdin=b")") == []
    assert run("fmt", "-", "--stdin-filename=v/a.rkt", stdin=b"(a\nb)") == (0, "(a\nb)", "")


def test_windows_patterns_are_expanded(project):
    project({"a.rkt": "", "[b].rkt": "", "c.txt": ""})
    assert expanded(["*.rkt", "[b].*", "*.scm"]) == ["[b].rkt", "a.rkt", "[b].rkt", "*.scm"]
