import pytest

from support.pipes import at, every_request, span

OPTIONS = {"tabSize": 2, "insertSpaces": True}


@pytest.mark.parametrize("text", ["", "(f)", "\n", "#lang", "\ufeff"])
def test_no_request_fails_on_next_to_nothing(server, text):
    replies = every_request(server.open(text), at(0, 0))
    assert replies["documentSymbol"] == replies["foldingRange"] == []


def test_folding_by_whole_lines(server):
    ranges = server.open("(a (b\n c) (d\n e)) #|\n|# (f)").ask("foldingRange")
    assert all(each["startLine"] < each["endLine"] for each in ranges)
    assert not any("startCharacter" in each for each in ranges)
    assert ranges[-1] == {"startLine": 2, "endLine": 3, "kind": "comment"}


def test_a_range_limit_and_multiline_tokens(fresh):
    can = {"foldingRange": {"rangeLimit": 1}, "semanticTokens": {"multilineTokenSupport": True}}
    fresh.start({"textDocument": can}).open('(("a\nb"))')
    assert len(fresh.ask("foldingRange")) == 1
    assert fresh.ask("semanticTokens/full")["data"] == [0, 2, 5, 1, 0]


def test_tokens_in_full_by_delta_and_by_range(server):
    full = server.open('"a\nbc"\n1').ask("semanticTokens/full")
    assert full["data"] == [0, 0, 2, 1, 0, 1, 0, 3, 1, 0, 1, 0, 1, 2, 0]
    server.change(span(2, 0, 2, 0), "22")
    data = full["data"]
    (edit,) = server.ask("semanticTokens/full/delta", previousResultId=full["resultId"])["edits"]
    data[edit["start"] : edit["start"] + edit["deleteCount"]] = edit["data"]
    assert data[-5:] == [1, 0, 3, 2, 0]
    assert server.ask("semanticTokens/full/delta", previousResultId="stale")["data"] == data
    assert server.ask("semanticTokens/range", range=span(2, 0, 3, 0))["data"] == [2, 0, 3, 2, 0]


def test_formatting(server):
    server.open("(f a\nb\nc)")
    second, third = ({"range": span(n, 0, n, 0), "newText": "   "} for n in (1, 2))
    assert server.ask("formatting", options=OPTIONS) == [second, third]
    assert server.ask("rangeFormatting", options=OPTIONS, range=span(1, 0, 2, 0)) == [second]
    server.change(span(2, 1, 2, 2), "")
    assert server.ask("formatting", options=OPTIONS) == []
    assert server.ask("onTypeFormatting", options=OPTIONS, position=at(1, 0), ch="\n") == [second]


def test_a_structural_edit_gives_the_cursor_after_it(server):
    reply = server.open('("😀" a)').ask(
        "lispread/structuralEdit", position=at(0, 6), command="wrap"
    )
    assert reply == {"edits": [{"range": span(0, 6, 0, 7), "newText": "(a)"}], "position": at(0, 7)}


def test_going_to_a_label(server):
    reply = server.open("(#1=a #1#)", language="lisp").ask("definition", position=at(0, 7))
    assert reply == {"uri": server.uri, "range": span(0, 1, 0, 4)}


def test_source_text_in_a_hover_is_not_markdown(fresh):
    fresh.start({"textDocument": {"hover": {"contentFormat": ["markdown"]}}})
    reply = fresh.open('"```\\n# [a](b)"').ask("hover", position=at(0, 1))
    assert reply["contents"]["value"].endswith("\n````\n```\n# [a](b)\n````")
