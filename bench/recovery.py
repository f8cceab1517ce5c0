"""How often recovery finds one slip, and two in different top-level forms, in real files.

The files are the half of Debian's sources that `fit_recovery.py` does not see.
"""

import argparse
import random
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import lispread
from lispread.syntax.diagnostics import apply_edits
from support.slips import kinds_of, make_slip, same_code, usable_files


def errors(text, dialect):
    return [
        found for found in lispread.parse(text, dialect).diagnostics if found.severity == "error"
    ]


def fix_lines(text, found):
    return [text.count("\n", 0, each.fixes[0].edits[0].start) for each in found if each.fixes]


def trials(dialect, texts, kinds, rng):
    """Endless texts with a slip of each of `kinds()`, that the real reader would reject."""
    while True:
        tree = lispread.parse(rng.choice(texts), dialect)
        slips = [make_slip(tree, kind, rng) for kind in kinds()]
        if all(slips) and len({slip.form for slip in slips}) == len(slips):
            text = apply_edits(tree.text, [slip.edit for slip in slips])
            lines = [tree.text.count("\n", 0, slip.edit.start) for slip in slips]
            if found := errors(text, dialect):
                yield tree.text, text, lines, found


def one_slip(dialect, texts, kind, rng, count):
    """Percent with one error, with the best fix on the right line, and with the file restored."""
    totals = [0, 0, 0]
    for _, (original, text, lines, found) in zip(
        range(count), trials(dialect, texts, lambda: [kind], rng), strict=False
    ):
        mended = apply_edits(text, found[0].fixes[0].edits if found[0].fixes else [])
        outcome = len(found) == 1, fix_lines(text, found[:1]) == lines, same_code(mended, original)
        totals = [total + point for total, point in zip(totals, outcome, strict=True)]
    return [100 * total / count for total in totals]


def two_slips(dialect, texts, kinds, rng, count):
    """Percent in which each slip's line holds the best fix of an error."""
    pairs = trials(dialect, texts, lambda: rng.choices(kinds, k=2), rng)
    located = sum(
        set(lines) <= set(fix_lines(text, found))
        for _, (_, text, lines, found) in zip(range(count), pairs, strict=False)
    )
    return 100 * located / count


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dialect", choices=["racket", "common-lisp"])
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    rng = random.Random(args.seed)
    texts = usable_files(args.dialect, half=1)
    print("| Slip | One error | Right line | Restored |\n| --- | --- | --- | --- |")
    for kind in kinds_of(args.dialect):
        shares = one_slip(args.dialect, texts, kind, rng, args.count)
        print(f"| {kind} | " + " | ".join(f"{share:.1f}" for share in shares) + " |")
    both = two_slips(args.dialect, texts, kinds_of(args.dialect), rng, args.count)
    print(f"\nTwo slips: both located in {both:.1f}% of files")
