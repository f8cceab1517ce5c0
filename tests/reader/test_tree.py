"""The public tree."""

import pytest

import lispread
from lispread.syntax.rules import RULES
from support.trees import found


def test_nodes():
    tree = lispread.parse("(f '[1]) ; c")
    number = tree.node_at(5)
    assert (number.kind, number.start, number.end, number.text) == ("number", 5, 6, "1")
    assert [child.kind for child in number.parent.children] == ["open", "number", "close"]
    assert (number.parent.parent.kind, number.parent.parent.text) == ("quote", "'[1]")
    assert [node.text for node in tree.root.walk() if node.is_datum][:3] == [
        "(f '[1])",
        "f",
        "'[1]",
    ]
    assert tree.root.parent is None
    assert tree.node_at(len(tree.text)) == tree.root


def test_every_public_name_exists():
    assert all(getattr(lispread, name).__name__ == name for name in lispread.__all__)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: lispread.parse(b"a"), TypeError, "must be a str"),
        (lambda: lispread.parse("a", "clojure"), ValueError, "expected one of racket"),
        (lambda: lispread.parse("a").edit(1, 0, ""), ValueError, "not a range"),
        (lambda: lispread.parse("a").node_at(-1), ValueError, "not an offset"),
        (lambda: lispread.Options(read_base=1), ValueError, "2 to 36"),
        (lambda: lispread.Options(cdot=1), ValueError, "true or false"),
    ],
)
def test_misuse_gets_a_clear_error(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize("code", [r.code for r in RULES.values() if r.example and not r.is_lint])
def test_each_rules_example_gets_its_code(code):
    rule = RULES[code]
    tree = lispread.parse(rule.example, rule.dialect)
    (first, *_) = tree.diagnostics + tree.hints
    assert (first.code, first.severity, bool(first.condition)) == (code, *rule[1:3])


@pytest.mark.parametrize("opener", ["(", "'"])
def test_the_limit_of_depth(opener):
    def nested(depth):
        return opener * depth + "a" + ")" * depth * (opener == "(")

    assert found(nested(10_000)) == []
    (refusal,) = lispread.parse(nested(10_001)).diagnostics
    assert (refusal.code, "10,000" in refusal.message) == ("limit-exceeded", True)


def test_the_limit_of_size():
    (refusal,) = lispread.parse(" " * (64 * 1024 * 1024 + 1)).diagnostics
    assert (refusal.code, "64 MB" in refusal.message) == ("limit-exceeded", True)
