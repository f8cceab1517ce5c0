"""`fmt`, `tree`, `read`, `explain` and `--version`."""

import json
import re

import pytest

ROUGH, TIDY = "(define (f)\n; é\n1)\n", "(define (f)\n  ; é\n  1)\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1"])
def test_fmt_keeps_the_encoding_line_ends_mode_and_link(project, run, encoding):
    rough, tidy = (text.replace("\n", "\r\n").encode(encoding) for text in (ROUGH, TIDY))
    target = project({"real/a.txt": rough}) / "real/a.txt"
    target.chmod(0o751)
    mode = target.stat().st_mode  # Windows keeps only a part of it
    link = target.parents[1] / "a.rkt"
    link.symlink_to(target)
    assert run("fmt").status == 0
    assert (target.read_bytes(), target.stat().st_mode) == (tidy, mode)
    assert link.is_symlink()
    assert list(target.parent.iterdir()) == [target]


def test_fmt_can_leave_files_as_they_are(project, run):
    folder = project({"a.rkt": ROUGH, "b.rkt": TIDY})
    assert run("fmt", "--check")[:2] == (1, "a.rkt: would be indented differently\n")
    assert run("fmt", "--check", "b.rkt").status == 0
    assert "-1)\n+  ; é\n+  1)\n" in run("fmt", "--diff").out
    assert (folder / "a.rkt").read_text() == ROUGH
    assert run("fmt", "-", stdin=ROUGH.encode()) == (0, TIDY, "")


def test_fmt_leaves_a_broken_file_alone_and_says_why(project, run):
    folder = project({"a.rkt": ROUGH + ")"})
    status, _, err = run("fmt")
    assert (status, (folder / "a.rkt").read_text()) == (1, ROUGH + ")")
    assert "left alone" in err and "`)`" in err
    assert run("fmt", "-", stdin=b"(a\nb")[:2] == (1, "(a\nb")


def test_tree(project, run):
    project({"a.rkt": "('a"})
    assert run("tree", "a.rkt")[:2] == (
        1,
        """root 0..3
  list 0..3
    open 0..1 "("
    quote 1..3
      prefix 1..2 "'"
      symbol 2..3 "a"
    missing 3..3 ""
""",
    )
    (only,) = json.loads(run("tree", "--json", "-", stdin=b"a").out)["children"]
    assert only == {"kind": "symbol", "start": 0, "end": 1, "text": "a"}


def test_read(project, run):
    project({"a.rktd": "#x10 [a . (b)]", "b.lisp": "(a 1/0)"})
    assert run("read", "a.rktd") == (0, "16\n(a b)\n", "")
    status, out, err = run("read", "b.lisp")
    assert (status, out, err[:18]) == (1, "", "b.lisp:1:4: error:")


def test_explain(run):
    assert "fix: " in run("explain", "bad-escape").out
    assert "unclosed-list " in run("explain").out
    status, _, err = run("explain", "unclosed-lst")
    assert (status, "did you mean `unclosed-list`" in err) == (2, True)


def test_version(run):
    assert re.fullmatch(r"lispread [\d.]+ \((compiled|interpreted)\)\n", run("--version").out)
