"""Sure fixes and hints in the editor."""

import time

from support.pipes import span

LITERALS = {"textDocument": {"codeAction": {"codeActionLiteralSupport": {}}}}
PULLS = {"textDocument": {"diagnostic": {}}, "workspace": {"diagnostics": {"refreshSupport": True}}}
MISPLACED = "(define (f x)\n  (let ([y (g x)]\n    (h y)\n    (k y))))\n"


def actions(server, **context):
    return server.ask("codeAction", range=span(0, 0, 9, 0), context={"diagnostics": [], **context})


def test_fix_all_applies_only_what_is_sure(fresh):
    fresh.start(LITERALS).open("(define (area r)\n  (* pi r r))))\n\n(f (g a (h b) c)\n")
    (action,) = actions(fresh, only=["source.fixAll"])
    assert action["edit"]["changes"][fresh.uri] == [{"range": span(1, 13, 1, 15), "newText": ""}]
    assert {each["kind"] for each in actions(fresh)} == {"quickfix"}
    assert actions(fresh.open("(f)"), only=["source.fixAll"]) == []


def test_a_hint_comes_after_the_errors_and_has_its_fix(fresh):
    assert fresh.start(LITERALS).open(MISPLACED).diagnostics() == []
    assert [each["code"] for each in fresh.diagnostics()] == ["misplaced-bracket"]
    assert [each["title"].split()[0] for each in actions(fresh)] == ["Move"]


def test_a_client_that_pulls_is_told_of_a_hint(fresh):
    fresh.start(PULLS).open(MISPLACED)
    fresh.wait(lambda message: message.get("method") == "workspace/diagnostic/refresh")
    assert [each["code"] for each in fresh.ask("diagnostic")["items"]] == ["misplaced-bracket"]


def test_hints_can_be_turned_off(fresh):
    fresh.start(initializationOptions={"hints": False}).open(MISPLACED).diagnostics()
    time.sleep(1)
    assert fresh.ask("diagnostic")["items"] == []


def test_fixes_with_one_title_are_told_apart(server):
    found = server.open(r'"\d \d"').ask(
        "codeAction", range=span(0, 0, 0, 7), context={"diagnostics": []}
    )
    titles = [each["title"] for each in found]
    assert len(set(titles)) == len(titles) > 1
