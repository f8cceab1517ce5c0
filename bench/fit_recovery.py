"""Fit the costs in `recovery/costs/weights.py` to slips made in one half of Debian's Lisp sources.

Softmax regression: the repair that restores the file should be the cheapest of its candidates. The
candidates depend on the costs, so there are several rounds. It needs numpy and scipy, and the
packages that `make test-all` installs, and is far quicker on the compiled package.
"""

import argparse
import bisect
import random
import sys
from functools import cache
from multiprocessing import Pool
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.optimize import minimize

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import lispread
from lispread.parser.recovery.candidates import paths
from lispread.parser.recovery.candidates.beam import Beam
from lispread.parser.recovery.candidates.brackets import BracketSearch
from lispread.parser.recovery.clues import skeleton
from lispread.parser.recovery.costs import signs, weights
from lispread.parser.recovery.costs.scorer import scorer_at_start
from lispread.parser.recovery.costs.tally import counting
from lispread.parser.recovery.faults import errors_met
from lispread.syntax import green
from support.slips import make_slip, usable_files
from support.styles import restyled

TARGET = Path(__file__).parents[1] / "reader/lispread/parser/recovery/costs/weights.py"
NAMES = sorted((n for n in vars(signs) if n.isupper() and n != "COUNT"), key=vars(signs).get)
# The made slips say nothing about these.
FIXED = {"UNPAIRED": 40.0, "OTHER_ERROR": 8.0, "PARAGRAPH_IN_BODY": 3.0, "SWAP_MARKS": 3.0}
# Either end of `(a]` can change and it reads the same, but an opener is the one typed on purpose.
FIXED |= {"REPLACE_OPENER": 10.0, "REPLACE_CLOSER": 4.0}
FIXED |= {"FORM_IN_DEFINITION": 6.0, "AFTER_OPENER_EDIT": 6.0}
FIXED |= {"CLOSE_AFTER_HEAD": 5.0, "MODULE_ENDS_EARLY": 4.0, "EMPTY_WRAPPER": 8.0}
FIXED |= {"STRAY_LINE": 2.3}
MAY_REWARD = tuple(
    """CLOSE_AT_FORM CLOSE_AT_GAP CLOSE_AFTER REMOVE_AT_FORM REMOVE_LONE OPEN_AT_GAP OPEN_AT_LINE
    USUAL_ CLOSER_UNDER CLOSER_ENDS KNOWN_HEAD SAME_HEAD ALIGNED_AGAIN OPPOSITE""".split()
)
# In public histories a closer is missing 201 times and extra 148 times, for 12 and 3 of openers,
# and four in ten are at the end of the form. Several in a form are as coding assistants make them.
SHARES = {
    "drop-at-line-end": 50, "drop-at-form-end": 56, "drop-closer": 50, "drop-a-run": 12,
    "wrapped": 10, "drop-on-two-lines": 14, "drop-on-three-lines": 9,
    "extra-at-line-end": 20, "appended": 24,
    "extra-at-form-end": 46, "extra-closer": 22, "stray-closer": 2,
    "unwrapped": 8, "surplus-at-end": 14, "surplus-inside": 10, "extra-on-two-lines": 6,
    "drop-and-surplus": 30, "drop-opener": 11, "extra-opener": 3, "stray-opener": 1,
    "wrong-closer": 6,
}  # fmt: skip
# By hand, to hold on rare kinds of slip and in code that is not an expert's.
SURCHARGES = dict.fromkeys(["REMOVE_OPENER", "CLOSE_EMPTY"], 1.5)
SURCHARGES |= {"LEVEL_WITH_OPENER_LATER": -1.0, "CLOSE_AT_FORM_END": -0.5}
STYLES = {"as-written": 60, "stepped": 10, "dangling": 16, "flat": 3, "sloppy": 11}
UNTIDY_FORMS = 0.3  # a form that has just been edited is often badly indented too
SLIPS_A_TEXT = 8
LONGEST_TEXT = 14_000
PENALTIES = np.array([0.3, 2.0, 2.0, 2.0])  # on a usual cost, and on each change to it
SCALE = np.array([0.1 if name.startswith("RARE_") else 1.0 for name in NAMES])
files = cache(lambda dialect: usable_files(dialect, half=0))


def pick(shares, rng):
    return rng.choices(list(shares), list(shares.values()))[0]


def excerpt(text, dialect, rng):
    starts = [node.start for node in lispread.parse(text, dialect).root.children if node.is_datum]
    first = rng.choice([at for at in starts if at <= len(text) - LONGEST_TEXT] or [0])
    return text[first : next((at for at in starts if at > first + LONGEST_TEXT), len(text))]


def effect_of(edits, items):
    """As `paths.effect`, for edits of the text. None if one is inside an item."""
    starts = [item.start for item in items]
    steps = []
    for start, end, new in edits:
        index = bisect.bisect_left(starts, start)
        if index and items[index - 1].end > start:
            return None
        count = len(new) - (end - start)
        opens = new in ("(", "[", "{") or (not new and items[index].role == skeleton.OPEN)
        place = sum(
            item.role != (skeleton.OPEN if opens else skeleton.CLOSE) for item in items[:index]
        )
        does = (paths.OPEN if opens else paths.CLOSE) + (count < 0)
        steps += [paths.Step(does, start, end, new, items[0], place)] * abs(count)
    return paths.effect(steps)


def readings(best):
    """The signs and the effect of a path, and of each that it beat."""
    counts = np.array(best.scorer.tally.counts)
    yield counts, paths.effect(best.steps())
    for rival in best.beaten:
        later = [step for step in best.steps() if step.start >= rival.until]
        yield counts + rival.scorer.tally.counts, paths.effect(rival.steps() + later)


def guided(site, edits):
    """A search that can edit only at the slips, in case the free one lost the right path."""
    for item in site.skeleton.items:
        item.editable = any(item.start <= end and start <= item.end for start, end, _ in edits)
    tally = counting(site.style.weights(weights.COSTS))
    return Beam(scorer_at_start(site.skeleton, site.style.step, tally)).run()


def undoing(slip):
    growth = 0
    for edit in sorted(slip.edits, key=lambda edit: edit.start):
        start = edit.start + growth
        yield start, start + len(edit.text), slip.original[edit.start : edit.end]
        growth += len(edit.text) - (edit.end - edit.start)


def features(counts, style):
    factors = (1.0, np.array(style.habits), style.untidy, style.dangling)
    return sparse.csr_matrix(np.hstack([counts * each for each in factors]))


def example(slip, dialect):
    """Each candidate's signs, less the best one's; which are right; and if the search found one."""
    tree = lispread.parse(slip.text, dialect)
    faults = errors_met(tree.internals.strict.root, green.BROKEN)
    if not faults:
        return None
    search = BracketSearch(tree.internals.strict, faults, tree.internals.vocabulary.shapes, True)
    style, edits = search.site.style, list(undoing(slip))
    wanted = effect_of(edits, search.site.skeleton.items)
    rows = list(readings(search.best))
    listed = any(effect == wanted for _, effect in rows)
    rows += [] if listed else readings(guided(search.site, edits))
    rows = rows[:1] + [
        row for row in rows[1:] if row[0][signs.UNPAIRED] <= rows[0][0][signs.UNPAIRED]
    ]
    right = [effect == wanted for _, effect in rows]
    counts = np.array([counts - rows[0][0] for counts, _ in rows]) * SCALE
    return features(counts, style), np.array(right), listed


def examples(job, shares=SHARES):
    dialect, count, seed, costs = job
    weights.COSTS.update(costs)
    rng = random.Random(seed)
    found = []
    for _ in range(count // SLIPS_A_TEXT):
        text = excerpt(rng.choice(files(dialect)), dialect, rng)
        tree = lispread.parse(restyled(text, dialect, pick(STYLES, rng), rng), dialect)
        for _ in range(0 if tree.diagnostics else SLIPS_A_TEXT):
            kind = pick(shares, rng)
            if dialect != "common-lisp" or kind != "wrong-closer":
                slip = make_slip(tree, kind, rng, UNTIDY_FORMS)
                found.append(slip and example(slip, dialect))
    return [each for each in found if each]


def least(name):
    """A reward for an edit or an oddity would mislead the search, which sees a text in parts."""
    return None if name.startswith(MAY_REWARD) else 3.0 if name.endswith("AT_LINE_END") else 0.0


def fit(data, costs, penalties, *, stay_near=False):
    """The `penalties` pull each cost to zero, or with `stay_near` to where it is."""
    start = (np.array([costs[sign] for sign in range(signs.COUNT)]).T / SCALE).ravel()
    prior = start if stay_near else 0.0
    matrix = sparse.vstack([rows for rows, _ in data]).tocsr()
    right = np.concatenate([marks for _, marks in data])
    sizes = [len(marks) for _, marks in data]
    starts = np.cumsum([0, *sizes[:-1]])
    penalties = np.repeat(penalties, signs.COUNT)

    def loss(vector):
        cost = matrix @ vector
        odds = np.exp(np.repeat(np.minimum.reduceat(cost, starts), sizes) - cost) + 1e-30
        everything = np.add.reduceat(odds, starts)
        wanted = np.add.reduceat(odds * right, starts)
        pull = odds * right / np.repeat(wanted, sizes) - odds / np.repeat(everything, sizes)
        away = vector - prior
        value = np.log(everything / wanted).sum() + 0.5 * (penalties * away) @ away
        return value, matrix.T @ pull + penalties * away

    bounds = [
        (FIXED[name] * (not part),) * 2 if name in FIXED else (None if part else least(name), None)
        for part in range(len(PENALTIES))
        for name in NAMES
    ]
    vector = minimize(loss, start, jac=True, bounds=bounds, options={"maxiter": 400}).x
    table = (vector.reshape(-1, signs.COUNT) * SCALE).T.round(3) + 0.0
    return {sign: tuple(map(float, row)) for sign, row in enumerate(table)}


def write(costs, surcharges):
    before = TARGET.read_text().partition(" = {\n")[0]
    rows = [
        f"    signs.{name}: {(round(usual + surcharges.get(name, 0), 3), *rest)},\n"
        for name, (usual, *rest) in zip(NAMES, map(costs.get, range(signs.COUNT)), strict=True)
    ]
    TARGET.write_text(f"{before} = {{\n{''.join(rows)}}}\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=8000, help="slips a dialect in each round")
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()
    costs, data = dict(weights.COSTS), []
    dialects = ["racket", "common-lisp", "scheme"]
    for dialect in dialects:
        files(dialect)
    with Pool(2) as pool:
        for turn in range(args.rounds):
            jobs = [(d, args.count // 2, f"{turn}{half}", costs) for d in dialects for half in "ab"]
            new = [each for part in pool.map(examples, jobs, 1) for each in part]
            shares = np.mean([(marks[0], listed, marks.any()) for _, marks, listed in new], axis=0)
            print("{:.1%} first, {:.1%} listed, {:.1%} within reach".format(*shares), flush=True)
            data += [(rows, marks) for rows, marks, _ in new if marks.any() and not marks.all()]
            costs = fit(data, costs, PENALTIES)
            write(costs, SURCHARGES)
