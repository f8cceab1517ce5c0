"""Recovery's work on a short text is bounded, however broken the text is."""

import pytest

import lispread
from lispread.parser.recovery.costs.scorer import Scorer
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
