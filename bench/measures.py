"""What the speed benchmarks share: timing, Racket's baseline, and the table's rows."""

import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
LISPREAD = str(Path(sys.executable).with_name("lispread"))
sys.path.insert(0, str(ROOT / "tests"))


class Row(NamedTuple):
    work: str
    ours: float
    baseline: float
    unit: str
    target: float
    at_least: bool = False

    def __str__(self):
        ratio = self.ours / self.baseline
        holds = ratio >= self.target if self.at_least else ratio <= self.target
        target = (
            f"{'≥' if self.at_least else '≤'} {self.target:.3g}{'' if holds else ' **missed**'}"
        )
        figures = [
            f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2}f} {self.unit}"
            for value in self[1:3]
        ]
        return f"| {self.work} | {' | '.join(figures)} | {ratio:.3g} | {target} |"


def ms(work):
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)


def best_ms(work, passes=5):
    return min(ms(work) for _ in range(passes))


def process_ms(*command):
    return ms(lambda: subprocess.run(command, capture_output=True, check=True))


def racket_ms(paths, *how):
    command = ["racket", ROOT / "bench/baseline.rkt", *how]
    listing = "\n".join(map(str, paths))
    return 1000 * float(subprocess.check_output(command, input=listing, text=True).split()[-1])
