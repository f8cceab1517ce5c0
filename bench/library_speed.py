"""The library and the command line, each beside its baseline."""

import os
import random
import statistics
import subprocess
import sys
import tracemalloc

from measures import LISPREAD, ROOT, Row, best_ms, ms, process_ms, racket_ms

import lispread
from support.real_readers import corpus, source

_FORM = '(define (f x)\n  (if (g x) "yes" \'no))\n'
SHAPES = {
    "many forms": lambda count: _FORM * count,
    "one huge form": lambda count: f"(module m racket\n{_FORM * count})",
    "one flat list": lambda count: "(" + "item 12345\n" * (3 * count) + ")",
    "one line": lambda count: _FORM.replace("\n", " ") * count,
}


def base_files():
    texts = {path: source(path) for path in corpus("racket")}
    plain = [path for path, text in texts.items() if text.startswith("#lang racket/base\n")]
    return [path for path in plain if "#reader" not in texts[path]]


def megabytes_a_second(paths, dialect, passes):
    texts = [source(path) for path in paths]

    def parse_all():
        for text in texts:
            _ = lispread.parse(text, dialect).diagnostics

    return sum(path.stat().st_size for path in paths) / best_ms(parse_all, passes) / 1000


def parsing():
    paths = base_files()
    racket = sum(path.stat().st_size for path in paths) / racket_ms(paths, "forms", "5") / 1000
    ours = megabytes_a_second(paths, "racket", 5)
    yield Row("`parse`, against `read-syntax`", ours, racket, "MB/s", 3, True)
    from_source = {**os.environ, "PYTHONPATH": str(ROOT / "reader")}
    interpreted = float(subprocess.check_output([sys.executable, __file__], env=from_source))
    yield Row("The same, interpreted", interpreted, racket, "MB/s", 0.4, True)
    lisp = megabytes_a_second(corpus("common-lisp", ["sbcl-source"]), "common-lisp", 5)
    yield Row("Common Lisp, against our Racket", 1000 / lisp, 1000 / ours, "ns/byte", 1.3)


def keystroke_ms(tree, word):
    rng = random.Random(1)
    places = [
        tree.text.index(word, rng.randrange(len(tree.text) * 9 // 10)) + 1 for _ in range(200)
    ]
    return statistics.median(ms(lambda at=at: tree.edit(at, at, "x").diagnostics) for at in places)


def editing(path):
    text = source(path)
    whole = best_ms(lambda: lispread.parse(text).diagnostics, 20)
    ours = keystroke_ms(lispread.parse(text), "define")
    yield Row("`tree.edit` in `text.rkt`, against a full parse", ours, whole, "ms", 1 / 30)


def commands():
    small = ROOT / "examples/valid/shapes.rkt"
    pairs = [
        (process_ms(LISPREAD, "check", small), process_ms("racket", "-l", "racket/base"))
        for _ in range(15)
    ]
    yield Row(
        "`check` of a small file, against Racket's start",
        *map(min, zip(*pairs, strict=True)),
        "ms",
        0.8,
    )
    paths = corpus("racket")
    folder = os.path.commonpath(
        [path for path in paths if "collects" in path.parts or "pkgs" in path.parts]
    )
    ours = min(process_ms(LISPREAD, "check", folder) for _ in range(3))
    yield Row(
        "`check` of the distribution, against Racket reading it",
        ours,
        racket_ms(paths, "modules"),
        "ms",
        0.2,
    )


def _costs(text):
    tracemalloc.start()
    tree = lispread.parse(text)
    memory = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    word = "item" if "item" in text[:10] else "define"
    return best_ms(lambda: lispread.parse(text).diagnostics, 15), memory, keystroke_ms(tree, word)


def scaling():
    for name, make in SHAPES.items():
        small, large = _costs(make(750)), _costs(make(7500))
        yield Row(f"Ten times the size, {name}: parse", large[0], small[0], "ms", 12)
        yield Row(f"Ten times the size, {name}: memory", large[1], small[1], "MB", 12)
        yield Row(
            f"Ten times the size, {name}: keystroke", 1000 * large[2], 1000 * small[2], "µs", 4
        )


if __name__ == "__main__":
    print(megabytes_a_second(base_files(), "racket", 3))
