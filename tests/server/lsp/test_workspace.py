"""Settings on disk, and workspace symbols."""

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
