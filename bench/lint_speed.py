"""Lints, against Racket reading and compiling the same files."""

import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path

from measures import LISPREAD, Row, ms, process_ms, racket_ms
from support.pipes import Pipes, span
from support.real_readers import corpus

PAUSE_MS = 400  # that the server waits after a keystroke
LINES = 500


def _check_ms(*paths):
    """Findings are no failure here."""
    return ms(lambda: subprocess.run([LISPREAD, "check", "--lint", *paths], capture_output=True))


def _one_file(distribution):
    """The file of the collection `file` that is nearest the size, and needs no neighbour."""
    paths = (
        p for p in (distribution / "collects/file").glob("*.rkt") if '.rkt"' not in p.read_text()
    )
    chosen = min(paths, key=lambda each: abs(each.read_text().count("\n") - LINES))
    turns = []
    for _ in range(5):
        with tempfile.TemporaryDirectory() as folder:
            copy = shutil.copy(chosen, folder)
            turns.append((_check_ms(copy), process_ms("raco", "make", copy)))
    work = f"`check --lint` of {chosen.read_text().count(chr(10))} lines, against `raco make`"
    return Row(work, *map(min, zip(*turns, strict=True)), "ms", 0.5)


def _after_pause_ms(large):
    with Pipes([LISPREAD, "server"]) as server:
        server.start(initializationOptions={"hints": False}).open(large.read_text(), large.as_uri())

        def linted():
            while not any(each["code"] == "not-a-function" for each in server.diagnostics()):
                pass

        times = []
        for _ in range(7):
            server.change(span(1, 0, 1, 0), "(1) ")
            times.append(ms(linted) - PAUSE_MS)
            server.change(span(1, 0, 1, 4), "")
    return statistics.median(times)


def rows(distribution: Path, large: Path, one_read):
    ours = min(_check_ms(distribution) for _ in range(2))
    work = "`check --lint` of the distribution, against Racket reading it"
    yield Row(work, ours, racket_ms(corpus("racket"), "modules"), "ms", 2)
    yield _one_file(distribution)
    yield Row("Lints of `text.rkt`, after the pause", _after_pause_ms(large), one_read(), "ms", 10)
