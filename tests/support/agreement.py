"""Comparing lispread with a real reader's answers."""

import lispread
from support.real_readers import SCHEMES, ask_racket, ask_sbcl, ask_scheme

# A family of generated texts, and how the real reader is to read them.
QUESTIONS = [
    ("racket", "code"),
    ("racket", "data"),
    ("numbers", "data"),
    ("regexps", "data"),
    ("strings", "data"),
    ("at-exp", "at-exp"),
    ("scribble", "scribble"),
    ("common-lisp", "lisp"),
    ("scheme", "guile"),
    ("scheme", "chez"),
]
HEADERS = {"at-exp": "#lang at-exp racket/base\n", "scribble": "#lang scribble/base"}


def racket_difference(text, how, answer, options=()):
    """How lispread differs from Racket's answer, or None."""
    settings = lispread.Options(**dict(options))
    dialect = "racket-data" if how == "data" else "racket"
    text = HEADERS[how] + text if how in HEADERS else text
    found = [d for d in lispread.parse(text, dialect, settings).diagnostics if d.condition]
    verdict = answer["verdict"]
    if verdict != "ok":
        if not found:
            return f"missed: {answer.get('message')}"
        known = verdict in ("other", "timeout") or verdict in [d.condition for d in found]
        return None if known else f"no {verdict}: {answer.get('message')}"
    if found:
        return f"false {found[0].code}"
    if how == "code" or "written" not in answer:
        return None
    ours = [lispread.write(value) for value in lispread.read(text, dialect, settings)]
    # The order of a hash table's entries is not specified.
    arrange = sorted if "#hash" in text else list
    same = list(map(arrange, ours)) == list(map(arrange, answer["written"]))
    return None if same else f"wrote {ours}, not {answer['written']}"


def verdict_difference(text, answer, dialect, options=None):
    found = [d for d in lispread.parse(text, dialect, options).diagnostics if d.condition]
    if answer["verdict"] == "ok":
        return f"false {found[0].code}" if found else None
    return None if found or answer["verdict"] == "undecided" else f"missed: {answer['verdict']}"


def answers(texts, how, options=()):
    if how in SCHEMES:
        return ask_scheme(texts, how)
    return ask_sbcl(texts) if how == "lisp" else ask_racket(texts, how, options)


def _difference(text, how, answer, options):
    if how in SCHEMES:
        return verdict_difference(text, answer, "scheme", lispread.Options(implementation=how))
    if how == "lisp":
        return verdict_difference(text, answer, "common-lisp")
    return racket_difference(text, how, answer, options)


def differences(texts, how, given, options=()):
    found = {
        text: _difference(text, how, answer, options)
        for text, answer in zip(texts, given, strict=True)
    }
    return {text: difference for text, difference in found.items() if difference}
