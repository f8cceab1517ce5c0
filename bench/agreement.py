"""Print the figures of `docs/dialects.md` and `docs/indentation.md`."""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from support.agreement import QUESTIONS, answers, differences
from support.emacs_indentation import compare
from support.texts import generated

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=20_000)
    parser.add_argument("--seed", type=int, default=100)
    args = parser.parse_args()
    for family, how in QUESTIONS:
        texts = generated(family, args.seed, args.count)
        found = differences(texts, how, answers(texts, how))
        print(f"{family}, as {how}: {len(found)} of {len(texts):,} texts differ")
        for text, difference in found.items():
            print(f"    {text!r}: {difference}")
    for dialect in ("common-lisp", "scheme"):
        total, differing = compare(dialect, 200, args.seed)
        print(
            f"{dialect}: {1 - len(differing) / total:.2%} of {total:,} lines as Emacs indents them"
        )
