import json

import pytest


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
