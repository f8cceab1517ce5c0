"""One error at the slip, with the edit that undoes it."""

import re

import pytest

import lispread
from support.trees import found, mended

# Each `«right‖typed»` is a slip that could be made in this text.
RACKET = """#lang racket/base
(define (average numbers)
  (let («[‖»total (apply + numbers)«]‖)»
        [count (length numbers)]«)‖»
    (if (zero? count«)‖»
        (error "no numbers«"‖» 'average)
        (/ total count))))

(define (describe n«)‖))»
  (define size (abs n))
  «(‖((»cond
    [(> size 9) «"‖»large"«]‖»
    [else "small"])«)‖»

«(‖»define (main)
  (displayln (describe (average '(1 2 3))))«)‖))»

(main)
"""
LISP = """(defun average (numbers«)‖»
  "The mean of NUMBERS.«"‖»
  (let ((total (reduce #'+ numbers)«)‖))»
        (count (length numbers)))
    «(‖»when (plusp count)
      (/ total count)))«)‖»

(defun main ()
  (format t "~a~%" (average '(1 2 3))))
"""
SLIP = re.compile("«(.*?)‖(.*?)»")


def with_slips(marked, *chosen):
    numbers = iter(range(100))
    return SLIP.sub(lambda match: match[1 + (next(numbers) in chosen)], marked)


@pytest.mark.parametrize(
    "style", [str, lambda text: text.replace("\n", "\r\n")], ids=["LF", "CRLF"]
)
@pytest.mark.parametrize(
    ("dialect", "number"),
    [*(("racket", n) for n in range(12)), *(("common-lisp", n) for n in range(5))],
)
def test_one_slip_is_one_error_and_its_fix_restores_the_text(dialect, number, style):
    marked = style(RACKET if dialect == "racket" else LISP)
    text = with_slips(marked, number)
    assert len(found(text, dialect)) == 1
    assert mended(text, dialect) == with_slips(marked)


@pytest.mark.parametrize("numbers", [(3, 9), (1, 5, 11), (4, 8), (2, 6)])
def test_slips_in_different_forms_give_one_error_each(numbers):
    text = with_slips(RACKET, *numbers)
    assert len(found(text)) == len(numbers)
    assert mended(text) == with_slips(RACKET)


FORMS = """(in-package "SHOP«"‖»)

;;; Prices are kept in cents, as plain integers.
(defun total (items)
  «(‖((»reduce #'+ items))

(defun tax (price)
  (* price rate)«)‖))»

(defun show (price)
  (princ price)«)‖»

(defun main ()
  (show (tax (total *items*)))
  (format t "Done.~%«"‖»))
"""


@pytest.mark.parametrize("numbers", [(0, 1), (0, 2), (0, 3), (1, 3), (1, 4), (2, 4), (3, 4)])
def test_one_fix_does_not_cancel_a_slip_in_another_form(numbers):
    text = with_slips(FORMS, *numbers)
    assert len(found(text, "common-lisp")) == 2
    assert mended(text, "common-lisp") == with_slips(FORMS)


def test_a_wrong_closer_is_not_paired_with_a_stray_one_in_a_later_form():
    marked = "(define a (f 1)«)‖]»\n(define (g x)\n  (h x)«)‖))»\n"
    assert mended(with_slips(marked, 0, 1)) == with_slips(marked)


@pytest.mark.parametrize(
    ("text", "added"),
    [("(f #<<E\nx\nE", "\n)"), ("(f #<<E\nx\nE\n", ")"), ("#hash((a . #<<\n", "\n))")],
)
def test_a_closer_after_a_here_string_gets_its_own_line(text, added):
    assert mended(text) == text + added
    assert found(text + added) == []


def test_a_slip_in_a_pair_is_marked_up_to_where_the_reader_stops():
    assert found("#hash([[1 . b])") == [("extra-opener", "[1 . b])")]


def test_an_early_closer_is_blamed_rather_than_the_last():
    text = "(define (f x))\n  (define y 1)\n  y)"
    (error,) = lispread.parse(text).diagnostics
    assert (error.start, error.condition) == (13, "exn:fail:read")
    assert [each.message for each in error.related] == ["line 2 is indented as if the list went on"]


def test_the_message_relates_the_opener_and_the_evidence():
    (error,) = lispread.parse(with_slips(RACKET, 3)).diagnostics
    assert error.message == "`)` is missing here, to close the `(zero?` of line 5"
    assert error.condition == "exn:fail:read:eof"
    assert [each.message for each in error.related] == [
        "opened here",
        "line 6 is indented as if the list had ended",
    ]


def test_half_typed_code_leaves_the_forms_below_intact():
    tree = lispread.parse("(define (f x)\n  (let ([y (g\n\n(define (h) 1)\n(h)\n")
    assert [node.text for node in tree.root.children if node.is_datum][1:] == [
        "(define (h) 1)",
        "(h)",
    ]
    assert [node.text for node in tree.root.walk() if node.kind == "missing"] == [""] * 5
    assert len(tree.diagnostics) == 1


@pytest.mark.parametrize("indent", ["", "\t"])
def test_code_without_usual_indentation_gets_a_sound_fix(indent):
    text = re.sub("(?m)^ +", indent, with_slips(RACKET, 9))
    assert len(found(text)) == 1
    assert found(mended(text)) == []


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        ("#| note\n\n(f)\n", "#| note |#\n\n(f)\n"),
        ("(f |a)\n(g)\n", "(f |a|)\n(g)\n"),
        ("(f #<<END\ntext\n END\n)\n", "(f #<<END\ntext\nEND\n)\n"),
    ],
)
def test_other_delimiters(text, fixed):
    assert mended(text) == fixed


def test_no_fix_is_offered_that_leaves_its_comment_open():
    (error, *_) = lispread.parse("#| one #| two\n").diagnostics
    assert (error.code, error.fixes) == ("unclosed-comment", ())


@pytest.mark.parametrize(
    ("first", "header", "codes"),
    [
        ("(define (one x)\n  (show x)", "(two x)", ["unclosed-list", "unclosed-string"]),
        ("(define (one x\n  (show x))", "(two x", ["unclosed-list", "unclosed-string"]),
    ],
    ids=["does not hide a missing closer", "gives no error for closers that it hid"],
)
def test_the_end_of_a_string_and_a_slip_in_an_earlier_form(first, header, codes):
    text = f'{first}\n\n(define {header}\n  (f (g x) c"))\n'
    assert [code for code, _ in found(text, "scheme")] == codes


def test_a_docstring_ends_with_its_last_sentence():
    text = '(defgeneric f (x)\n  (:documentation "Gives the\nanswer.{}))\n\n(g "s")\n'
    assert mended(text.format(""), "common-lisp") == text.format('"')


@pytest.mark.parametrize("unit", [")", "(a]\n", "(a\n"])
def test_the_search_gives_up_on_a_flood_and_still_reports_it(unit):
    tree = lispread.parse(unit * 5000)
    assert len(tree.diagnostics) > 100
    assert len(tree.internals.recovery.repairs) <= 110
