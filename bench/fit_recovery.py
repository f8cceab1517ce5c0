"""Fit the costs in `recovery/weights.py` to slips made in one half of Debian's Lisp sources.

Softmax regression: the repair that restores the file should be the cheapest of its candidates.
Needs numpy and scipy, and the packages that `make test-all` installs.
"""

import argparse
import random
import sys
from multiprocessing import Pool
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import lispread
from lispread.parser.recovery import signs
from lispread.parser.recovery.brackets import BracketSearch
from lispread.parser.recovery.search import errors_met
from lispread.parser.recovery.weights import WEIGHTS
from lispread.syntax import green
from support.slips import make_slip, same_code, usable_files

TARGET = Path(__file__).parents[1] / "reader/lispread/parser/recovery/weights.py"
# Single slips in S-expressions say nothing about these.
FIXED = {"UNPAIRED": 12.0, "OTHER_ERROR": 6.0, "CLOSE_ANOTHER": 1.0, "PARAGRAPH_IN_BODY": 3.0}
# Either end of `(a]` can change and it reads the same, but an opener is the one typed on purpose.
FIXED["REPLACE_OPENER"] = 4.0
NAMES = sorted((n for n in vars(signs) if n.isupper() and n != "COUNT"), key=vars(signs).get)
# How common each slip is taken to be. Closers come in runs, where people lose count.
SHARES = {"drop-closer": 24, "extra-closer": 12, "drop-opener": 8, "extra-opener": 5}
SHARES |= {"wrong-closer": 4, "stray-closer": 1, "stray-opener": 1}
MOST_CANDIDATES = 40


def examples(job):
    dialect, count = job
    rng = random.Random(count)
    texts = usable_files(dialect, half=0)
    kinds = [kind for kind, share in SHARES.items() for _ in range(share)]
    found = []
    for _ in range(count // 4):
        valid = lispread.parse(rng.choice(texts), dialect)
        for slip in filter(None, [make_slip(valid, kind, rng) for kind in rng.sample(kinds, 4)]):
            tree = valid.edit(slip.edit.start, slip.edit.end, slip.edit.text)
            faults = errors_met(tree._strict.root, green.BROKEN)
            if faults and (dialect == "racket" or not slip.kind.startswith("wrong")):
                found += example(valid.text, tree, faults)
    return found


def example(original, tree, faults):
    ranked = BracketSearch(tree._strict).run(faults, tree._dialect.vocabulary.shapes, WEIGHTS)
    ranked = [each for each in ranked if not each.tally[signs.UNPAIRED]][:MOST_CANDIDATES]
    text = tree.text
    mended = [text[: each.start] + each.text + text[each.end :] for each in ranked]
    right = [each == original for each in mended]
    if not any(right):
        right = [same_code(each, original) for each in mended]
    return [(np.array([each.tally for each in ranked]), np.array(right))] if any(right) else []


def fit(data):
    tallies = np.concatenate([tally - tally[0] for tally, _ in data]).astype(float)
    right = np.concatenate([marks for _, marks in data])
    sizes = [len(marks) for _, marks in data]
    starts = np.cumsum([0, *sizes[:-1]])
    scale = np.array([0.1 if name.startswith("RARE_") else 1.0 for name in NAMES])
    tallies *= scale

    def loss(weights):
        costs = tallies @ weights
        odds = np.exp(np.repeat(np.minimum.reduceat(costs, starts), sizes) - costs) + 1e-30
        everything = np.add.reduceat(odds, starts)
        wanted = np.add.reduceat(odds * right, starts)
        pull = odds * right / np.repeat(wanted, sizes) - odds / np.repeat(everything, sizes)
        penalty = 0.5 * weights @ weights
        return np.log(everything / wanted).sum() + penalty, pull @ tallies + weights

    bounds = [(FIXED[name],) * 2 if name in FIXED else (None, None) for name in NAMES]
    return minimize(loss, np.zeros(len(NAMES)), jac=True, bounds=bounds).x * scale


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=16_000, help="slips for each dialect")
    count = parser.parse_args().count
    with Pool(2) as pool:
        parts = pool.map(examples, [("racket", count), ("common-lisp", count)])
    data = [each for part in parts for each in part]
    weights = fit(data)
    before, rest = TARGET.read_text().split("COSTS = {\n")
    rows = [
        f"    signs.{name}: {weight:.3f},\n" for name, weight in zip(NAMES, weights, strict=True)
    ]
    TARGET.write_text(before + "COSTS = {\n" + "".join(rows) + rest[rest.index("}\n") :])
    best = sum(right[np.argmin(tally @ weights)] for tally, right in data)
    print(
        f"the right repair is the cheapest for {100 * best / len(data):.1f}% of {len(data)} slips"
    )
