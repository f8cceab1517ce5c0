import json
import os
import subprocess
import sys
from pathlib import PureWindowsPath

import pytest
from sarif_pydantic import Sarif

from lispread_server.cli.formats import artifact_uri

BROKEN = "(define (f x)\n  (g x)\n\n(f 1)\n"
COMMAND = [sys.executable, "-m", "lispread_server"]


def test_text_shows_the_slip_its_evidence_and_the_fix(project, run):
    project({"a.rkt": BROKEN, "b.rkt": "(f)"})
    assert run("check") == (
        1,
        """a.rkt:2:7: error: `)` is missing here, to close the `(define` of line 1 [unclosed-list]
    2 |   (g x)
      |       ^
  note: opened here
    1 | (define (f x)
      | -
  note: line 4 is indented as if the list had ended
    4 | (f 1)
      | -----
  fix: Insert `)` after `x)` on line 2
    2 |   (g x))
      |        +

""",
        "Checked 2 files: 1 error.\n",
    )
    assert project({}).joinpath("a.rkt").read_text() == BROKEN


def test_json(project, run):
    project({"a.rkt": '("👍🏽" ]', "b.rkt": ""})
    assert run("check", "--format", "json", "b.rkt") == (0, "[]\n", "")
    (row,) = json.loads(run("check", "--format", "json", "a.rkt").out)
    place = {"line": 1, "column": 7, "end_line": 1, "end_column": 8}
    assert row == {
        "path": "a.rkt",
        **place,
        "code": "mismatched-closer",
        "severity": "error",
        "condition": "exn:fail:read",
        "message": "expected `)` to close this form, found `]`",
        "related": [{**place, "column": 1, "end_column": 2, "message": "opened here"}],
        "fixes": [
            {
                "title": "Replace `]` with `)` on line 1",
                "edits": [{**place, "text": ")"}],
                "sure": True,
            },
            *row["fixes"][1:],
        ],
    }


def test_github_annotations_are_escaped(project, run):
    project({"a,b.rkt": "#%a #z%0A"})
    assert run("check", "--format", "github").out == (
        "::error file=a%2Cb.rkt,line=1,endLine=1,col=5,endColumn=10,title=lispread (bad-dispatch)"
        "::`#z%250A` is not valid syntax\n"
    )


def test_an_independent_reader_takes_the_sarif(project, run):
    project({"my dir/λ.rkt": BROKEN})
    printed = run("check", "--format", "sarif").out
    (log,) = Sarif.model_validate_json(printed).runs
    (result,) = log.results
    place = result.locations[0].physical_location
    assert (place.artifact_location.uri, place.region.start_line) == ("my%20dir/%CE%BB.rkt", 2)
    assert log.tool.driver.rules[result.rule_index].id == result.rule_id == "unclosed-list"
    (change,) = json.loads(printed)["runs"][0]["results"][0]["fixes"][0]["artifactChanges"]
    assert change["replacements"][0]["insertedContent"] == {"text": ")"}


def test_windows_paths_in_sarif():
    assert artifact_uri(PureWindowsPath(r"src\a b.rkt")) == "src/a%20b.rkt"
    assert artifact_uri(PureWindowsPath(r"D:\a.rkt")) == "file:///D:/a.rkt"


def test_standard_input(project, run):
    def status(*flags):
        return run("check", "-", *flags, stdin=b"(f a[0)").status

    assert [status(), status("--dialect", "common-lisp"), status("--stdin-filename", "a.lisp")] == [
        1,
        0,
        0,
    ]


def test_fail_on(project, run):
    project({"a.rkt": r"#\x3bb"})
    assert [run("check").status, run("check", "--fail-on", "warning").status] == [0, 1]


def test_a_missing_path_does_not_stop_the_rest(project, run):
    project({"a.rkt": BROKEN})
    status, out, err = run("check", "gone.rkt", "--format", "concise", "a.rkt")
    assert (status, out[:10]) == (2, "a.rkt:2:7:")
    assert err == "lispread: gone.rkt: no such file or directory\n"


def test_a_run_that_found_no_files_says_so(project, run):
    assert run("check") == (0, "", "lispread: found no Lisp files in .\n")


@pytest.mark.parametrize("arguments", [[], ["check", "--jobs", "0"], ["check", "-", "a"], ["chek"]])
def test_bad_arguments(run, arguments):
    status, _, err = run(*arguments)
    assert (status, err[:15]) == (2, "usage: lispread")


def test_colour_and_control_characters(project, run, monkeypatch):
    project({"a.rkt": "#z\x1b[2J]"})
    assert "\x1b" not in run("check").out
    monkeypatch.setenv("FORCE_COLOR", "1")
    assert "\x1b[1;31merror" in run("check").out
    assert "\x1b[2J" not in run("check").out
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in run("check").out


def test_many_processes_give_the_order_of_one(project):
    project({f"{number % 7}/{number}.rkt": "#z" * (number % 3) for number in range(250)})
    one, two = (
        subprocess.run([*COMMAND, "check", "--jobs", jobs], capture_output=True) for jobs in "12"
    )
    assert (two.stdout, two.stderr) == (one.stdout, b"Checked 250 files: 166 errors.\n")


def test_a_closed_pipe_is_quiet(project):
    project({"a.rkt": BROKEN})
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "check"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_an_interrupt_is_quiet(project, run, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    project({"a.rkt": ""})
    monkeypatch.setattr("lispread_server.project.sources.load", interrupt)
    assert run("check") == (130, "", "")


@pytest.mark.parametrize("text", [BROKEN, "#lang racket\n(f 1)"])
def test_check_imports_only_what_it_needs(project, text):
    project({"a.rkt": text, "b.lisp": "(f)", "c.scm": "(f)"})
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], "check"]
    imported = subprocess.run(command, capture_output=True, text=True).stderr
    assert ("recovery.search" in imported) == (text == BROKEN)
    assert "pygls" not in imported and "lsprotocol" not in imported
