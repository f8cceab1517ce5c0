"""The server on whole projects and their libraries, against one `read-syntax` of `text.rkt`."""

import contextlib
import re
import statistics
import tempfile
import time
from pathlib import Path

from measures import LISPREAD, Row, ms
from support.pipes import Pipes, at, span

COMMAND = [LISPREAD, "server"]
CAPABILITIES = {
    "window": {"workDoneProgress": True},
    "workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}},
}
EVERY_USE = {"context": {"includeDeclaration": True}}
# A file that uses Debian's libraries. Each of its last lines starts with a name from one.
USERS = {
    "a.rkt": "#lang racket\n(require json)\n(read-json p)\n(write-json 1)\n(hash-ref h 1)",
    "a.lisp": "(in-package :cl-user)\n\n(alexandria:flatten x)\n(alexandria:iota 1)\n(mapc f x)",
    "a.scm": "(use-modules (srfi srfi-1))\n\n(fold f 0 x)\n(span f x)\n(assoc-ref x 1)",
}


def _megabytes(process, field):
    """Of a process and its children."""
    with contextlib.suppress(OSError, TypeError):  # a child may have ended
        own = int(re.search(rf"{field}:\s*(\d+)", Path(f"/proc/{process}/status").read_text())[1])
        lists = Path(f"/proc/{process}/task").glob("*/children")
        children = [child for each in lists for child in each.read_text().split()]
        return own / 1024 + sum(_megabytes(child, field) for child in children)
    return 0


@contextlib.contextmanager
def _indexed(folder):
    """A server that has indexed a folder. It notes how long that took, and its most memory."""
    with Pipes(COMMAND) as server:
        server.start(CAPABILITIES, rootUri=folder.as_uri())
        start, server.peak = time.perf_counter(), 0

        def is_end(message):
            server.peak = max(server.peak, _megabytes(server.process.pid, "VmHWM"))
            return message.get("params", {}).get("value") == {"kind": "end"}

        server.wait(is_end)
        server.index_ms = 1000 * (time.perf_counter() - start)
        yield server


def _at_definition(server, path, name):
    before = path.read_text().partition(f"(define ({name}")[0] + "(define ("
    server.open(path.read_text(), path.as_uri())
    return at(before.count("\n"), len(before.rpartition("\n")[2]))


def references(folder, one_read):
    with _indexed(folder) as server:
        lists, strings = (next(folder.rglob(f"racket/{each}.rkt")) for each in ("list", "string"))
        for name, path in {"string-normalize-spaces": strings, "remove-duplicates": lists}.items():
            ask = {"position": _at_definition(server, path, name), **EVERY_USE}
            files = {each["uri"] for each in server.ask("references", **ask)}
            turns = [
                (ms(lambda a=ask: server.ask("references", **a)), one_read()) for _ in range(3)
            ]
            ours, read_ms = map(min, zip(*turns, strict=True))
            yield Row(f"References to `{name}`, in {len(files)} files", ours, read_ms, "ms", 5)
        yield Row(
            "Peak memory with the distribution",
            _megabytes(server.process.pid, "VmHWM"),
            250,
            "MB",
            1,
        )
        ask, resident = {"position": _at_definition(server, lists, "first"), **EVERY_USE}, []
        for _ in range(50):
            assert len(server.ask("references", **ask)) > 100
            resident.append(_megabytes(server.process.pid, "VmRSS"))
        yield Row("Memory after 50 searches for `first`", resident[-1], 300, "MB", 1)
        yield Row("The same, against after 5", round(resident[-1]), round(resident[4]), "MB", 1)


@contextlib.contextmanager
def _generated(count):
    """A Common Lisp project in which the first 250 files call one function."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        (folder / "lispread.toml").write_text("")
        (folder / "a.lisp").write_text("(defun shared (x)\n  (when-ready x\n    x))\n")
        (folder / "b.lisp").write_text("(defmacro when-ready (x &body b) `(when ,x ,@b))\n")
        for number in range(count):
            call = "shared" if number < 250 else "list"
            forms = (
                f"(defun f{number}-{n} (x)\n  (let ((y x))\n    ({call} y)))\n" for n in range(20)
            )
            (folder / str(number // 100)).mkdir(exist_ok=True)
            (folder / str(number // 100) / f"{number}.lisp").write_text("".join(forms))
        yield folder


def _enter_ms(server):
    options = {"tabSize": 2, "insertSpaces": True}
    server.change(span(1, 15, 1, 15), "\n")
    taken = ms(lambda: server.ask("onTypeFormatting", position=at(2, 0), ch="\n", options=options))
    server.change(span(1, 15, 2, 0), "")
    return taken


def _wait_during_rename_ms(server):
    """The longest that another request waits."""
    params = {"textDocument": {"uri": server.uri}, "position": at(0, 8), "newName": "common"}
    server.send({"id": "rename", "method": "textDocument/rename", "params": params})
    waits = []
    while not any(each.get("id") == "rename" for each in server.passed):
        waits.append(ms(lambda: server.ask("lispread/matchingBracket", position=at(0, 0))))
    assert "result" in next(each for each in server.passed if each.get("id") == "rename")
    return max(waits)


def scaling(one_read):
    costs = []
    for count in (1000, 10_000):
        with _generated(count) as folder, _indexed(folder) as server:
            costs.append((server.index_ms, server.peak))
            if count > 1000:
                server.open((folder / "a.lisp").read_text(), (folder / "a.lisp").as_uri(), "lisp")
                enters = []
                for _ in range(9):
                    changes = [{"uri": (folder / "b.lisp").as_uri(), "type": 2}]
                    server.notify("workspace/didChangeWatchedFiles", {"changes": changes})
                    time.sleep(0.5)
                    enters.append(_enter_ms(server))
                waited = _wait_during_rename_ms(server)
    (few_ms, few_mb), (many_ms, many_mb) = costs
    yield Row("Indexing 10,000 files, against 1,000", many_ms, few_ms, "ms", 12)
    yield Row("Its memory", many_mb, few_mb, "MB", 12)
    yield Row(
        "Enter in that project, after a file changes",
        statistics.median(enters),
        one_read(),
        "ms",
        1,
    )
    yield Row("The longest wait during a rename over 250 files", waited, one_read(), "ms", 10)


def _hovers_ms(name, text):
    """The first, and each later one on another name."""
    with tempfile.TemporaryDirectory() as folder, Pipes(COMMAND) as server:
        path = Path(folder).resolve() / name
        path.write_text(text)
        server.start(CAPABILITIES, rootUri=path.parent.as_uri()).open(text, path.as_uri(), "")
        time.sleep(1.5)
        ends = [at(n, line.index(" ") - 1) for n, line in enumerate(text.split("\n")) if n > 1]
        replies = []
        times = [ms(lambda p=p: replies.append(server.ask("hover", position=p))) for p in ends]
        assert all(replies)
        return times[0], max(times[1:])


def hovers(one_read):
    for name, text in USERS.items():
        first, later = map(min, zip(*(_hovers_ms(name, text) for _ in range(3)), strict=True))
        read_ms = one_read()
        yield Row(f"The first hover on a dependency's name in `{name}`", first, read_ms, "ms", 10)
        yield Row("A later one, on another name", later, read_ms, "ms", 1)
