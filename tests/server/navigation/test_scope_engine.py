"""How the scope engine's work grows."""

import sys

import pytest

import lispread
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.analysis import of_all
from lispread_server.analysis.view import View


def view_of(text, dialect="racket"):
    return View(lispread.parse(text, dialect=dialect))


def binders(analysis, key):
    """For each use of `key`, in order, where it is bound."""
    uses = sorted((each.start, each) for each in analysis.occurrences if each.key == key)
    return [each.binding and each.binding.start for _, each in uses]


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
