"""Bracket and quote slips, made at random in valid text."""

import random
import zlib
from typing import NamedTuple

import lispread
from support.real_readers import corpus, source

KINDS = ["drop-closer", "extra-closer", "drop-opener", "extra-opener", "wrong-closer", "drop-quote"]


class Slip(NamedTuple):
    kind: str
    edit: lispread.Edit
    form: int  # where its top-level form starts


def kinds_of(dialect):
    """Common Lisp has only one shape of bracket."""
    return [kind for kind in KINDS if dialect == "racket" or kind != "wrong-closer"]


def usable_files(dialect, half=None):
    """Valid S-expression files of a middling size. `half` picks one of two fixed halves."""
    found = []
    for path in corpus(dialect):
        if half is not None and zlib.crc32(str(path.parent).encode()) % 2 != half:
            continue
        text = source(path)
        plain = dialect != "racket" or text.startswith(("#lang racket", "#lang scheme", "(module"))
        if plain and 500 < len(text) < 100_000 and not lispread.parse(text, dialect).diagnostics:
            found.append(text)
    return found


def _sites(tree, kind):
    wanted = {"opener": "open", "closer": "close", "quote": "string"}[kind.split("-")[1]]
    wanted = "symbol" if kind.startswith("stray") else wanted
    return [
        (node, form.start)
        for form in tree.root.children
        for node in form.walk()
        if node.kind == wanted
    ]


def make_slip(tree, kind, rng: random.Random):
    sites = _sites(tree, kind)
    if not sites:
        return None
    node, form = rng.choice(sites)
    at, mark = node.end - 1, node.text[-1]
    if kind.startswith("stray"):
        at, typed = (node.end, ")") if kind == "stray-closer" else (node.start, "(")
        return Slip(kind, lispread.Edit(at, at, typed), form)
    other = {")": "]", "(": "["}.get(mark, ")" if kind == "wrong-closer" else "(")
    typed = {"drop": "", "extra": mark * 2, "wrong": other}[kind.split("-")[0]]
    return Slip(kind, lispread.Edit(at, at + 1, typed), form)


def same_code(first, second):
    """Equal but for the whitespace around brackets."""

    def words(text):
        for bracket in "()[]{}":
            text = text.replace(bracket, f" {bracket} ")
        return text.split()

    return first == second or words(first) == words(second)
