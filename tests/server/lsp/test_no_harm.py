"""No request edits a text in conflict or in doubt, or erases the layout that shows a slip."""

import pytest

from lispread_server.features.structure.edits import EDITS
from support.pipes import at, every_request, span

OPTIONS = {"tabSize": 2, "insertSpaces": True, "insertFinalNewline": True}
EARLY = "(define (f x)\n  (if (zero? x)\n      (g x))\n      (h x))\n"


def edits_offered(server, position):
    replies = every_request(server, position)
    whole = {"range": span(0, 0, 99, 0)}
    fix_all = {"diagnostics": [], "only": ["source.fixAll"]}
    replies["fixAll"] = server.ask("codeAction", **whole, context=fix_all)
    replies["indent"] = server.ask("lispread/indent", **whole, position=position)
    replies["save"] = server.ask("formatting", options=OPTIONS)
    asked = ["codeAction", "fixAll", "indent", "save", "rangeFormatting", "onTypeFormatting"]
    return [name for name in [*asked, *EDITS] if replies[name]]


def remarks(server):
    shown = [each for each in server.passed if each.get("method") == "window/showMessage"]
    return [each["params"]["message"].removeprefix("lispread: ") for each in shown]


@pytest.mark.parametrize("closer", ["", ")"])
def test_a_conflict_stops_every_edit(fresh, closer):
    text = f"(a (b\nc d) e)\n(f\n<<<<<<< HEAD\n1{closer}\n=======\n2)\n>>>>>>> other"
    assert [each["code"] for each in fresh.start().open(text).diagnostics()] == ["merge-conflict"]
    assert edits_offered(fresh, at(1, 0)) == []
    assert "merge conflict" in remarks(fresh)[0]


@pytest.mark.parametrize("where", [{}, {"range": span(3, 0, 7, 0)}], ids=["save", "paste"])
def test_formatting_leaves_a_form_with_a_hint_and_says_so(fresh, where):
    fresh.start().open(EARLY + "\n(define (k)\n1)\n")
    edits = fresh.ask("rangeFormatting" if where else "formatting", options=OPTIONS, **where)
    assert edits == [{"range": span(6, 0, 6, 0), "newText": "  "}]
    assert remarks(fresh) == ["line 3: left alone: this `)` seems to close its list too early"]


def test_indenting_its_lines_by_hand_accepts_the_brackets(server):
    edits = server.open(EARLY).ask("lispread/indent", range=span(3, 0, 3, 0), position=at(3, 0))
    assert edits == [{"range": span(3, 0, 3, 6), "newText": "  "}]


@pytest.mark.parametrize(("encoding", "word"), [("cp932", "表"), ("big5", "功")])
@pytest.mark.parametrize("guess", ["utf-8", "latin-1"])
@pytest.mark.parametrize("declared", [False, True])
def test_a_file_that_the_editor_misread(server, project, encoding, word, guess, declared):
    comment = f"; coding: {encoding}" if declared else ";"
    data = f'{comment}\n(print "{word}" (a\nb c) d)\n'.encode(encoding)
    uri = (project({"a.lisp": data}) / "a.lisp").as_uri()
    server.open(data.decode(guess, "replace"), uri, "lisp").change(span(0, 0, 0, 0), ";")
    assert [each["code"] for each in server.diagnostics()] == ["unknown-encoding"]
    assert edits_offered(server, at(2, 0)) == []


def test_the_doubt_goes_when_the_editor_reads_the_file_again(server, project):
    uri = (project({"a.lisp": '"表\\n")'.encode("cp932")}) / "a.lisp").as_uri()
    assert server.open('"\ufffd\\\\n")', uri, "lisp").diagnostics()[0]["severity"] == 2
    assert server.change(span(0, 1, 0, 3), "表").diagnostics()[0]["severity"] == 1


def test_a_text_that_lost_its_bytes_and_has_no_file(server):
    found = server.open('(print "\ufffd\\")\n', "untitled:lost", "lisp").diagnostics()
    assert [each["code"] for each in found] == ["unknown-encoding"]


@pytest.mark.parametrize(("word", "stored"), [("表", "cp932"), ("é", "utf-8"), ("\ufffd", "utf-8")])
def test_a_file_that_the_editor_read_well(server, project, word, stored):
    text = f'(print "{word}\\n"))\n'
    uri = (project({"a.lisp": text.encode(stored)}) / "a.lisp").as_uri()
    assert [each["severity"] for each in server.open(text, uri, "lisp").diagnostics()] == [1]
