"""Clients that can do less, and documents that are not ours."""

import subprocess
import sys

from support.pipes import span

OPTIONS = {"options": {"tabSize": 2, "insertSpaces": True}}


def test_a_client_that_takes_no_refresh_is_sent_its_diagnostics(fresh):
    fresh.start({"textDocument": {"diagnostic": {}}})
    assert "diagnosticProvider" not in fresh.capabilities
    assert fresh.open("1/0").diagnostics() == fresh.ask("diagnostic")["items"] != []


def test_without_action_literals_a_fix_is_a_command(fresh):
    fresh.start().open("(f))")
    context = {"diagnostics": [{"range": "odd", "severity": 9}]}
    action = fresh.ask("codeAction", range=span(0, 3, 0, 3), context=context)[0]
    assert [action["command"]] == fresh.capabilities["executeCommandProvider"]["commands"]
    assert "error" not in fresh.call("workspace/executeCommand", action)
    (asked,) = [each for each in fresh.passed if each.get("method") == "workspace/applyEdit"]
    assert asked["params"]["edit"]["changes"] == {
        fresh.uri: [{"range": span(0, 3, 0, 4), "newText": ""}]
    }


def test_the_server_ends_with_its_editor(fresh):
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as editor:
        fresh.start(processId=editor.pid).open("").diagnostics()
        editor.kill()
    assert fresh.process.wait(60) == 1


def test_emacs_lisp_is_not_served(fresh):
    assert fresh.start().open("(f ?\\)\n1) #s", "file:///a.el", "lisp").diagnostics() == []
    assert fresh.ask("formatting", **OPTIONS) == []


def test_edits_keep_off_an_unknown_language_and_formatting_says_why_once(fresh):
    fresh.start().open("#lang mine\n(a\nb) c")
    here = {"position": span(2, 0, 2, 0)["start"]}
    assert fresh.ask("formatting", **OPTIONS) == fresh.ask("formatting", **OPTIONS) == []
    assert fresh.ask("onTypeFormatting", **here, **OPTIONS, ch="\n") == []
    assert fresh.ask("lispread/structuralEdit", **here, command="slurpForward") is None
    (shown,) = [each for each in fresh.passed if each.get("method") == "window/showMessage"]
    assert "`mine` is an unknown language" in shown["params"]["message"]
