"""Every feature on one tree, with the checks that hold for any text."""

from itertools import pairwise

from lispread.syntax.diagnostics import apply_edits
from lispread_server.analysis.view import View
from lispread_server.features import brackets, folding, labels, outline, selection
from lispread_server.features.hover import hover
from lispread_server.features.indentation import formatting
from lispread_server.features.pieces import Pieces
from lispread_server.features.structure import commands
from lispread_server.features.tokens import all_tokens
from lispread_server.layout import Layout


def token_list(runs):
    return [
        (base + piece.numbers[at], base + piece.numbers[at + 1], piece.numbers[at + 2])
        for base, piece in runs
        for at in range(0, len(piece.numbers), 3)
    ]


def _assert_only_spaces_change(text, edits):
    assert all(first.end <= second.start for first, second in pairwise(edits))
    assert not any((text[edit.start : edit.end] + edit.text).strip(" \t") for edit in edits)


def exercise(tree, offsets):
    view, size = View(tree), len(tree.text)
    tokens = token_list(all_tokens(view, Pieces()))
    assert all(0 <= start < end <= size for start, end, _ in tokens)
    assert all(first[1] <= second[0] for first, second in pairwise(tokens))
    assert all(0 <= start < end <= size for start, end, _ in folding.folds(view, Pieces()))
    for each, _ in outline.nest(outline.definitions(view)):
        assert each.start <= each.name_start <= each.name_end <= each.end
    _assert_only_spaces_change(tree.text, formatting.reindent(view, Layout()))
    for offset in offsets:
        assert all(0 <= start < end <= size for start, end in brackets.matching(view, offset))
        spans = selection.growing_spans(view, offset)
        assert all(outer[0] <= inner[0] <= inner[1] <= outer[1] for inner, outer in pairwise(spans))
        hover(view, offset)
        labels.labelled(view, offset)
        _assert_only_spaces_change(tree.text, formatting.indent_new_line(view, Layout(), offset))
        for command in commands.COMMANDS:
            edits, cursor = commands.perform(view, command, offset, Layout()) or ([], 0)
            assert 0 <= cursor <= len(apply_edits(tree.text, edits))
