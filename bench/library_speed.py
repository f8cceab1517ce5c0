"""The library and the command line, each beside its baseline."""

import gc
import os
import random
import statistics
import subprocess
import sys
import tracemalloc

import lispread
from measures import LISPREAD, ROOT, Row, best_ms, ms, process_ms, racket_ms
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
    lisp_paths = corpus("common-lisp", ["sbcl-source"])
    size = sum(path.stat().st_size for path in paths)
    from_source = {**os.environ, "PYTHONPATH": str(ROOT / "reader")}
    # In turns, so that a busy spell cannot slow only one side.
    turns = [
        (
            size / racket_ms(paths, "forms", "3") / 1000,
            megabytes_a_second(paths, "racket", 3),
            float(subprocess.check_output([sys.executable, __file__], env=from_source)),
            megabytes_a_second(lisp_paths, "common-lisp", 3),
        )
        for _ in range(5)
    ]
    racket, ours, interpreted, lisp = map(max, zip(*turns, strict=True))
    yield Row("`parse`, against `read-syntax`", ours, racket, "MB/s", 3, True)
    yield Row("The same, interpreted", interpreted, racket, "MB/s", 0.4, True)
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
        1,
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


def _parse_ms(text, copies):
    """For each of `copies` trees that are kept, so that both sizes pay for as much new memory."""
    trees = []
    return ms(lambda: trees.extend(lispread.parse(text) for _ in range(copies))) / copies


def _megabytes(text):
    tracemalloc.start()
    lispread.parse(text)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def scaling():
    for name, make in SHAPES.items():
        texts = make(7500), make(750)
        work = f"Ten times the size, {name}"
        times = [(_parse_ms(texts[0], 1), _parse_ms(texts[1], 10)) for _ in range(25)]
        yield Row(f"{work}: parse", *map(min, zip(*times, strict=True)), "ms", 12)
        if name == "many forms":
            gc.disable()
            times = [(_parse_ms(texts[0], 1), _parse_ms(texts[1], 10)) for _ in range(15)]
            gc.enable()
            yield Row("The same, collector off", *map(min, zip(*times, strict=True)), "ms", 12)
        yield Row(f"{work}: memory", *map(_megabytes, texts), "MB", 12)
        word = "item" if "item" in texts[0] else "define"
        trees = [lispread.parse(text) for text in texts]
        times = [[1000 * keystroke_ms(tree, word) for tree in trees] for _ in range(9)]
        yield Row(f"{work}: keystroke", *map(min, zip(*times, strict=True)), "µs", 4)


if __name__ == "__main__":
    print(megabytes_a_second(base_files(), "racket", 3))
