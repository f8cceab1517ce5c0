import pytest

from lispread_server.features.brackets import matching
from support.trees import at_cursor


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("¦(a [b])", "«(»a [b]«)»"),
        ("(a [b]¦ c)", "(a «[»b«]» c)"),
        ("#ha¦sh((a . 1))", "«#hash(»(a . 1)«)»"),
        (r'¦(#\) ")" |)| #|)|#)', r'«(»#\) ")" |)| #|)|#«)»'),
        ('#rx"a\\"b¦"', '«#rx"»a\\"b«"»'),
        ("#| a ¦#| b |# c |#", "#| a «#|» b «|#» c |#"),
        ("#| a #| b |# c |#¦", "«#|» a #| b |# c «|#»"),
        ("#lang at-exp racket\n@f¦|<{}}>|", "#lang at-exp racket\n@f«|<{»}«}>|»"),
        ("(f (g 1)\n\n¦(h)", "(f (g 1)\n\n«(»h«)»"),
        ("¦(define (f)\n  (g 1\n  (h))", "«(»define (f)\n  (g 1\n  (h)«)»"),
        ("¦(f", "«(»f"),
        ("(a b¦c d)", "(a bc d)"),
    ],
)
def test_both_ends_are_marked(marked, expected):
    view, offset = at_cursor(marked)
    text = view.text
    for start, end in sorted(matching(view, offset), reverse=True):
        text = f"{text[:start]}«{text[start:end]}»{text[end:]}"
    assert text == expected
