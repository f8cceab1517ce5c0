"""Bracket and quote slips, made at random in valid text."""

import itertools
import random
import re
import zlib
from typing import NamedTuple

import lispread
from lispread import Edit
from lispread.syntax.diagnostics import apply_edits
from support.real_readers import corpus, source
from support.styles import disturbed, shifted

# One character, anywhere.
KINDS = ["drop-closer", "extra-closer", "drop-opener", "extra-opener", "wrong-closer", "drop-quote"]
# Closers that end lines. Each number says how many to add or drop: on some line, or on the last.
CLOSERS = {
    "drop-at-line-end": lambda rng: ([-1], 0),
    "extra-at-line-end": lambda rng: ([1], 0),
    "drop-at-form-end": lambda rng: ([], -rng.choice([1] * 8 + [2, 3])),
    "extra-at-form-end": lambda rng: ([], 1),
    "drop-a-run": lambda rng: ([-rng.choice([2, 2, 3])], 0),
    "surplus-at-end": lambda rng: ([], rng.randint(2, 4)),
    "surplus-inside": lambda rng: ([rng.randint(2, 3)], 0),
    "drop-on-two-lines": lambda rng: ([-1, -1], 0),
    "drop-on-three-lines": lambda rng: ([-1, -1, -1], 0),
    "extra-on-two-lines": lambda rng: rng.choice([([1, 1], 0), ([1], 1)]),
    "drop-and-surplus": lambda rng: ([-1], rng.randint(2, 3)),
    "moved": lambda rng: rng.choice([([-1], 1), ([1], -1), ([1, -1], 0)]),
}
_LINE_END = re.compile(r"[ \t]*(;[^\n]*)?(\n|\Z)")
_SCHEME_PACKAGES = ["guile-3.0-libs", "mit-scheme", "scheme-chez-srfi", "libgambit4"]


class Slip(NamedTuple):
    original: str  # the text as its author meant it
    edits: list[Edit]  # that damage it
    form: int  # where its top-level form starts

    @property
    def text(self):
        return apply_edits(self.original, self.edits)


def kinds_of(dialect):
    """Common Lisp has only one shape of bracket."""
    return [kind for kind in KINDS if dialect == "racket" or kind != "wrong-closer"]


def usable_files(dialect, half=None):
    """Valid S-expression files of a middling size. `half` picks one of two fixed halves."""
    found = []
    for path in corpus(dialect, _SCHEME_PACKAGES if dialect == "scheme" else None):
        if half is not None and zlib.crc32(str(path.parent).encode()) % 2 != half:
            continue
        text = source(path)
        plain = dialect != "racket" or text.startswith(("#lang racket", "#lang scheme", "(module"))
        if plain and 500 < len(text) < 100_000 and not lispread.parse(text, dialect).diagnostics:
            found.append(text)
    return found


def _one_character(form, kind, rng):
    wanted = {"opener": "open", "closer": "close", "quote": "string"}[kind.split("-")[1]]
    wanted = "symbol" if kind.startswith("stray") else wanted
    nodes = [node for node in form.walk() if node.kind == wanted]
    if not nodes:
        return []
    node = rng.choice(nodes)
    at, mark = node.end - 1, node.text[-1]
    if kind.startswith("stray"):
        at, typed = (node.end, ")") if kind == "stray-closer" else (node.start, "(")
        return [Edit(at, at, typed)]
    other = {")": "]", "(": "["}.get(mark, ")" if kind == "wrong-closer" else "(")
    return [Edit(at, at + 1, {"drop": "", "extra": mark * 2, "wrong": other}[kind.split("-")[0]])]


def _at_line_ends(text, form, kind, rng):
    inside, last = CLOSERS[kind](rng)
    closers = {node.end for node in form.walk() if node.kind == "close"}
    ends = sorted(at for at in closers if at < form.end and _LINE_END.match(text, at))
    if len(ends) < len(inside):
        return []
    edits = []
    for at, count in [*zip(rng.sample(ends, len(inside)), inside, strict=True), (form.end, last)]:
        if any(at - back not in closers for back in range(-count)):
            return []
        edits += [Edit(at + min(count, 0), at, ")" * count)] if count else []
    return edits


def _appended(text, form, rng):
    """A line was added to a list, and the closer that used to end the list stayed."""
    leaders = [
        (before, node)
        for parent in form.walk()
        if parent.kind == "list"
        for before, node in itertools.pairwise(
            [each for each in parent.children if each.is_datum][1:]
        )
        if _LINE_END.match(text, before.end)
    ]
    if not leaders:
        return []
    last_ones = [pair for pair in leaders if not text[pair[1].end : pair[1].parent.end - 1].strip()]
    at = rng.choice(rng.choice([leaders, last_ones or leaders]))[0].end
    return [Edit(at, at, ")")]


def _after_an_edit(text, form, kind, rng):
    """A wrapper was put in or taken out, its closer forgotten, and nothing indented again."""
    lists = [node for node in form.walk() if node.kind == "list" and "\n" in node.text]
    if not lists or '"' in form.text:
        return None
    node = rng.choice(lists)
    first = node.start if kind == "wrapped" else max(text.rfind("\n", 0, node.start), form.start)
    original = shifted(text, first, node.end, -2 if kind == "wrapped" else 2)
    end = node.end + len(original) - len(text)
    edit = Edit(end - 1, end, "") if kind == "wrapped" else Edit(end, end, ")")
    return Slip(original, [edit], form.start)


def make_slip(tree, kind, rng: random.Random, untidy=0.0):
    """None if the text has no place for one. `untidy` is the chance of a misplaced line too."""
    forms = [node for node in tree.root.children if node.kind == "list"]
    if not forms:
        return None
    # Long forms hold more brackets, but slips at a form's end come with any size.
    sizes = [(node.end - node.start) ** (0.4 if "end" in kind else 1) for node in forms]
    (number,) = rng.choices(range(len(forms)), sizes)
    if rng.random() < untidy:
        tree = lispread.parse(disturbed(tree, forms[number], rng), tree.dialect)
        forms = [node for node in tree.root.children if node.kind == "list"]
    form, text = forms[number], tree.text
    if kind in ("wrapped", "unwrapped"):
        return _after_an_edit(text, form, kind, rng)
    if kind in CLOSERS:
        edits = _at_line_ends(text, form, kind, rng)
    else:
        edits = (
            _appended(text, form, rng) if kind == "appended" else _one_character(form, kind, rng)
        )
    return Slip(text, edits, form.start) if edits else None


def same_code(first, second, dialect="racket"):
    """Equal but for comments, whitespace and the shapes of brackets."""

    def data(text):
        tokens = [node for node in lispread.parse(text, dialect).root.walk() if not node.children]
        return [
            (node.kind, node.text[:-1] if node.kind in ("open", "close") else node.text)
            for node in tokens
            if node.kind != "whitespace" and not node.kind.endswith("comment")
        ]

    return first == second or data(first) == data(second)
