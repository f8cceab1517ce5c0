"""Every feature copes with any text, and kept results equal fresh ones."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lispread
from lispread.syntax.lines import LineIndex
from lispread_server.analysis.view import View
from lispread_server.features.folding import folds
from lispread_server.features.pieces import Pieces
from lispread_server.features.tokens import all_tokens, tokens_in
from lispread_server.lsp.encoding import TokenEncoder, token_edits
from lispread_server.lsp.positions import Positions
from support.exercise import exercise
from support.strategies import PROGRAM_SYNTAXES, SYNTAXES, edits, programs, rough_texts


@pytest.mark.parametrize("syntax", SYNTAXES)
@given(data=st.data())
def test_results_are_well_formed(syntax, data):
    text = data.draw(rough_texts(syntax))[:150]
    exercise(lispread.parse(text, SYNTAXES[syntax][0]), [data.draw(st.integers(0, len(text)))])


@pytest.mark.parametrize("syntax", PROGRAM_SYNTAXES)
@given(data=st.data(), encoding=st.sampled_from(["utf-8", "utf-16", "utf-32"]), whole=st.booleans())
def test_token_deltas_rebuild_the_full_tokens(syntax, data, encoding, whole):
    dialect, header, _ = SYNTAXES[syntax]
    body = data.draw(programs(syntax)).removeprefix(header)
    tree = lispread.parse(header + f'(f "😀" {body}\n 1)\n' * 3, dialect)
    kept, encoder, kept_folds, held = Pieces(), TokenEncoder(whole), Pieces(), []
    for _ in range(4):
        view, positions = View(tree), Positions(LineIndex(tree.text), encoding)
        for edit in token_edits(held, encoder.encode(all_tokens(view, kept), positions))[::-1]:
            held[edit["start"] : edit["start"] + edit["deleteCount"]] = edit["data"]
        assert held == TokenEncoder(whole).encode(all_tokens(view, Pieces()), positions)
        low, high = sorted(data.draw(st.integers(0, len(tree.text))) for _ in range(2))
        anew, scrolled = (tokens_in(view, low, high, each) for each in (None, kept))
        assert encoder.encode(scrolled, positions) == encoder.encode(anew, positions)
        assert folds(view, kept_folds) == folds(view, Pieces())
        tree = tree.edit(*data.draw(edits(syntax, len(tree.text))))


@pytest.mark.parametrize("at", [0, 495, 500, 1500, 2995])
def test_a_delta_in_a_long_text_is_only_the_token_that_changed(at):
    old = list(range(3000))
    new = [*old[:at], -1, *old[at + 1 :]]
    assert token_edits(old, new) == [{"start": at, "deleteCount": 5, "data": new[at : at + 5]}]
