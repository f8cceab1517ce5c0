"""Callers, callees, methods and moves, over the protocol."""

import pytest

from support.pipes import Pipes, at, span

FILES = {
    "a.lisp": "(defpackage :p (:export :area))\n(in-package :p)\n(defgeneric area (s))\n"
    "(defun show (s) (print (area s)) (twice (area s)))\n(defun twice (n) n)",
    "b.lisp": "(in-package :p)\n(defmethod area ((s disc)) 1)\n"
    "(defmethod area ((s box)) 2)\n(area 1)",
    "g.scm": "(define-generic size)\n(define-method (size (a <a>)) 1)\n(define-method (size b) 2)",
    "m.scm": "(define-class <c> ()) (define (f) 1) (define (g) 2)\n"
    "(define-method (m (x <c>)) (f))\n(define-method (m (x <c>) y) (g))",
    "s.lisp": "(defgeneric at (x))\n(defgeneric (setf at) (v x))\n(defmethod at (x) 1)\n"
    "(defmethod (setf at) (v x) 2)\n(defun pick (x) (case x (at 1)))\n(defun by () (funcall 'at))",
    "lib.rkt": "#lang racket\n(provide f)\n(define (f) 1)",
    "use.rkt": '#lang racket\n(require "lib.rkt")\n(define (g) (f))',
}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    home = tmp_path_factory.mktemp("project").resolve()
    for name, text in FILES.items():
        (home / name).write_text(text)
    with Pipes() as pipes:
        pipes.uris = {name: (home / name).as_uri() for name in FILES}
        yield pipes.start(rootUri=home.as_uri(), initializationOptions={"racket": "none"})


def calls(server, name, position, direction, end):
    server.uri = server.uris[name]
    (item,) = server.ask("prepareCallHierarchy", position=position)
    found = server.call(f"callHierarchy/{direction}Calls", {"item": item})["result"]
    return {each[end]["name"]: len(each["fromRanges"]) for each in found}


def test_callers(server):
    assert server.capabilities["callHierarchyProvider"]
    assert calls(server, "a.lisp", at(2, 13), "incoming", "from") == {"show": 2, "b.lisp": 1}
    assert calls(server, "use.rkt", at(2, 13), "incoming", "from") == {"g": 1}


def test_callees(server):
    assert calls(server, "a.lisp", at(3, 8), "outgoing", "to") == {"area": 2, "twice": 1}
    assert calls(server, "use.rkt", at(2, 9), "outgoing", "to") == {"f": 1}


@pytest.mark.parametrize(
    ("name", "position", "file"), [("a.lisp", at(3, 25), "b.lisp"), ("g.scm", at(0, 17), "g.scm")]
)
def test_a_generics_methods(server, name, position, file):
    server.uri = server.uris[name]
    found = server.ask("implementation", position=position)
    lines = [(each["uri"], each["range"]["start"]["line"]) for each in found]
    assert lines == [(server.uris[file], 1), (server.uris[file], 2)]


def test_each_method_has_its_own_callees(server):
    assert calls(server, "m.scm", at(2, 16), "outgoing", "to") == {"g": 1}


def test_data_is_no_call(server):
    assert calls(server, "s.lisp", at(0, 13), "incoming", "from") == {"by": 1}


@pytest.mark.parametrize(("position", "line"), [(at(0, 13), 2), (at(1, 19), 3)])
def test_a_setter_has_its_own_methods(server, position, line):
    server.uri = server.uris["s.lisp"]
    found = server.ask("implementation", position=position)
    assert [each["range"]["start"]["line"] for each in found] == [line]


def test_a_move_changes_the_path(server):
    assert server.capabilities["workspace"]["fileOperations"]["willRename"]["filters"]
    old = server.uris["lib.rkt"]
    files = [{"oldUri": old, "newUri": old.replace("lib.rkt", "core.rkt")}]
    assert server.call("workspace/willRenameFiles", {"files": files})["result"] == {
        "changes": {server.uris["use.rkt"]: [{"range": span(1, 10, 1, 17), "newText": "core.rkt"}]}
    }
    elsewhere = [{"oldUri": "untitled:a", "newUri": "untitled:b"}]
    assert server.call("workspace/willRenameFiles", {"files": elsewhere})["result"] is None
