"""Recovery's work on a short text is bounded, however broken the text is."""

import pytest

import lispread
from lispread.parser.recovery.candidates.brackets import BracketSearch
from lispread.parser.recovery.costs.scorer import Scorer
from lispread.parser.recovery.faults import errors_met
from lispread.syntax import green
from lispread.tooling import IS_COMPILED

SIZE = 700
MOST_READS = 30 * SIZE


@pytest.mark.skipif(IS_COMPILED, reason="a compiled method cannot be replaced")
@pytest.mark.parametrize(
    "unit",
    [
        "#hash( . ,@",
        "(let ([a 1])\n  ",
        "(x ",
        "(\n.a#1=(\nE\n#hasheq",
        "#fx(#f(#0= #,",
        "'[\n",
        "(a]\n)) ",
    ],
)
def test_a_pile_of_slips_is_reported_after_little_work(unit, monkeypatch):
    reads = []
    read = Scorer.read
    monkeypatch.setattr(Scorer, "read", lambda *both: reads.append(read(*both)))
    assert lispread.parse((unit * SIZE)[:SIZE]).diagnostics
    assert 0 < len(reads) < MOST_READS


def test_a_search_that_runs_out_of_work_reads_on_and_is_not_sure():
    internals = lispread.parse("(define (f x)\n  (g x)\n\n" * 6).internals
    faults = errors_met(internals.strict.root, green.BROKEN)
    whole = BracketSearch(internals.strict, faults, internals.vocabulary.shapes, False)
    allowed = whole.site.work + (whole.work - whole.site.work) // 10
    cut = BracketSearch(internals.strict, faults, internals.vocabulary.shapes, False, allowed)
    assert {repair.lead for repair in cut.repairs()} == {0.0}
    assert cut.work < whole.work
    assert cut.best.scorer.line == whole.best.scorer.line
