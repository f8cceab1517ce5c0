"""Lints on the command line and in the editor."""

import json

import pytest

from support.pipes import span

ONE_ARMED = "#lang racket\n(if 1 2)\n"


def codes(outcome):
    return [each["code"] for each in json.loads(outcome[1])]


def test_only_when_asked(project, run):
    project({"a.rkt": ONE_ARMED})
    assert (run("check")[0], run("check", "--lint")[0]) == (0, 1)
    project({"lispread.toml": "lint = true"})
    assert run("check")[0] == 1
    project({"lispread.toml": 'lint = "yes"'})
    assert run("check")[0] == 2


@pytest.mark.parametrize("style", ["text", "concise", "json", "github", "sarif"])
def test_in_every_format(project, run, style):
    project({"a.rkt": ONE_ARMED})
    assert "ends too soon" in run("check", "--lint", "--format", style)[1]


def test_what_is_unused_leaves_the_status(project, run):
    project({"a.rkt": "#lang racket\n(let ([x 1]) 2)"})
    outcome = run("check", "--lint", "--fail-on", "warning", "--format", "json")
    assert (outcome[0], codes(outcome)) == (0, ["unused-name"])


def test_severities_and_ignore_comments(project, run):
    text = "#lang racket\n(if 1 2) ; lispread: ignore[malformed-form]\n(cons 1)\n(1 2)"
    settings = '[severity]\nargument-count = "error"\nnot-a-function = "off"'
    project({"a.rkt": text, "lispread.toml": settings})
    outcome = run("check", "--lint", "--format", "json")
    assert (outcome[0], codes(outcome)) == (1, ["argument-count"])


def test_standard_input_stands_for_a_file_of_its_project(project, run):
    package = "(defpackage :app (:use :cl))\n(in-package :app)\n(defun area (r) r)"
    project({"app.asd": "", "package.lisp": package, "src/a.lisp": ""})
    arguments = "check --lint --format json --stdin-filename src/a.lisp -".split()
    assert codes(run(*arguments, stdin=b"(in-package :app)\n(area)")) == ["argument-count"]


def test_fix_applies_no_lint(project, run):
    home = project({"a.rkt": "#lang racket\n(lenght '())"})
    assert run("check", "--lint", "--fix")[0] == 1
    assert "lenght" in (home / "a.rkt").read_text()


def test_in_the_editor_they_follow_the_errors(fresh):
    capabilities = {"textDocument": {"codeAction": {"codeActionLiteralSupport": {}}}}
    fresh.start(capabilities).open("#lang racket\n(lenght 1)\n(let ([x 1]) 2)")
    assert fresh.diagnostics() == []
    unbound, unused = fresh.diagnostics()
    assert (unbound["code"], unbound["severity"], unused["tags"]) == ("unbound-name", 1, [1])
    actions = fresh.ask("codeAction", range=span(1, 1, 1, 1), context={"diagnostics": []})
    assert [each["title"] for each in actions] == ["Change to `length`"]


def test_a_setting_turns_them_off(fresh):
    misplaced = "#lang racket\n(define (f x)\n  (let ([y (g x)]\n    (h y)\n    (k y))))\n"
    fresh.start(initializationOptions={"lint": False}).open(misplaced).diagnostics()
    assert [each["code"] for each in fresh.diagnostics()] == ["misplaced-bracket"]
    assert [each["code"] for each in fresh.ask("diagnostic")["items"]] == ["misplaced-bracket"]
    fresh.notify("workspace/didChangeConfiguration", {"settings": {"lispread": {"lint": True}}})
    while "malformed-form" not in [each["code"] for each in fresh.diagnostics()]:
        pass
