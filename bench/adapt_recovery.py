"""Move the costs in `recovery/costs/weights.py` a little towards slips that people committed.

FOLDER holds pairs of files such as `a.before.rkt` and `a.after.rkt`. Run it once, after
`fit_recovery.py`: the costs as they are serve as the prior, since a few hundred slips cannot fix
so many, and made slips are mixed in for the kinds that are seldom committed. It needs what
`fit_recovery.py` needs.
"""

import argparse
import re
from pathlib import Path

import numpy as np

import lispread
from fit_recovery import SCALE, examples, features, fit, write
from lispread.parser.recovery.candidates.brackets import BracketSearch, changes_of
from lispread.parser.recovery.costs import signs, weights
from lispread.parser.recovery.faults import errors_met
from lispread.syntax import green
from lispread.syntax.diagnostics import apply_edits

DIALECTS = {".rkt": "racket", ".lisp": "common-lisp", ".scm": "scheme"}
PENALTIES = np.array([1.5, 30.0, 30.0, 30.0])  # chosen by cross-validation over repositories
STEP = 0.75  # of the way to the fitted costs; further, and files indented in steps suffer
SURCHARGES = {"REMOVE_REPEATED_OPENER": -0.6}  # often typed, though seldom committed
MOST_RIVALS = 40
MADE = 40  # slips a dialect
SEVERAL = {"drop-on-two-lines": 1, "drop-on-three-lines": 2, "drop-and-surplus": 3}
ROUND = str.maketrans("[]{}", "()()")


def code_of(text):
    return re.sub(r";[^\n]*|\s+", "", text).translate(ROUND)


def example(before, after, dialect):
    """Each candidate's signs, less the best one's, and which of them are right."""
    internals = lispread.parse(before, dialect).internals
    faults = errors_met(internals.strict.root, green.BROKEN)
    search = BracketSearch(internals.strict, faults, internals.vocabulary.shapes, True)
    best = search.best.steps()
    rows = [([0] * signs.COUNT, best)]
    for rival in sorted(search.best.beaten, key=lambda path: path.cost())[:MOST_RIVALS]:
        later = [step for step in best if step.start >= rival.until]
        if rival.scorer.tally.counts[signs.UNPAIRED] <= 0:
            rows.append((rival.scorer.tally.counts, rival.steps() + later))
    wanted = code_of(after)
    right = [code_of(apply_edits(before, changes_of(steps))) == wanted for _, steps in rows]
    counts = np.array([counts for counts, _ in rows]) * SCALE
    return features(counts, search.site.style), np.array(right)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    data = []
    for path in sorted(parser.parse_args().folder.glob("*.before.*")):
        after = path.with_name(path.name.replace(".before.", ".after."))
        texts = [each.read_bytes().decode() for each in (path, after)]
        rows, right = example(*texts, DIALECTS[path.suffix])
        data += [(rows, right)] if right.any() and not right.all() else []
    print(f"{len(data)} slips have both right and wrong candidates")
    for dialect in DIALECTS.values():
        made = examples((dialect, MADE, "adapt", weights.COSTS), SEVERAL)
        data += [(rows, right) for rows, right, _ in made if right.any() and not right.all()]
    fitted = fit(data, weights.COSTS, PENALTIES, stay_near=True)
    old, new = (
        np.array([each[sign] for sign in range(signs.COUNT)]) for each in (weights.COSTS, fitted)
    )
    write(dict(enumerate(((old + STEP * (new - old)).round(3) + 0.0).tolist())), SURCHARGES)
