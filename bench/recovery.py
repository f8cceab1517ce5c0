"""How often the best fixes undo slips that are made in real files, by kind and by style.

The files are the half of Debian's sources that `fit_recovery.py` does not see.
"""

import argparse
import itertools
import random
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import lispread
from lispread.syntax.diagnostics import apply_edits
from support.slips import CLOSERS, kinds_of, make_slip, same_code, usable_files
from support.styles import STYLES, restyled

COMMONEST = ["drop-at-line-end", "drop-at-form-end", "extra-at-line-end", "extra-at-form-end"]
LONGEST_RESTYLED = 15_000


def outcomes(dialect, texts, kinds, style, rng):
    """Endless pairs: whether the best fixes restore the file, and whether they are all sure."""
    while True:
        tree = lispread.parse(restyled(rng.choice(texts), dialect, style, rng), dialect)
        slip = None if tree.diagnostics else make_slip(tree, rng.choice(kinds), rng)
        found = lispread.parse(slip.text, dialect).diagnostics if slip else []
        if fixes := [each.fixes[0] for each in found if each.fixes]:
            mended = apply_edits(slip.text, [edit for fix in fixes for edit in fix.edits])
            yield same_code(mended, slip.original, dialect), all(fix.sure for fix in fixes)
        elif found:
            yield False, False


def row(name, results, count):
    results = list(itertools.islice(results, count))
    restored = sum(right for right, _ in results)
    totals = restored, results.count((True, True)), results.count((False, True))
    print(f"| {name} | " + " | ".join(f"{100 * n / count:.1f}" for n in totals) + " |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dialect", choices=["racket", "common-lisp", "scheme"])
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    rng = random.Random(args.seed)
    texts = usable_files(args.dialect, half=1)
    print("| Slip | Restored | Sure and right | Sure and wrong |\n| --- | --- | --- | --- |")
    for kind in [*kinds_of(args.dialect), *(kind for kind in CLOSERS if kind != "moved")]:
        row(kind, outcomes(args.dialect, texts, [kind], "as-written", rng), args.count)
    short = [text for text in texts if len(text) < LONGEST_RESTYLED]
    for style in STYLES[1:]:
        row(f"{style} style", outcomes(args.dialect, short, COMMONEST, style, rng), args.count)
