"""Settings on disk, and workspace symbols."""

import asyncio
import os
import signal
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from lispread_server.lsp import index
from lispread_server.lsp.client import Client
from lispread_server.project.config import Configs
from support.platforms import needs_linux

CAPABILITIES = {
    "window": {"workDoneProgress": True},
    "workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}},
}


def test_a_change_to_the_settings_needs_no_restart(fresh, project):
    folder = project({})
    assert fresh.start().open("1/0", (folder / "a.rkt").as_uri()).diagnostics()[0]["severity"] == 1
    project({"draft": '[severity]\ndivision-by-zero = "warning"'})
    (folder / "draft").rename("lispread.toml")
    assert fresh.diagnostics()[0]["severity"] == 2
    project({"draft": "severty = 1"})
    (folder / "draft").rename("lispread.toml")
    shown = fresh.wait(lambda message: message.get("method") == "window/showMessage")
    assert "did you mean `severity`" in shown["params"]["message"]


def test_the_index_shows_progress_and_stays_current(fresh, project):
    def indexed():
        fresh.wait(lambda message: message.get("params", {}).get("value") == {"kind": "end"})

    def names(query):
        return [each["name"] for each in fresh.call("workspace/symbol", {"query": query})["result"]]

    files = {f"{n}.rkt": f"(define old-{n} 1)" for n in range(30)}
    folder = project({**files, "a.lisp": "(defun make-area ()) (defun area ())"})
    fresh.start(CAPABILITIES, rootUri=folder.as_uri())
    indexed()
    assert names("AREA") == ["area", "make-area"]
    assert names("mkar") == ["make-area"]

    project({name: text.replace("old", "new") for name, text in files.items()})
    (folder / "a.lisp").unlink()
    fresh.notify("workspace/didChangeWatchedFiles", {"changes": []})
    indexed()
    assert (names("area"), names("old"), len(names("new"))) == ([], [], 30)

    fresh.open("(define unsaved 1)", (folder / "0.rkt").as_uri())
    assert (names("unsaved"), len(names("new"))) == (["unsaved"], 29)


def symbols(server, query=""):
    return server.call("workspace/symbol", {"query": query})["result"]


def await_names(server, *wanted):
    for _ in range(600):
        if (names := sorted(each["name"] for each in symbols(server))) == list(wanted):
            return
        time.sleep(0.05)
    raise AssertionError(names)


def changed(server, *paths):
    changes = [{"uri": path.as_uri(), "type": 2} for path in paths]
    server.notify("workspace/didChangeWatchedFiles", {"changes": changes})


def test_a_name_that_is_not_utf_8_is_valid_text(fresh, project):
    fresh.start(rootUri=project({"a.rkt": b"(define caf\xe9 1)"}).as_uri())
    await_names(fresh, "caf\ufffd")


def test_the_last_good_settings_stay_and_the_fault_is_shown_once(fresh, project):
    good = 'exclude = ["b.rkt"]\nseverity.division-by-zero = "off"'
    folder = project({"lispread.toml": good, "a.rkt": "(define a 1)", "b.rkt": "(define b 1)"})
    fresh.start(CAPABILITIES, rootUri=folder.as_uri()).open("1/0", (folder / "c.rkt").as_uri())
    assert fresh.diagnostics() == []
    for typo in ("severty = 1", "severt = 22"):
        changed(fresh, project({"lispread.toml": typo, "d.rkt": "(define d 1)"}) / "lispread.toml")
        assert fresh.diagnostics() == []
        await_names(fresh, "a", "d")
    assert [each.get("method") for each in fresh.passed].count("window/showMessage") == 1


def test_a_client_that_watches_nothing_gets_a_current_answer(fresh, project):
    folder = project({"src/a.rkt": "(define a 1)", "b.rkt": "(define b 1)"})
    await_names(fresh.start(rootUri=folder.as_uri()), "a", "b")
    project({"src/a.rkt": "(define aa 1)", "src/new/c.rkt": "(define c 1)"})
    (folder / "b.rkt").unlink()
    assert sorted(each["name"] for each in symbols(fresh)) == ["aa", "c"]


def test_a_save_or_a_rename_looks_only_at_what_changed(fresh, project):
    folder = project({"src/a.rkt": "(define a 1)", "b.rkt": "(define b 1)", ".gitignore": "out"})
    await_names(fresh.start(CAPABILITIES, rootUri=folder.as_uri()), "a", "b")
    project({"b.rkt": "(define bb 1)", "unseen.rkt": "(define u 1)", "out/o.rkt": "(define o 1)"})
    fresh.notify("textDocument/didSave", {"textDocument": {"uri": (folder / "b.rkt").as_uri()}})
    (folder / "src").rename("lib")
    changed(fresh, folder / "src", folder / "lib", folder / "out/o.rkt")
    places = sorted((each["name"], each["location"]["uri"]) for each in symbols(fresh))
    assert places == [("a", (folder / "lib/a.rkt").as_uri()), ("bb", (folder / "b.rkt").as_uri())]


def test_a_linked_root_shows_each_symbol_once(fresh, project):
    folder = project({"real/a.rkt": "(define a 1)"})
    (folder / "link").symlink_to("real")
    await_names(fresh.start(rootUri=(folder / "link").as_uri()), "a")
    fresh.open("(define a 1)", (folder / "real/a.rkt").as_uri())
    assert len(symbols(fresh)) == 1


def test_settings_reach_the_index_and_keep_what_they_do_not_name(fresh, project):
    def configure(**settings):
        fresh.notify("workspace/didChangeConfiguration", {"settings": {"lispread": settings}})

    folder = project({"a.rkt": "(define a 1) (defun b ())"})
    await_names(fresh.start(rootUri=folder.as_uri()), "a")
    configure(dialect="common-lisp")
    await_names(fresh, "a", "b")
    configure(indexWorkspace=False)
    await_names(fresh)
    configure(dialect="racket")
    assert symbols(fresh) == []


@needs_linux
def test_the_indexer_is_started_again(fresh, project):
    folder = project({"a.rkt": "(define a 1)"})
    children = Path(f"/proc/{fresh.process.pid}/task/{fresh.process.pid}/children")
    fresh.start(CAPABILITIES, rootUri=folder.as_uri())
    while not (indexer := children.read_text()):
        assert symbols(fresh) == []
    os.kill(int(indexer), signal.SIGKILL)
    await_names(fresh, "a")


@pytest.mark.parametrize(("where", "kind"), [("workspace", 23), ("textDocument", 5)])
def test_symbol_kinds_follow_the_workspaces_capability(fresh, where, kind):
    kinds = {"symbolKind": {"valueSet": list(range(1, 27))}}
    fresh.start({where: {"symbol": kinds, "documentSymbol": kinds}}).open("(struct a ())")
    assert [each["kind"] for each in symbols(fresh)] == [kind]


async def test_a_change_is_seen_while_the_first_indexer_is_still_ending(project, monkeypatch):
    lingering = "import time, lispread_server.lsp.indexer as it; it.main(); time.sleep(0.3)"
    monkeypatch.setattr(index, "python_running", lambda _: [sys.executable, "-c", lingering])
    filled = index.Index(SimpleNamespace(client=Client()), Configs({}))
    filled.cover([str(project({"a.rkt": "(define old 1)"}))], None)
    async with asyncio.timeout(60):
        while not filled.files.entries():
            await asyncio.sleep(0.01)
    project({"a.rkt": "(define newer 1)"})
    filled.refresh_what_changed()
    await filled.settled()
    assert [names for names, _ in filled.files.entries().values()] == ["\nnewer\n"]
