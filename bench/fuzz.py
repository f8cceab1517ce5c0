"""Coverage-guided fuzzing with atheris: `python bench/fuzz.py SECONDS`.

Each input is checked against the tree's invariants and run through every feature. Part of it is
then repeated, to see whether eight times the text takes far more than eight times as long.
"""

import sys
import time
from pathlib import Path

import atheris

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests"))

# Tracing these would take most of the time, and they have few branches to find.
UNTRACED = [
    "lispread.syntax",
    *(
        f"lispread.parser.recovery.{name}"
        for name in "scoring expectations frames alignment".split()
    ),
]

with atheris.instrument_imports(include=["lispread"], exclude=UNTRACED):
    import lispread
    import lispread.dialects.common_lisp.lexer
    import lispread.dialects.scheme.lexer
    import lispread.parser.recovery.wording
    from support.exercise import exercise
    from support.strategies import SYNTAXES
    from support.texts import PATTERNS
    from support.trees import assert_sound, shape

TARGETS = [*SYNTAXES.values(), ("racket", '#px"', [*PATTERNS, '"'])]
LINEARITY_EVERY = 100
runs = 0


def seconds(text, dialect):
    start = time.process_time()
    tree = lispread.parse(text, dialect)
    if not tree.internals.is_broken:  # recovery has its own bound
        _ = tree.diagnostics
    return time.process_time() - start


def check_linear(header, unit, tail, dialect):
    def ratio():
        small, large = (seconds(header + unit * count + tail, dialect) for count in (100, 800))
        return large / max(small, 0.005)

    assert ratio() < 24 or ratio() < 24, f"superlinear: {header!r} + {unit!r} * n + {tail!r}"


def one_input(data):
    global runs
    if len(data) < 4:
        return
    dialect, header, pieces = TARGETS[data[0] % len(TARGETS)]
    # A high byte stands for a piece of the syntax, and a low one for itself.
    parts = [pieces[(byte - 128) % len(pieces)] if byte > 127 else chr(byte) for byte in data[3:]]
    text = header + "".join(parts)
    tree = lispread.parse(text, dialect)
    assert_sound(tree)
    start = data[1] % (len(text) + 1)
    edited = tree.edit(start, min(start + data[2] % 3, len(text)), parts[0])
    fresh = lispread.parse(edited.text, dialect)
    assert shape(edited) == shape(fresh) and edited.diagnostics == fresh.diagnostics
    try:
        for value in lispread.read(text, dialect):
            lispread.write(value, dialect)
    except lispread.ReadError:
        pass
    runs += 1
    if runs % 8 == 0:
        exercise(tree, [start])
    if runs % LINEARITY_EVERY == 0:
        check_linear(header + parts[0], "".join(parts[1:4]), "".join(parts[4:]), dialect)


if __name__ == "__main__":
    corpus = ROOT / "build/fuzz"
    corpus.mkdir(parents=True, exist_ok=True)
    limits = [f"-max_total_time={sys.argv[1]}", "-max_len=18", "-len_control=0", "-timeout=60"]
    atheris.Setup([sys.argv[0], str(corpus), f"-artifact_prefix={corpus}-", *limits], one_input)
    atheris.Fuzz()
