"""Requests about names, over the protocol and across a workspace."""

import pytest

from support.pipes import REFUSED, Pipes, at, span

LIBRARY = "#lang racket/base\n(provide area)\n(define (area 😀 h) h)\n"
USER = '#lang racket/base\n(require "lib.rkt")\n(area 1 2)\n'
CAPABILITIES = {
    "workspace": {"workspaceEdit": {"documentChanges": True}},
    "textDocument": {"rename": {"prepareSupport": True}},
}


@pytest.fixture
def opened(fresh, project):
    home = project({"lib.rkt": LIBRARY, "a.rkt": USER, "b.rkt": USER})
    fresh.start(CAPABILITIES, rootUri=home.as_uri(), initializationOptions={"racket": "none"})
    fresh.uris = {name: (home / f"{name}.rkt").as_uri() for name in ("lib", "a", "b")}
    return fresh.open(USER, fresh.uris["a"])


def test_navigation(opened):
    here, uris = at(2, 2), opened.uris
    assert opened.capabilities["renameProvider"] == {"prepareProvider": True}
    assert opened.ask("definition", position=here) == [
        {"uri": uris["lib"], "range": span(2, 9, 2, 13)}
    ]
    found = opened.ask("references", position=here, context={"includeDeclaration": False})
    assert [each["uri"] for each in found] == [uris["a"], uris["lib"], uris["b"]]
    assert "(define (area 😀 h)" in opened.ask("hover", position=here)["contents"]["value"]
    shown = opened.ask("signatureHelp", position=at(2, 8))
    assert (shown["signatures"][0]["label"], shown["activeParameter"]) == ("(area 😀 h)", 1)
    (item,) = opened.ask("completion", position=at(2, 4))["items"]
    assert item["textEdit"] == {"range": span(2, 1, 2, 4), "newText": "area"}


def test_a_rename_has_versions_and_sees_unsaved_text(opened):
    opened.change(span(3, 0, 3, 0), "area")
    assert opened.ask("prepareRename", position=at(2, 2))["placeholder"] == "area"
    changes = opened.ask("rename", position=at(2, 2), newName="size")["documentChanges"]
    found = {
        (c["textDocument"]["uri"], c["textDocument"]["version"], len(c["edits"])) for c in changes
    }
    assert found == {
        (opened.uris["a"], 2, 2),
        (opened.uris["b"], None, 1),
        (opened.uris["lib"], None, 2),
    }


def test_a_refusal_is_an_error_with_the_reason(opened):
    params = {"textDocument": {"uri": opened.uri}, "position": at(2, 2), "newName": "a b"}
    error = opened.call("textDocument/rename", params)["error"]
    assert (error["code"], error["message"]) == (
        REFUSED,
        "Cannot rename: `a b` is not a valid name",
    )


def test_without_an_index_an_export_is_not_renamed(opened):
    opened.notify(
        "workspace/didChangeConfiguration", {"settings": {"lispread": {"indexWorkspace": False}}}
    )
    params = {"textDocument": {"uri": opened.uri}, "position": at(2, 2), "newName": "size"}
    assert "not wholly indexed" in opened.call("textDocument/rename", params)["error"]["message"]


def test_highlights_are_of_a_delimiter_or_else_of_a_name(server):
    def starts(column):
        found = server.ask("documentHighlight", position=at(0, column))
        return [each["range"]["start"]["character"] for each in found]

    server.open("(λ (x) (f x) x)")
    assert (starts(7), starts(10), starts(11), starts(14)) == (
        [7, 11],
        [4, 10, 13],
        [7, 11],
        [0, 14],
    )


def test_a_file_that_is_not_open_is_read_from_disk(opened):
    opened.uri = opened.uris["b"]
    assert opened.ask("definition", position=at(2, 2))[0]["uri"] == opened.uris["lib"]
    assert "(define (area" in opened.ask("hover", position=at(2, 2))["contents"]["value"]
    opened.uri = opened.uris["lib"]
    assert [each["name"] for each in opened.ask("documentSymbol")] == ["area"]


def test_a_completion_is_resolved(opened):
    found = opened.ask("completion", position=at(2, 4))
    item = next(each for each in found["items"] if each["label"] == "area")
    resolved = opened.call("completionItem/resolve", item)["result"]
    assert resolved["detail"] == "(area 😀 h)"
    assert "line 3 of lib.rkt" in resolved["documentation"]["value"]
    for odd in ({"label": "a"}, item | {"data": {"uri": opened.uri, "offset": "1"}}):
        assert opened.call("completionItem/resolve", odd)["result"] == odd


def test_no_parameter_is_marked_past_the_last(server):
    found = server.open("(define (f a) 1) (f 1 2)").ask("signatureHelp", position=at(0, 22))
    assert found["signatures"] == [{"label": "(f a)", "parameters": []}]
    assert found["activeParameter"] == 0


def test_a_plain_client_gets_only_what_it_knows(server):
    items = server.open("(struct point ()) (poi)").ask("completion", position=at(0, 22))["items"]
    assert items and all(each["kind"] <= 18 for each in items)
    assert server.capabilities["codeActionProvider"] is True


def test_the_first_request_waits_for_the_index(fresh, project):
    name = "__a__[x](y).lisp"
    home = project({name: "(defun area (w) w)", "b.lisp": "(area 1)"})
    markdown = {"textDocument": {"hover": {"contentFormat": ["markdown"]}}}
    fresh.start(markdown, rootUri=home.as_uri()).open(
        "(area 1)", (home / "b.lisp").as_uri(), "lisp"
    )
    shown = fresh.ask("hover", position=at(0, 2))["contents"]["value"]
    assert shown.startswith(r"A function, from line 1 of \_\_a\_\_\[x\](y).lisp.")


def test_the_first_completion_waits_for_the_index_rather_than_be_empty(fresh, project):
    home = project({"a.lisp": "(defun area-of (w) w)", "b.lisp": "(area-)"})
    fresh.start(rootUri=home.as_uri()).open("(area-)", (home / "b.lisp").as_uri(), "lisp")
    items = fresh.ask("completion", position=at(0, 6))["items"]
    assert [each["label"] for each in items] == ["area-of"]


@pytest.mark.parametrize(
    ("method", "params"),
    [("references", {"context": {"includeDeclaration": True}}), ("rename", {"newName": "g"})],
)
def test_a_search_of_many_files_gives_way_and_can_be_cancelled(fresh, project, method, params):
    home = project({f"{n}.lisp": "(f)\n" * 200 for n in range(150)})
    fresh.start(rootUri=home.as_uri()).open("(defun f ())", (home / "a.lisp").as_uri(), "lisp")
    fresh.call("workspace/symbol", {"query": "f"})
    params = {"textDocument": {"uri": fresh.uri}, "position": at(0, 7), **params}
    fresh.send({"id": "long", "method": f"textDocument/{method}", "params": params})
    assert fresh.ask("lispread/matchingBracket", position=at(0, 0))
    fresh.notify("$/cancelRequest", {"id": "long"})
    assert fresh.reply("long")["error"]["code"] == -32800


def test_a_refusal_is_not_logged(tmp_path):
    with (tmp_path / "log").open("wb") as log, Pipes(stderr=log) as server:
        params = {"textDocument": {"uri": "untitled:one"}, "position": at(0, 1), "newName": "a"}
        reply = server.start().open("(car x)").call("textDocument/rename", params)
    assert reply["error"]["code"] == REFUSED
    assert (tmp_path / "log").read_text() == ""
