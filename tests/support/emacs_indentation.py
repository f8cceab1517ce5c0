"""lispread's indentation beside Emacs's, line by line, on real files."""

import random
import subprocess
import tempfile
from pathlib import Path

import lispread
from lispread.tooling import DIALECTS
from support.real_readers import corpus, source
from support.trees import indented


def _starts_with_code(tree, offset):
    """Emacs sends a `;` comment to a far column, and lispread leaves it, so those do not count."""
    token = tree.node_at(offset)
    return token.start == offset and "comment" not in token.kind


def compare(dialect, count, seed, paths=None):
    """How many lines were compared, and each one that differs with the line before it."""
    texts = [source(path) for path in paths or corpus(dialect)]
    random.Random(seed).shuffle(texts)
    usable = (
        t for t in texts if 0 < len(t) < 20_000 and not lispread.parse(t, dialect).diagnostics
    )
    texts = [text for text, _ in zip(usable, range(count), strict=False)]
    with tempfile.TemporaryDirectory() as folder:
        suffix = ".scm" if dialect == "scheme" else ".lisp"
        copies = [Path(folder, f"{number}{suffix}") for number in range(len(texts))]
        for copy, text in zip(copies, texts, strict=True):
            copy.write_bytes(text.encode())
        script = Path(__file__).with_name("indent.el")
        rules = DIALECTS["scheme"].vocabulary.indent_rules.items()
        counts = " ".join(f"({name} {rule})" for name, rule in rules if rule.isdecimal())
        command = ["emacs", "-q", "--batch", "-l", script, f"({counts})", *copies]
        subprocess.run(command, check=True, capture_output=True, stdin=subprocess.DEVNULL)
        by_emacs = [source(Path(f"{copy}.done")).expandtabs().split("\n") for copy in copies]
    total, differing = 0, []
    for text, theirs in zip(texts, by_emacs, strict=True):
        tree, offset = lispread.parse(indented(text, dialect), dialect), 0
        for number, line in enumerate(tree.text.split("\n")):
            column = len(line) - len(line.lstrip())
            if line.strip() and _starts_with_code(tree, offset + column):
                total += 1
                if column != len(theirs[number]) - len(theirs[number].lstrip()):
                    differing.append((theirs[max(number - 3, 0) : number + 1], line))
            offset += len(line) + 1
    return total, differing
