"""Synchronisation, positions and diagnostics."""

import pytest

from lispread_server.lsp.documents import path_of
from support.pipes import at, span


def starts(diagnostics):
    return [tuple(each["range"]["start"].values()) for each in diagnostics]


@pytest.mark.parametrize(
    ("offered", "column"), [(["utf-8", "utf-32"], 6), ([], 8), (["utf-8", "utf-16"], 12)]
)
def test_position_encodings(fresh, offered, column):
    fresh.start({"general": {"positionEncodings": offered}}).open('("👍🏽" ]')
    assert starts(fresh.diagnostics()) == [(0, column)]
    assert fresh.change(span(0, column, 0, column + 1), ")").diagnostics() == []


@pytest.mark.parametrize("character", "\f\v\x1c\x1d\x1e\x85\u2028\u2029\ud800", ids=ord)
def test_only_line_feeds_and_returns_end_lines(server, character):
    server.open(f'"{character}"\r\na\rb\n1/0', f"untitled:{ord(character)}")
    assert starts(server.diagnostics()) == [(3, 0)]
    assert server.change(span(3, 2, 3, 3), "2").diagnostics() == []


@pytest.mark.parametrize("column", [3, 99, 2**32 - 1])
def test_a_column_past_the_end_of_a_line_is_its_end(server, column):
    server.open("1/\r\nb", f"untitled:past-{column}")
    (error,) = server.change(span(0, column, 0, column), "0").diagnostics()
    assert error["range"] == span(0, 0, 0, 3)


def test_line_breaks_come_and_go_without_a_trace(server):
    server.open("(f ; c\n  1)", "untitled:breaks")
    for _ in range(50):
        server.change(span(0, 2, 0, 2), "\n").change(span(0, 2, 1, 0), "")
    assert server.diagnostics() == []
    assert server.ask("lispread/matchingBracket", position=at(0, 0)) == span(1, 3, 1, 4)


def test_a_burst_of_changes_is_analysed_once(server):
    server.open("", "untitled:burst").diagnostics()
    server.passed.clear()
    server.send(*(server.change_message(span(0, 0, 0, 0), each) for each in ")()()()()("))
    assert server.diagnostics() == []
    assert server.passed == []


@pytest.mark.parametrize("uri", ["file:///d%3A/my%20dir/%CE%BB.rkt", "untitled:Untitled-1"])
def test_a_uri_comes_back_unchanged_and_is_cleared_on_close(server, uri):
    (error,) = server.open("(f]", uri).diagnostics()
    assert error["relatedInformation"][0]["location"]["uri"] == uri
    server.close()
    assert server.wait(lambda _: True)["params"] == {"uri": uri, "diagnostics": []}
    assert server.ask("foldingRange") is None


def test_the_suffix_comes_before_the_language(server):
    assert server.open("a[", "untitled:lisp", "lisp").diagnostics() == []
    assert server.open("a[", "file:///none/a.rkt", "lisp").diagnostics() != []


def test_windows_paths():
    assert path_of("file:///d%3A/my%20dir/%CE%BB.rkt", windows=True) == r"D:\my dir\λ.rkt"
    assert path_of("file://host/share/a.rkt", windows=True) == r"\\host\share\a.rkt"
    assert path_of("untitled:a") is None
