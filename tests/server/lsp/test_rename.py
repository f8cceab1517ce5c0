"""Renames over the protocol: doubts, and the files that an index can lose or misplace."""

import subprocess

import pytest

from support.pipes import REFUSED, at

LIBRARY = "#lang racket/base\n(provide area)\n(define (area) 1)\n"
USER = '#lang racket/base\n(require "lib.rkt")\n(area)\n'
PLAIN = {
    "workspace": {
        "workspaceEdit": {"documentChanges": True},
        "didChangeWatchedFiles": {"dynamicRegistration": True},
    }
}
CONFIRMS = {
    "workspace": {"workspaceEdit": {"documentChanges": True, "changeAnnotationSupport": {}}}
}


def start(server, home, capabilities=PLAIN, root=""):
    folder = None if root is None else (home / root).as_uri()
    server.start(capabilities, rootUri=folder, initializationOptions={"racket": "none"})
    return server.open(LIBRARY, (home / "lib.rkt").as_uri())


def rename(server):
    params = {"textDocument": {"uri": server.uri}, "position": at(2, 10), "newName": "size"}
    return server.call("textDocument/rename", params)


def edited(server):
    changes = rename(server)["result"]["documentChanges"]
    return sorted(each["textDocument"]["uri"].rpartition("/")[2] for each in changes)


def refusal(server):
    error = rename(server)["error"]
    assert error["code"] == REFUSED
    return error["message"]


DOUBTFUL = {
    "an unknown import": ({"b.rkt": "#lang racket/base\n(require mine)\n(area)"}, "b.rkt:3"),
    "an excluded file": ({"b.rkt": USER, "lispread.toml": 'exclude = ["b.rkt"]'}, "b.rkt:3"),
}


@pytest.mark.parametrize("kind", DOUBTFUL)
def test_a_doubt_is_confirmed_where_the_client_can_ask(fresh, project, kind):
    home = project({"lib.rkt": LIBRARY, "a.rkt": USER, **DOUBTFUL[kind][0]})
    result = rename(start(fresh, home, CONFIRMS))["result"]
    asked = {
        change["textDocument"]["uri"].rpartition("/")[2]: [
            result["changeAnnotations"][edit["annotationId"]]["needsConfirmation"]
            for edit in change["edits"]
            if "annotationId" in edit
        ]
        for change in result["documentChanges"]
    }
    assert asked == {"lib.rkt": [], "a.rkt": [], "b.rkt": [True]}


@pytest.mark.parametrize("kind", DOUBTFUL)
def test_a_doubt_is_listed_for_any_other(fresh, project, kind):
    files, place = DOUBTFUL[kind]
    assert place in refusal(start(fresh, project({"lib.rkt": LIBRARY, **files})))


def test_a_doubt_about_the_whole_marks_every_edit(fresh, project):
    home = project({"lib.rkt": LIBRARY, "b.rkt": USER.encode() + b"; caf\xe9\n"})
    result = rename(start(fresh, home, CONFIRMS))["result"]
    assert all("annotationId" in e for each in result["documentChanges"] for e in each["edits"])
    assert ["not UTF-8" in each["label"] for each in result["changeAnnotations"].values()] == [True]


def test_raw_bytes_before_a_name_stop_the_edit(fresh, project):
    home = project({"lib.rkt": LIBRARY, "b.rkt": USER.encode() + b'(list "\xe9\xe9" area)'})
    assert "open it first" in refusal(start(fresh, home, CONFIRMS))


@pytest.mark.parametrize("root", [None, "elsewhere"])
def test_the_files_beside_one_outside_the_workspace_are_edited(fresh, project, root):
    home = project({"lib.rkt": LIBRARY, "a.rkt": USER, "elsewhere/c.rkt": ""})
    assert edited(start(fresh, home, root=root)) == ["a.rkt", "lib.rkt"]


def test_a_folder_that_is_removed_and_added_at_once_stays(fresh, project):
    home = project({"lib.rkt": LIBRARY, "sub/a.rkt": USER.replace("lib.rkt", "../lib.rkt")})
    folders = [{"uri": home.as_uri(), "name": "home"}]
    event = {"event": {"added": folders, "removed": folders}}
    start(fresh, home).notify("workspace/didChangeWorkspaceFolders", event)
    assert edited(fresh) == ["a.rkt", "lib.rkt"]


def test_a_tracked_file_is_indexed_though_it_is_ignored(fresh, project):
    home = project({"lib.rkt": LIBRARY, ".gitignore": "made*.rkt\n"})
    subprocess.run(["git", "init", "-q"], check=True)
    assert edited(start(fresh, home)) == ["lib.rkt"]
    project({"made.rkt": USER, "made-too.rkt": USER})
    subprocess.run(["git", "add", "-f", "made.rkt"], check=True)
    changes = [{"uri": (home / name).as_uri(), "type": 1} for name in ("made.rkt", "made-too.rkt")]
    fresh.notify("workspace/didChangeWatchedFiles", {"changes": changes})
    assert edited(fresh) == ["lib.rkt", "made.rkt"]


def test_a_file_that_is_open_twice_with_two_texts_is_left(fresh, project):
    home = project({"lib.rkt": LIBRARY})
    (home / "link.rkt").symlink_to("lib.rkt")
    start(fresh, home).open(LIBRARY + "\n", (home / "link.rkt").as_uri())
    assert "open twice" in refusal(fresh)


def test_a_users_installed_packages_are_never_edited(project, monkeypatch, request):
    package = ".local/share/racket/8.7/pkgs/kit/a.rkt"
    home = project({"lib.rkt": LIBRARY, package: USER.replace("lib.rkt", "../" * 6 + "lib.rkt")})
    monkeypatch.setenv("HOME", str(home))
    assert "outside the workspace" in refusal(start(request.getfixturevalue("fresh"), home))
