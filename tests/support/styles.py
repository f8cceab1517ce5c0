"""Valid code laid out again as people who are not experts lay it out."""

import random
import re

import lispread

STYLES = ["as-written", "stepped", "dangling", "flat", "sloppy"]
_HEADER = re.compile(r"(?m)^\(def\S* \(?[^()\n]*(?:\([^()\n]*)?\)\n(?=[ \t]+\()")


def _relaid(tree, indent, dangle):
    """`indent` takes the indentation of the line that opens a list, and that of its child now.

    `dangle` takes the same, and gives the indentation of the list's closer, or None to leave it.
    """
    pieces, opened, line, fresh = [], [], "", False
    for node in tree.root.walk():
        if node.children or node is tree.root:
            continue
        text = node.text
        if node.kind == "whitespace" and "\n" in text:
            before, _, own = text.rpartition("\n")
            line = indent(opened[-1], own) if opened else ""
            text, fresh = f"{before}\n{line}", True
        elif node.kind == "open":
            opened.append(line)
        elif node.kind == "close":
            outer = opened.pop()
            margin = dangle(outer, line) if "\n" in node.parent.text and not fresh else None
            if margin is not None:
                text, line = f"\n{margin}{text}", margin
        fresh = fresh and node.kind == "whitespace"
        pieces.append(text)
    return "".join(pieces)


def shifted(text, start, end, by):
    """With the lines that start in `start..end` moved sideways."""

    def move(match):
        return "\n" + " " * max(len(match[1].expandtabs()) + by, 0)

    return text[:start] + re.sub(r"\n([ \t]*)(?=\S)", move, text[start:end]) + text[end:]


def disturbed(tree, form, rng: random.Random):
    """The text, with one part of `form` badly indented."""
    nodes = [node for node in form.walk() if node.is_datum and node != form]
    text = tree.text
    leaders = [n for n in nodes if text[text.rfind("\n", 0, n.start) + 1 : n.start].isspace()]
    if not leaders or any(node.kind == "string" and "\n" in node.text for node in nodes):
        return text
    node = rng.choice(leaders)
    end = rng.choice([node.start + 1, node.end, node.end, node.parent.end])
    by = rng.choice([-8, -4, -3, -2, -2, -1, -1, 1, 1, 2, 2, 3, 4, 8])
    return shifted(text, text.rfind("\n", 0, node.start), end, by)


def restyled(text, dialect, style, rng: random.Random):
    tree = lispread.parse(text, dialect)
    if style == "sloppy":
        for _ in range(min(text.count("\n") // rng.choice([8, 15, 30]), 25)):
            at = rng.randrange(len(text))
            form = next(
                node for node in tree.root.children if node.end > min(at, tree.root.end - 1)
            )
            tree = lispread.parse(disturbed(tree, form, rng), dialect)
        return tree.text
    if style == "as-written":
        return text
    step = "" if style == "flat" else rng.choice(["\t", "\t", "    ", "    ", "   ", "  "])
    keeps_columns = style == "dangling" and rng.random() < 0.4
    share = {"stepped": 0, "flat": rng.choice([0, 0.6])}.get(style, rng.choice([0.15, 0.4, 0.7, 1]))
    under_children = rng.random() < 0.25

    def dangle(outer, inner):
        if rng.random() >= share and (outer or rng.random() >= share):
            return None
        return inner if under_children else outer

    text = _relaid(tree, lambda outer, own: own if keeps_columns else outer + step, dangle)
    if rng.random() < 0.3:
        text = _HEADER.sub(lambda header: header[0] + '"\n  What it does.\n"\n', text)
    return text
