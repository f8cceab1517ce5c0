"""A fix is sure only if it is local and its result is plausible."""

import pytest

import lispread

LISP = "common-lisp"
SLIP = "(define (area r)\n  (* pi r r)))\n"


def sureness(text, dialect="scheme"):
    return [each.fixes[0].sure for each in lispread.parse(text, dialect).diagnostics if each.fixes]


@pytest.mark.parametrize(
    "text",
    [
        SLIP,
        "(define (area r)\n  (* pi r r)",
        "(define size\n  5\n",
        f"package: shapes\n\n{SLIP}",
        f"{SLIP}\narea\n",
        "define (twice n)\n  (* 2 n))\n\n(define x 1)\n",
        "(define (f)\n  (flush\n  (g 1))\n\n(define (h)\n  (flush)\n  (g 2))\n",
    ],
    ids=["extra", "missing", "after an atom", "header", "lone name", "opener", "known thunk"],
)
def test_a_plain_slip_is_sure(text):
    assert sureness(text) == [True]


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        (
            LISP,
            "CL-USER> (defun sq (x)\n           (* x x))\nSQ\nCL-USER> (sq nil)\n"
            "  0) [ABORT] Return to top level.\n  1) [RETRY] Try again.\n",
        ),
        ("racket", "> (define (sq x)\n    (* x x)))\n> (sq 2)\n4\n"),
        (
            "scheme",
            "a) It is linear.\n\n(define (twice f)\n  (lambda (x) (f (f x))))\n\nIt works :)\n",
        ),
        ("scheme", "(define (twice f)\n  (lambda (x) (f (f x))))\n\nIt works :)\n"),
        ("scheme", f"Here is my answer.\n\n{SLIP}"),
        ("scheme", "(define (f x)\n  (g x))\n\n(Note: this is linear, since each step halves n.\n"),
        ("scheme", "(define (f x)\n  (g x))\n\n(see the notes above for\nwhy this works\n"),
        ("scheme", "(define (f x)\n  (g x))\n\nLinear)\n"),
    ],
)
def test_nothing_is_sure_in_a_transcript_or_in_prose(dialect, text):
    assert set(sureness(text, dialect)) == {False}


WALK = '(define (walk tree)\n  (display "a step")\n  (+ (walk (car tree))\n     (walk (cdr tree))))'


@pytest.mark.parametrize("end", range(1, len(WALK) - 1))
def test_nothing_is_sure_at_a_truncated_end(end):
    kept = WALK[:end]
    may_be_whole = kept.rstrip().endswith(")") and kept.count("(") - kept.count(")") == 1
    assert may_be_whole or not any(sureness(kept))


def test_a_truncated_end_leaves_other_forms_sure():
    assert sureness(f"{SLIP}\n(define (f x)\n  (g (cd") == [True, False]


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("scheme", "(define (f x)\n\n(define (g) 1)\n"),
        ("scheme", "(define (f x)\n  (if x\n      1\n      2\n      3)))\n"),
        (LISP, "(defun f (x)\n  (let ((a 1 2))\n    a)))\n"),
        ("scheme", "(define (f x)\n  (flush\n  (g 1))\n"),
    ],
    ids=["no body", "too many parts", "bad binding", "emptied"],
)
def test_an_implausible_result_is_not_sure(dialect, text):
    assert sureness(text, dialect) == [False]


def test_a_malformed_form_leaves_other_forms_sure():
    assert sureness(f"{SLIP}\n(define (f x)\n\n(define (g) 1)\n") == [True, False]


def test_a_closer_that_is_moved_to_suit_the_layout_is_not_sure():
    text = "(define (f x)\n  (let ((a (g x)\n        (b 2))\n    (show a)\n    (+ a b)))))\n"
    assert sureness(text) == [False]


def test_several_missing_closers_need_a_longer_lead():
    text = (
        "(define (pick a b c)\n  (cond\n   ((and (> a c) (> b c) (+ a b))\n"
        "    (and (> b a) (> c a) (+ b c))\n    (and (> a b) (> c b) (+ a c)))\n\n(pick 1 2 3)\n"
    )
    assert sureness(text) == [False]


def test_repairs_that_cancel_each_other_are_not_sure():
    first, second = "(define (one x\n  (show x))\n", "(define (two x)\n  (show x))))\n"
    assert sureness(first) == sureness(second) == [True]
    assert sureness(f"{first}\n{second}") == [False, False]


def test_a_verdict_stays_with_its_form_when_earlier_repairs_have_shifted_it():
    text = "(define (area r)\n  (* pi r r)\n\n" * 8 + "(define (f x)\n\n(define g 1)\n"
    assert sureness(text) == [True] * 8 + [False]


def test_a_rival_that_needs_a_rare_slip_counts_for_little():
    text = '(define (two x)\n  (let ((y (g x))\n    (show "b" y)\n    (h y)))\n'
    assert sureness(text) == [True]


def test_an_unsure_repair_spoils_the_others_of_its_form():
    def module(second):
        return f"(module m racket\n\n(define (a r)\n  (* pi r r)\n\n{second}\n\n(define z 1)\n)\n"

    assert sureness(module("(define (b r)\n  (* pi r r)"), "racket") == [True, True]
    assert sureness(module("(define b (f (g a (h b) c))"), "racket") == [False, False]


def test_a_quote_that_leaves_words_touching_strings_is_not_sure():
    assert sureness('(show (tr "a"b"c"d" e))\n') == [False]


@pytest.mark.parametrize(
    "form",
    [
        "(defun head (xs)\n  (unless (null xs]\n    (first xs)))\n",
        "(defun head (xs)\n  (show [a b] xs)))\n",
        "(defun head (xs)\n  (show xs\n        ?)))\n",
        "(defun head (xs)\n  (show a/(b) 1)\n  (first xs)))\n",
    ],
    ids=["square", "beside squares", "after a mark", "in a word"],
)
def test_a_bracket_that_a_readtable_may_own_is_not_sure(form):
    assert sureness(f"(in-package kit)\n\n{form}", LISP) == [True]
    assert sureness(f"(in-readtable kit)\n\n{form}", LISP) == [False]


def test_a_plain_form_under_a_readtable_is_sure():
    text = '(in-readtable kit)\n\n(defun head (xs)\n  (show #\'first "[" #\\])))\n\n(f [a])\n'
    assert sureness(text, LISP) == [True]


def test_a_square_closer_with_an_opener_is_not_taken_for_a_round_one():
    meant = "(defun users (db)\n  (select db :where [= id 1]))\n"
    (error,) = lispread.parse(meant.replace("]))", "])"), LISP).diagnostics
    assert all(edit.start == edit.end for fix in error.fixes for edit in fix.edits[:1] if edit.text)


@pytest.mark.parametrize("start", ["#2(a b c", "#s(1 2"])
def test_a_repair_that_brings_a_new_error_is_not_sure(start):
    assert sureness("(define v #(a b c\n\n(f)\n", "racket") == [True]
    assert sureness(f"(define v {start}\n\n(f)\n", "racket") == [False]


def test_a_repair_is_judged_where_earlier_ones_have_moved_it():
    text = "(define (area r)\n  (* pi r r)\n\n" * 2 + "(define (f x)\n  (flush\n  (g 1))\n"
    assert sureness(text) == [True, True, False]


def test_an_opener_before_a_last_word_is_no_close_rival():
    assert sureness("(define (f x)\n  (g (h x)\n     done))\n  (h x))\n") == [True]
