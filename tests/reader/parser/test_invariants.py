"""Parsing is total and lossless, and an edited tree equals a fresh one."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lispread
from support.strategies import SYNTAXES, edits, rough_texts
from support.trees import assert_sound, shape

every_syntax = pytest.mark.parametrize("syntax", SYNTAXES)


@every_syntax
@given(data=st.data())
def test_any_text_gives_a_lossless_tree(syntax, data):
    text = data.draw(st.one_of(rough_texts(syntax), rough_texts(syntax), st.text(max_size=30)))
    assert_sound(lispread.parse(text, SYNTAXES[syntax][0]))


@every_syntax
@given(data=st.data())
def test_an_edited_tree_equals_a_fresh_one(syntax, data):
    dialect = SYNTAXES[syntax][0]
    tree = lispread.parse(data.draw(rough_texts(syntax)), dialect)
    for _ in range(3):
        before, old = shape(tree), tree
        tree = tree.edit(*data.draw(edits(syntax, len(tree.text))))
        fresh = lispread.parse(tree.text, dialect)
        assert shape(tree) == shape(fresh)
        assert tree.diagnostics == fresh.diagnostics
        assert shape(old) == before
