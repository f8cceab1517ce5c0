"""Whatever a release offered still works. `interface.json` is the record of the last one."""

import json
from pathlib import Path

import pytest

from released import interface

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "interface.json").read_text())
PLACE = {"line", "column", "end_line", "end_column"}


@pytest.mark.parametrize("group", [key for key in RELEASED if key != "signatures"])
def test_no_name_is_lost(group):
    assert set(RELEASED[group]) - set(interface.names()[group]) == set()


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_new_parameters_go_last_and_have_defaults(name):
    old, new = RELEASED["signatures"][name], interface.signatures()[name]
    assert new[: len(old)] == old
    assert [each for each in new[len(old) :] if each[2] is None] == []


def test_the_fields_of_json(run):
    (row,) = json.loads(run("check", "--format", "json", "-", stdin=b"(f\n  (g x)").out)
    assert set(row) >= PLACE | {"path", "code", "severity", "condition", "message"}
    assert set(row["related"][0]) >= PLACE | {"message"}
    assert set(row["fixes"][0]) >= {"title", "edits"}
    assert set(row["fixes"][0]["edits"][0]) >= PLACE | {"text"}
    root = json.loads(run("tree", "--json", "-", stdin=b"a").out)
    assert root["children"] == [{"kind": "symbol", "start": 0, "end": 1, "text": "a"}]


def test_settings_with_every_key_of_version_1(project, run):
    files = {
        "lispread.toml": (HERE / "version-1.toml").read_text(),
        "vendor/a.rkt": "(",
        "a.sexp": "(a #{1 2} #+sbcl b #+ccl #\\bogus)",
        "b.rkt": "#lang my-notes\n(",
        "c.rkt": "#\\x3bb\n#\\x3bb ; lispread: ignore[hex-character]\n",
        "d.rkt": "(with-lock a\n  b)\n(my-when a\n  b)\n",
    }
    project(files)
    rows = json.loads(run("check", "--format", "json").out)
    assert [(r["path"], r["line"], r["severity"]) for r in rows] == [("c.rkt", 1, "error")]
    assert run("fmt", "--check", "d.rkt").status == 0
