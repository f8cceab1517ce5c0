"""What the real readers made of generated texts, for machines without them."""

import json
from pathlib import Path

import pytest

from support.agreement import QUESTIONS, differences


@pytest.mark.parametrize(("family", "how"), QUESTIONS)
def test_lispread_agrees(family, how):
    lines = Path(__file__).with_name(f"{family}.{how}.jsonl").read_text().splitlines()
    texts, recorded = zip(*map(json.loads, lines), strict=True)
    assert len({answer["verdict"] for answer in recorded}) > 1
    assert differences(texts, how, recorded) == {}
