"""Requests about names, over the protocol and across a workspace."""

import pytest

from support.pipes import REFUSED, at, span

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
