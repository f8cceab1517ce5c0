"""Write the tables of standard names, by asking Racket, SBCL and Guile. Name dialects to pick some.

It needs Debian's `racket-doc`, `guile-3.0-doc` and `slime` too, for parameters and addresses, and
`xvfb` to load Racket's GUI library.

A line of a dialect's `standard.txt` is a name, its kind, and a list for each way to call it. The
names that Debian's sources use in most files come first, which is the order of completions.
`manual.txt` has their addresses, and then such lines for the common libraries.
"""

import re
import sys
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests"))

from standard import common_lisp, racket, racket_exports, scheme  # noqa: E402
from support.real_readers import corpus, source  # noqa: E402

MAKERS = {"racket": racket, "common-lisp": common_lisp, "scheme": scheme}
ANALYSIS = ROOT / "server/lispread_server/analysis"


def write_tables(dialect):
    uses = Counter[str]()
    for path in corpus(dialect):
        uses.update(set(re.findall(r"[^\s()\[\]'`,]+", source(path))))

    def ranked(table):
        return sorted(table.items(), key=lambda each: (-uses[each[0]], each[0]))

    (_, standard), *others = MAKERS[dialect].libraries().items()
    folder = dialect.replace("-", "_")
    lines = [f"{name} {each.about()}\n" for name, each in ranked(standard)]
    (ROOT / "reader/lispread/dialects" / folder / "standard.txt").write_text(
        "".join(lines), "utf-8"
    )
    lines = ["[standard]\n", *(f"{name}\t{each.address}\n" for name, each in ranked(standard))]
    for names, table in others:
        lines.append(f"[{names}]\n")
        lines += [f"{name} {each.about()}\t{each.address}\n" for name, each in ranked(table)]
    (ANALYSIS / folder / "manual.txt").write_text("".join(lines), "utf-8")


if __name__ == "__main__":
    for chosen in sys.argv[1:] or MAKERS:
        write_tables(chosen)
        if chosen == "racket":
            (ANALYSIS / "racket/exports.txt").write_text(racket_exports.exports(), "utf-8")
        if chosen == "common-lisp":
            (ANALYSIS / "common_lisp/exports.txt").write_text(common_lisp.exports(), "utf-8")
