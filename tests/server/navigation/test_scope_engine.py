"""The scope engine's hook for a project's macros, and how its work grows."""

import sys

import pytest

import lispread
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.analysis import Analysis, of_all
from lispread_server.analysis.scopes.learned import Learned, Part
from lispread_server.analysis.view import View

EACH = Learned((Part("list", parts=(Part("binds"), Part("expr"))), Part("inner", repeats=True)), "")
ROUTE = Learned(
    (Part("defines", "function"), Part("datum", optional=True), Part("form")), "function"
)


def view_of(text, dialect="racket"):
    return View(lispread.parse(text, dialect=dialect))


def binders(analysis, key):
    """For each use of `key`, in order, where it is bound."""
    uses = sorted((each.start, each) for each in analysis.occurrences if each.key == key)
    return [each.binding and each.binding.start for _, each in uses]


def test_a_learned_macro_binds_its_names_in_its_inner_parts_only():
    text = "(define x 1) (each (x x) x x)"
    found = Analysis(view_of(text), [(0, len(text))], lambda key, *_: {"each": EACH}.get(key))
    assert binders(found, "x") == [8, 20, 8, 20, 20]
    assert found.at(14).flags == records.HEAD | records.LEARNED


def test_a_learned_macro_defines_for_certain():
    text = "(define-route home (define port 1))"
    found = Analysis(view_of(text), [], lambda *_: ROUTE)
    assert [(each.key, each.is_guess) for each in found.root.bindings()] == [
        ("home", False),
        ("port", False),
    ]
    assert [name.key for name in found.defining[0].names] == ["home"]
    assert list(found.root.other_heads) == ["define-route"]


def test_a_macro_is_asked_about_after_the_described_forms_and_only_where_it_matters():
    text = "(early) (define (f near) (near) (far)) (define (g) (unwanted)) (begin (require m))"
    asked = []

    def learned(key, form, analysis):
        asked.append((key, len(analysis.declarations)))

    Analysis(view_of(text), [(8, 37)], learned)
    assert asked == [("early", 1), ("far", 1)]


def lines_run(text, dialect):
    view, count = view_of(text, dialect), 0

    def trace(frame, event, argument):
        nonlocal count
        count += 1
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        of_all(view)
    finally:
        sys.settrace(before)
    return count


def nested(count):
    return "".join(f"(let ((v{n} (f v0))) " for n in range(count)) + "v1" + ")" * count


def sequential(count):
    bindings = " ".join(f"(v{n} (f v{n // 2}))" for n in range(count))
    return f"(let* ({bindings}) (list {' '.join(f'v{n}' for n in range(count))}))"


@pytest.mark.skipif(not records.__file__.endswith(".py"), reason="compiled code is not traced")
@pytest.mark.parametrize("dialect", ["racket", "common-lisp"])
@pytest.mark.parametrize("make", [nested, sequential])
def test_work_grows_in_step_with_a_form(make, dialect):
    lines_run(make(2), dialect)
    assert lines_run(make(1000), dialect) < 12 * lines_run(make(100), dialect)


def test_a_name_deep_in_a_form_finds_its_nearest_binder():
    text = "".join(f"(let ((v{n % 70} (lambda (v5) 0))) " for n in range(200)) + "v5" + ")" * 200
    assert binders(of_all(view_of(text)), "v5")[-1] == text.rindex("((v5 ") + 2
