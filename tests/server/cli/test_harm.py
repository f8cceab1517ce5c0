"""`fmt` and patches change only what they understand."""

import json
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from lispread import Diagnostic, Edit, Fix
from lispread.tooling import IS_COMPILED
from lispread_server.cli import terminal
from lispread_server.features.indentation import formatting
from lispread_server.project import mending, rewriting
from lispread_server.project.sources import UnusableError
from support.platforms import needs_linux

FLAT, INDENTED = "(define (f)\n1)\n", "(define (f)\n  1)\n"


@pytest.mark.parametrize(
    ("name", "text", "status", "why"),
    [
        ("t.py", "def f(x):\n    return x\n", 2, "--dialect"),
        ("Makefile", "all:\n\tcc a.c\n", 2, "--dialect"),
        ("a.rkt", "#lang my-outline\ntop\n  child\n", 0, "unknown language"),
        ("a.rkt", '#lang reader "r.rkt"\ntop\n  child\n', 0, "unknown language"),
        ("a.rkt", '#lang racket\n(f)\n#reader "r.rkt" top\n  child\n', 0, "unknown language"),
        ("a.lisp", '(in-readtable a)\n(f """say "one\ntwo" now""")\n', 0, "readtable"),
        ("a.scm", "(display &{one\ntwo})\n", 0, "Changed 0"),
        ("a.scm", "(list '| a\nb|)\n", 0, "implementations differ"),
        ("a.scm", "(f #<p>one\ntwo</p>)\n#!eof\n  prose\n", 0, "Changed 0"),
        ("a.rkt", "(" * 10_001, 2, "limit"),
    ],
    ids=range(10),
)
def test_fmt_leaves_it_alone_and_says_why(name, text, status, why, project, run):
    path = project({name: text}) / name
    outcome = run("fmt", name)
    assert (outcome.status, why in outcome.err, path.read_text()) == (status, True, text)


def test_what_comes_before_a_doubt_is_indented(project, run):
    rest = "(in-readtable a)\n(f\n      b)\n"
    path = project({"a.lisp": "(f\n      b)\n" + rest}) / "a.lisp"
    assert (run("fmt").status, path.read_text()) == (0, "(f\n b)\n" + rest)


def test_a_doubt_in_a_form_spares_all_its_lines(project, run):
    text = "(f\n      a\n      #!b! c!)\n"
    path = project({"a.lisp": text}) / "a.lisp"
    assert (run("fmt").status, path.read_text()) == (0, text)


def test_a_line_stays_if_text_is_measured_from_it(project, run):
    text = "#lang at-exp racket\n(g\n      @f{a\n          b})\n"
    path = project({"a.rkt": text}) / "a.rkt"
    assert (run("fmt").status, path.read_text()) == (0, text)


def test_of_two_fixes_that_overlap_only_one_is_applied():
    edits = [Edit(0, 3, "a"), Edit(2, 4, "b"), Edit(4, 5, "c")]
    found = [Diagnostic("c", "", 0, 1, "error", fixes=(Fix("", (each,)),)) for each in edits]
    assert mending.best_edits(found) == [edits[0], edits[2]]


def test_a_dialect_makes_any_file_lisp(project, run):
    path = project({"a.txt": FLAT}) / "a.txt"
    assert (run("fmt", "--dialect=scheme", "a.txt").status, path.read_text()) == (0, INDENTED)


@pytest.mark.skipif(IS_COMPILED, reason="a compiled function cannot be replaced")
def test_a_result_with_other_tokens_is_never_written(project, run, monkeypatch):
    monkeypatch.setattr(formatting, "reindent", lambda *_: [Edit(3, 3, " ")])
    path = project({"a.rkt": FLAT}) / "a.rkt"
    status, _, err = run("fmt")
    assert (status, "change how it reads" in err, path.read_text()) == (2, True, FLAT)


@needs_linux
@pytest.mark.parametrize("linked", [False, True])
def test_links_owner_and_attributes_are_kept(linked, project, run):
    path = project({"a.rkt": FLAT}) / "a.rkt"
    other = path.with_name("other")
    if linked:
        other.hardlink_to(path)
    if os.geteuid() == 0:
        os.chown(path, 1234, 1234)
    path.chmod(0o664)
    try:
        os.setxattr(path, "user.note", b"kept")
    except OSError:
        pytest.skip("this file system has no attributes")
    before = path.stat()
    assert run("fmt").status == 0
    after = path.stat()
    assert (after.st_uid, after.st_gid, after.st_mode) == (
        before.st_uid,
        before.st_gid,
        before.st_mode,
    )
    assert (os.getxattr(path, "user.note"), path.read_text()) == (b"kept", INDENTED)
    assert not linked or other.read_text() == INDENTED


def test_a_file_that_changed_meanwhile_is_not_overwritten(project):
    path = project({"a.rkt": "new"}) / "a.rkt"
    with pytest.raises(UnusableError, match="changed while"):
        rewriting.rewrite("a.rkt", b"old", b"indented")
    assert path.read_text() == "new"


def test_a_declared_encoding_is_read_and_kept(project, run):
    head = ';; -*- coding: latin-1 -*-\n"é"\n'
    path = project({"a.scm": (head + FLAT).encode("latin-1")}) / "a.scm"
    assert run("check", "--format=json").out == "[]\n"
    assert run("read", "a.scm").out.startswith('"é"')
    assert (run("fmt").status, path.read_bytes()) == (0, (head + INDENTED).encode("latin-1"))


def test_read_says_when_it_replaces_bytes(project, run):
    project({"a.rkt": b'"\xe9"'})
    status, out, err = run("read", "a.rkt")
    assert (status, out, "a.rkt:1: bytes that are not UTF-8" in err) == (0, '"\ufffd"\n', True)


def test_a_patch_applies_from_outside_and_through_links(project, run, monkeypatch):
    folder = project({"a/x.txt": "", "b/one.rkt": "(f))\n", "c/two.rkt": "(g))\n"})
    (folder / "b/link.rkt").symlink_to("../c/two.rkt")
    (folder / "b/same.rkt").symlink_to("one.rkt")
    monkeypatch.chdir("a")
    _, patch, err = run("check", "--diff", "../b")
    assert f"apply the patch in {folder}" in err
    subprocess.run(["git", "apply"], input=patch.encode(), cwd=folder, check=True)
    assert run("check", "..").status == 0


def test_a_patch_cannot_control_a_terminal(project, run, monkeypatch):
    project({"a.rkt": "; \x1b[2J\n(f))\n"})
    assert "\x1b" in run("check", "--diff").out
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    shown = run("check", "--diff").out
    assert ("\x1b" in shown, "<U+001B>[2J" in shown) == (False, True)


@pytest.mark.parametrize("accepted", [0, 1])
def test_a_windows_console_gets_colour_only_if_it_takes_escapes(accepted):
    kernel = SimpleNamespace(SetConsoleMode=lambda _, mode: accepted and mode & 4)
    assert terminal.switch_on_escapes(kernel, 1) == bool(accepted)


def test_sarif_leaves_a_square_bracket_as_it_is(project, run):
    project({"a.rkt": "(f]"})
    (result,) = json.loads(run("check", "--format=sarif").out)["runs"][0]["results"]
    assert result["message"]["text"].endswith("found `]`")


def test_githubs_log_has_every_place(project, run):
    project({"a.rkt": "1/0\n" * 12})
    assert "a.rkt:12:1: `1/0` divides" in run("check", "--format=github").err


def test_text_that_is_not_lisp_gets_two_findings(project, run):
    project({"a.rktd": "".join(f"#.{row}#..\n" for row in range(150))})
    assert run("check", "--format=concise").out.count("\n") == 2


def test_tens_of_thousands_of_errors_are_counted_without_being_made(project, run):
    project({"a.rkt": "(f 1/0 #\\x41)\n" * 3000, "lispread.toml": 'severity.hex-character = "off"'})
    assert "2,900 more" in run("check", "--format=concise").out.splitlines()[100]
