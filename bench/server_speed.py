"""The server, timed from outside, against one `read-syntax` of the same file."""

import random
import re
import statistics
import sys
import time
from pathlib import Path

from measures import LISPREAD, Row, ms, process_ms
from support.pipes import Pipes, at, span

NAME_REQUESTS = {
    "Definition": "definition",
    "Highlights": "documentHighlight",
    "Completion": "completion",
}
COMMAND = [LISPREAD, "server"]
CAPABILITIES = {"textDocument": {"foldingRange": {"lineFoldingOnly": True}}}


def starting():
    def start():
        with Pipes(COMMAND) as server:
            return ms(server.start)

    pairs = [
        (start(), process_ms(sys.executable, "-c", "import pygls.lsp.server")) for _ in range(9)
    ]
    yield Row(
        "Start to `initialize`, against importing pygls",
        *map(min, zip(*pairs, strict=True)),
        "ms",
        1.15,
    )


def _megabytes(server, field):
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    return int(re.search(rf"{field}:\s*(\d+)", status).group(1)) / 1024


def _one_round(server, line, column, last_id):
    """Milliseconds for each step, and the id of the last tokens."""
    here, replies = span(line, column, line, column), []
    steps = {
        "break": lambda: replies.append(server.change(here, "(").diagnostics()),
        "mend": lambda: replies.append(
            server.change(span(line, column, line, column + 1), "").diagnostics()
        ),
        "type": lambda: server.change(span(line, column + 8, line, column + 8), " ").diagnostics(),
        "delta": lambda: replies.append(
            server.ask("semanticTokens/full/delta", previousResultId=last_id)
        ),
        "fold": lambda: server.ask("foldingRange"),
        "visible": lambda: server.ask("semanticTokens/range", range=span(line, 0, line + 60, 0)),
        "bracket": lambda: server.ask("lispread/matchingBracket", position=at(line, column)),
    }
    times = {name: ms(step) for name, step in steps.items()}
    assert replies[0] and not replies[1] and "edits" in replies[2]
    return times, replies[2]["resultId"]


def _after_a_keystroke(server, feature, line, column):
    """The time from typing a name's fourth letter to the reply."""
    letter = server.lines[line][column - 1]
    server.change(span(line, column - 1, line, column), "").diagnostics()
    typed, replies = span(line, column - 1, line, column - 1), []
    taken = ms(
        lambda: replies.append(server.change(typed, letter).ask(feature, position=at(line, column)))
    )
    assert replies[0] or feature == "definition"
    return taken


def first_open(path, read_ms):
    def open_ms():
        with Pipes(COMMAND) as server:
            server.start(CAPABILITIES)
            time.sleep(1)
            return ms(lambda: server.open(text, path.as_uri()).diagnostics())

    text = path.read_text()
    ours = statistics.median(open_ms() for _ in range(7))
    yield Row("The first diagnostics of `text.rkt`", ours, read_ms, "ms", 2)


def keystrokes(path, read_ms):
    text = path.read_text()
    matches = [re.match(r" *(?=\(define )", line) for line in text.split("\n")]
    sites = [(number, match.end()) for number, match in enumerate(matches) if match]
    matches = [re.search(r"\(set! [a-z]{4}", line) for line in text.split("\n")]
    uses = [(number, match.end()) for number, match in enumerate(matches) if match]
    rng = random.Random(1)
    with Pipes(COMMAND) as server:
        server.start(CAPABILITIES).open(text, path.as_uri()).diagnostics()
        server.lines = text.split("\n")
        last_id = server.ask("semanticTokens/full")["resultId"]
        server.ask("foldingRange")
        rounds = []
        for site in rng.choices(sites, k=50):
            times, last_id = _one_round(server, *site, last_id)
            rounds.append(times)

        def row(work, step, target, pick=statistics.median):
            return Row(work, pick([times[step] for times in rounds]), read_ms, "ms", target)

        yield row("A keystroke that breaks `text.rkt`, median", "break", 0.5)
        yield row("The same, worst of 50", "break", 1.5, max)
        yield row("The keystroke that mends it", "mend", 0.25)
        yield row("Tokens for 60 lines", "visible", 0.1)
        yield row("Matching bracket", "bracket", 0.1)
        yield row("Token delta after a keystroke", "delta", 0.5)
        yield row("Folding after a keystroke", "fold", 0.5)
        for work, feature in NAME_REQUESTS.items():
            times = [_after_a_keystroke(server, feature, *site) for site in rng.choices(uses, k=50)]
            yield Row(f"{work} after a keystroke", statistics.median(times), read_ms, "ms", 1)
        resident = []
        for number in range(5000):
            line, column = rng.choice(sites)
            server.change(span(line, column + 8, line, column + 8), "x").diagnostics()
            server.change(span(line, column + 8, line, column + 9), "").diagnostics()
            if number % 100 == 0:
                _, last_id = _one_round(server, line, column, last_id)
                resident.append(_megabytes(server, "VmRSS"))
        yield Row("Peak memory, against the allowance", _megabytes(server, "VmHWM"), 100, "MB", 1)
        yield Row(
            "Memory after 10,000 edits, against after 1,000", resident[-1], resident[5], "MB", 1.05
        )


def symbols(folder, one_read):
    with Pipes(COMMAND) as server:
        server.start(
            {
                "window": {"workDoneProgress": True},
                "workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}},
            },
            rootUri=folder.as_uri(),
        )
        server.wait(lambda message: message.get("params", {}).get("value") == {"kind": "end"})
        queries = ["", "e", "map", "make-struct", "text%", "stxprs", "no-such-name-anywhere"]

        def query_ms(query):
            ask = {"query": query}
            return statistics.median(
                ms(lambda: server.call("workspace/symbol", ask)) for _ in range(5)
            )

        turns = [(max(map(query_ms, queries)), one_read()) for _ in range(5)]
        slowest, read_ms = map(min, zip(*turns, strict=True))
        yield Row("Workspace symbols in the distribution, slowest query", slowest, read_ms, "ms", 1)
