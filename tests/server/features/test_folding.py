import pytest

import lispread
from lispread_server.analysis.view import View
from lispread_server.features.folding import CODE, COMMENT, REGION, folds, outermost
from lispread_server.features.pieces import Pieces


def folded(text):
    return folds(View(lispread.parse(text)), Pieces())


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("#| a\n#| b\n|#|#", [("#| a\n#| b\n|#|#", COMMENT), ("#| b\n|#", COMMENT)]),
        ("; a\n; b\n\n; c\n(f) ; d\n; e", [("; a\n; b", COMMENT)]),
        ('#;"a\nb"', [('#;"a\nb"', COMMENT), ('"a\nb"', CODE)]),
        ("(f [a]\n #<<E\nb\nE\n)", [("(f [a]\n #<<E\nb\nE\n)", CODE), ("#<<E\nb\nE", CODE)]),
        ("; region A\nx\n; endregion\n; region", [("; region A\nx\n; endregion", REGION)]),
        (
            "#lang scribble/base\n@section{A}\na\n\n@section{B}\nb\n",
            [("@section{A}\na", REGION), ("@section{B}\nb", REGION)],
        ),
        ("(f\n a\n\n(g\n b)", [("(f\n a", CODE), ("(g\n b)", CODE)]),
    ],
)
def test_folds(text, expected):
    assert [(text[start:end], kind) for start, end, kind in folded(text)] == expected


def test_a_limit_drops_the_innermost():
    assert [start for start, _, _ in outermost(folded("((\n))\n(\n)"), 2)] == [0, 6]


def test_nested_comments_on_one_line_fold_only_where_they_span_lines():
    text = "#|" + "#| a |# " * 3000 + "#|\n|#|#"
    assert len(folded(text)) == 2
