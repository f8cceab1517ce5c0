import re

from hypothesis import given
from hypothesis import strategies as st

from lispread.syntax.lines import LineIndex, line_end, line_start

PIECES = ["a", "\n", "\r", "\r\n", "\f", "\u2028", "b" * 450]
texts = st.lists(st.sampled_from(PIECES), max_size=8).map("".join)


def starts_of(text):
    return [0, *(match.end() for match in re.finditer(r"\r\n?|\n", text))]


@given(texts, st.data())
def test_an_edited_index_knows_every_line(text, data):
    lines = LineIndex(text)
    for _ in range(4):
        start, end = sorted(data.draw(st.integers(0, len(text))) for _ in range(2))
        text = text[:start] + data.draw(texts) + text[end:]
        lines = lines.edited(start, end, text)
        starts = starts_of(text)
        assert [lines.start(line) for line in range(len(starts))] == starts
        assert lines.line_of(len(text)) == len(starts) - 1


def test_a_search_from_any_earlier_line_finds_the_same_line():
    lines = LineIndex("a\n" * 40)
    for offset in range(81):
        assert {lines.line_from(line, offset) for line in range(offset // 2 + 1)} == {offset // 2}


@given(texts, st.data())
def test_the_ends_of_a_line(text, data):
    at = data.draw(st.integers(0, len(text)))
    assert line_start(text, at) == at - len(re.split("[\r\n]", text[:at])[-1])
    assert line_end(text, at) == at + len(re.split("[\r\n]", text[at:])[0])
