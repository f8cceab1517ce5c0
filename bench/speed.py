"""Print the table of `docs/speed.md`. `make bench` runs it on the installed, compiled package."""

import subprocess
import sys

import library_speed
import lint_speed
import project_speed
import server_speed
from measures import LISPREAD, racket_ms
from support.real_readers import corpus

if __name__ == "__main__":
    version = subprocess.check_output([LISPREAD, "--version"], text=True)
    if "(compiled)" not in version:
        sys.exit(f"{version.strip()}: the benchmarks need the compiled package")
    large = next(path for path in corpus("racket") if path.match("private/wxme/text.rkt"))
    distribution = next(folder for folder in large.parents if folder.name == "racket")

    def one_read():
        return racket_ms([large], "forms", "20")

    groups = {
        "parsing": library_speed.parsing,
        "editing": lambda: library_speed.editing(large),
        "keystrokes": lambda: server_speed.keystrokes(large, one_read()),
        "opening": lambda: server_speed.first_open(large, one_read()),
        "symbols": lambda: server_speed.symbols(distribution, one_read),
        "references": lambda: project_speed.references(distribution, one_read),
        "projects": lambda: project_speed.scaling(one_read),
        "hovers": lambda: project_speed.hovers(one_read),
        "lints": lambda: lint_speed.rows(distribution, large, one_read),
        "starting": server_speed.starting,
        "commands": library_speed.commands,
        "scaling": library_speed.scaling,
    }
    print("| Work | lispread | Baseline | Ratio | Target |\n| --- | --- | --- | --- | --- |")
    for name in sys.argv[1:] or groups:
        for row in groups[name]():
            print(row, flush=True)
