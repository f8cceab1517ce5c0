"""`check --fix` and `check --hints`."""

import json
import os

import pytest

GOOD = "(define (area r)\n  (* pi r r))\n"
SURE = "(define (area r)\n  (* pi r r))))\n"
UNSURE = "(f (g a (h b) c)\n"
MISPLACED = "(define (f x)\n  (let ([y (g x)]\n    (h y)\n    (k y))))\n"


def test_sure_fixes_are_applied_and_the_rest_reported(project, run):
    home = project({"a.rkt": SURE, "b.rkt": UNSURE, "c.rkt": MISPLACED})
    status, out, err = run("check", "--fix", "--hints", "--format", "concise")
    texts = [(home / name).read_text() for name in ("a.rkt", "b.rkt", "c.rkt")]
    assert (status, texts) == (1, [GOOD, UNSURE, MISPLACED])
    assert err == "a.rkt: fixed: Remove `))` on line 2\n"
    assert [line.split(":")[0] for line in out.splitlines()] == ["b.rkt", "c.rkt"]


def test_a_second_run_does_not_write(project, run):
    path = project({"a.rkt": SURE + "\n" + SURE}) / "a.rkt"
    assert run("check", "--fix").status == 0
    os.utime(path, ns=(1, 1))
    assert run("check", "--fix").status == 0
    assert (path.read_text(), path.stat().st_mtime_ns) == (GOOD + "\n" + GOOD, 1)


def test_the_encoding_and_links_are_kept(project, run):
    def stored(text):
        return b"\xef\xbb\xbf; caf\xe9\r\n" + text.replace("\n", "\r\n").encode()

    home = project({"a.rkt": stored(SURE)})
    os.link(home / "a.rkt", home / "twin")
    run("check", "--fix", "a.rkt")
    assert (home / "twin").read_bytes() == stored(GOOD)


@pytest.mark.parametrize(
    ("given", "status", "result"), [(SURE, 0, GOOD), (UNSURE, 1, UNSURE), (GOOD, 0, GOOD)]
)
@pytest.mark.parametrize("style", ["text", "json"])
def test_as_a_filter_only_the_text_goes_to_standard_output(run, given, status, result, style):
    outcome = run("check", "--fix", "--format", style, "-", stdin=given.encode())
    assert outcome[:2] == (status, result)
    assert ("unclosed-list" in outcome.err) == bool(status)


def test_with_diff_nothing_is_written(project, run):
    home = project({"a.rkt": SURE, "b.rkt": UNSURE})
    out = run("check", "--fix", "--diff").out
    assert ("a/a.rkt" in out, "b.rkt" in out, (home / "a.rkt").read_text()) == (True, False, SURE)


@pytest.mark.parametrize(
    "files",
    [
        {"notes.txt": SURE},
        {"a.rkt": "#lang mine\n" + SURE},
        {"a.rkt": SURE[:-1] + " ; lispread: ignore[unexpected-closer]\n"},
        {"a.rkt": SURE, "lispread.toml": '[severity]\nunexpected-closer = "off"\n'},
    ],
    ids=["not known to be Lisp", "in doubt", "ignored", "turned off"],
)
def test_what_is_not_certain_or_not_wanted_is_left(project, run, files):
    name, text = next(iter(files.items()))
    home = project(files)
    run("check", "--fix", name)
    assert (home / name).read_text() == text


def test_json_says_which_fixes_are_sure(project, run):
    project({"a.rkt": SURE, "b.rkt": UNSURE})
    rows = json.loads(run("check", "--format", "json").out)
    assert [row["fixes"][0]["sure"] for row in rows] == [True, False]


def test_hints_come_only_when_asked_for_and_do_not_fail(project, run):
    project({"a.rkt": MISPLACED})
    assert run("check").out == ""
    status, out, _ = run("check", "--hints")
    assert (status, "[misplaced-bracket]" in out) == (0, True)
    project({"lispread.toml": '[severity]\nmisplaced-bracket = "error"\n'})
    assert run("check", "--hints").status == 1
