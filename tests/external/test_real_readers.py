"""lispread beside Racket, SBCL, Guile and Chez, on generated texts."""

import pytest

import lispread
from support.agreement import QUESTIONS, answers, differences
from support.real_readers import SCHEMES
from support.texts import generated

pytestmark = pytest.mark.external

OPTIONS = [
    *((name, False) for name in ("case_sensitive", "decimal_as_inexact")),
    *((f"accept_{name}", False) for name in "box bar_quote graph dot infix_dot quasiquote".split()),
    *((name, way) for name in ("square_brackets", "curly_braces") for way in ("tagged", "refused")),
    ("cdot", True),
    ("syntax_accept_graph", True),
]


@pytest.mark.parametrize(("family", "how"), QUESTIONS)
def test_verdicts_conditions_and_values_agree(family, how):
    texts = generated(family, seed=1, count=6000)
    found = differences(texts, how, answers(texts, how))
    assert len(found) <= len(texts) * (0.002 if family == "scheme" else 0.0005), found


@pytest.mark.parametrize("implementation", SCHEMES)
def test_with_no_setting_what_one_scheme_accepts_is_no_error(implementation):
    texts = generated("scheme", seed=3, count=6000)
    pairs = zip(texts, answers(texts, implementation), strict=True)
    accepted = [text for text, answer in pairs if answer["verdict"] == "ok"]
    found = [lispread.parse(text, "scheme").diagnostics for text in accepted]
    false = [errors for errors in found if any(each.severity == "error" for each in errors)]
    assert len(false) <= 0.01 * len(accepted) > 5, false


@pytest.mark.parametrize("option", OPTIONS, ids=str)
def test_each_option_does_what_its_parameter_does(option):
    how = "code" if option[0] == "syntax_accept_graph" else "data"
    texts = generated("racket", seed=2, count=2000)
    given = answers(texts, how, [option])
    assert given != answers(texts, how)
    found = differences(texts, how, given, [option])
    assert len(found) <= len(texts) * 0.001, found


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("accept_reader", "#reader racket/base a"),
        ("accept_lang", "#lang racket/base"),
        ("accept_compiled", "#~a"),
    ],
)
def test_syntax_that_loads_code_can_be_refused(name, text):
    options = [("accept_reader", True), (name, False)]
    (answer,) = answers([text], "data", options)
    assert answer["verdict"] == "exn:fail:read"
    assert differences([text], "data", [answer], options) == {}
