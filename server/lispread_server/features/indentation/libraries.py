"""The macros with a body in the most used libraries.

They are data, so that indentation does not depend on what a machine has installed.
"""

from __future__ import annotations

from typing import NamedTuple

from lispread_server.layout import LispRule

# A library's packages, and its macros by how many arguments precede their bodies.
_LIBRARIES = {
    "alexandria alexandria-1 alexandria-2": {
        1: """when-let when-let* if-let switch eswitch cswitch once-only with-gensyms
            with-unique-names destructuring-case destructuring-ecase destructuring-ccase
            ignore-some-conditions nth-value-or doplist""",
        2: "named-lambda unwind-protect-case multiple-value-prog2",
    },
    "cl-ppcre ppcre": {2: "register-groups-bind"},
    "trivia trivia.level2 optima": {
        0: "lambda-match lambda-ematch lambda-cmatch",
        1: """match ematch cmatch match* ematch* cmatch* multiple-value-match
            multiple-value-ematch let-match let-match*""",
        2: "when-match unless-match let-match1",
    },
    "fiveam 5am it.bese.fiveam": {0: "finishes", 1: "test signals for-all", 2: "with-fixture"},
    "rove": {1: "deftest testing"},
    "prove": {1: "subtest deftest"},
    "parachute org.shirakumo.parachute": {1: "define-test group"},
    "iterate iter": {0: "iter iterate"},
    "anaphora": {1: "awhen acase aecase atypecase aprog1 alet swhen sunless"},
    "serapeum": {0: "collecting summing", 1: "lret mvlet mvlet* fbind and-let* string-case"},
    "metabang-bind bind metabang.bind": {1: "bind"},
    "let-plus": {1: "let+"},
    "uiop uiop/utility": {1: "if-let while-collecting"},
    "esrap": {2: "defrule"},
    "lparallel": {0: "future", 1: "plet task-handler-bind pdotimes"},
    "sb-sys sb-ext sb-thread": {0: "without-interrupts without-gcing without-package-locks"},
    "coalton": {0: "coalton-toplevel coalton"},
}


# Gerbil's and Gauche's, in the style of Emacs's `scheme-mode`.
SCHEME_RULES = {
    **dict.fromkeys(["def", "def*"], "define"),
    **dict.fromkeys(["let1", "rlet1", "if-let1", "and-let1"], "2"),
}


class LibraryMacro(NamedTuple):
    packages: frozenset[str]
    rule: LispRule


def _by_name() -> dict[str, list[LibraryMacro]]:
    found: dict[str, list[LibraryMacro]] = {}
    for packages, macros in _LIBRARIES.items():
        for count, names in macros.items():
            macro = LibraryMacro(frozenset(packages.split()), LispRule(f"{'4 ' * count}body"))
            for name in names.split():
                found.setdefault(name, []).append(macro)
    return found


LIBRARY_MACROS = _by_name()
