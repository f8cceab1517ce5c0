"""Libraries are found where their Lisp would look, and only read."""

import os

import pytest

from lispread_server.features.navigation.completion import details
from support.names import Marked, Opened

KIT = {
    "kit/kit.asd": """#+never (pushnew :other *features*)
        (defsystem "kit" :components ((:file "package") #+other (:file "other") (:file "own")))""",
    "kit/package.lisp": "(defpackage :kit (:use :cl) (:export :flatten))",
    "kit/other.lisp": "(in-package :kit) (defun flatten (other))",
    "kit/own.lisp": '(in-package :kit) (defun flatten (tree) "All leaves." tree)',
}
APP = {"app.asd": '(defsystem "app" :depends-on ("kit"))'}
MODULE = "(define-module (kit flat) #:export (flatten)) (define (flatten tree) tree)"
LIBRARY = "(define-library (kit flat) (export flatten) (begin (define (flatten tree) tree)))"
COLLECTION = "#lang racket/base\n(provide flatten)\n(define (flatten tree) tree)"


@pytest.fixture
def home(tmp_path_factory, monkeypatch):
    """Writes files into a user's folder, which is outside the project."""
    folder = tmp_path_factory.mktemp("home").resolve()
    for name in [each for each in os.environ if each.startswith(("XDG_", "PLT", "GUILE_", "CL_"))]:
        monkeypatch.delenv(name)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(folder))

    def write(files, below=""):
        for name, text in files.items():
            (folder / below / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / below / name).write_text(text)
        return folder

    return write


def homes(marked):
    return [os.path.basename(path) for path, _ in marked.definitions()]


@pytest.mark.parametrize(
    ("below", "variable", "configuration"),
    [
        ("quicklisp/dists/quicklisp/software", "", ""),
        ("quicklisp/local-projects", "", ""),
        ("common-lisp", "", ""),
        (".local/share/common-lisp/source", "", ""),
        ("data/common-lisp/source", "XDG_DATA_HOME", ""),
        ("data", "CL_SOURCE_REGISTRY", ""),
        ("lisp", "", '(:tree (:home "lisp/"))'),
    ],
)
def test_a_system_is_found(project, home, monkeypatch, below, variable, configuration):
    folder = home(KIT, below)
    home({".config/common-lisp/source-registry.conf.d/a.conf": configuration})
    monkeypatch.setenv(variable or "UNUSED", str(folder / "data"))
    marked = Marked(project, APP | {"a.lisp": "(kit:flat¦ten x)"})
    assert homes(marked) == ["own.lisp"]
    assert marked.hover().code == "(defun flatten (tree) ...\n\nAll leaves."


def test_a_dependency_is_completed(project, home):
    home(KIT, "common-lisp")
    marked = Marked(project, APP | {"a.lisp": "(kit:fla¦)"})
    assert marked.completions() == ["flatten"]
    asked = (marked.folder.project, marked.path, marked.names.view, marked.offset)
    described, signature = details(*asked, "flatten")
    assert (signature, described.code[-11:]) == ("(flatten tree)", "All leaves.")
    assert "kit:" in Marked(project, {"a.lisp": "(ki¦)"}).completions()


def test_the_implementations_own_source_is_read(project, home, monkeypatch):
    order = '(#+win32 ("src/code/win") ("src/code/run") ("src/code/cross" :not-target))'
    source = '(in-package "SB-IMPL")\n(defun run-program (program args))\n(defun car (list))'
    files = {f"src/code/{name}.lisp": source for name in ("win", "run", "cross")}
    uiop = "(defpackage :uiop (:export :getenv)) (in-package :uiop) (defun getenv (x))"
    files |= {"src/cold/build-order.lisp-expr": order, "contrib/asdf/uiop.lisp": uiop}
    monkeypatch.setenv("SBCL_SOURCE_ROOT", str(home(files)))
    for call, file in [("sb-ext:run-program", "run"), ("car", "run"), ("uiop:getenv", "uiop")]:
        assert homes(Marked(project, {"a.lisp": f"({call}¦ x)"})) == [f"{file}.lisp"]


@pytest.mark.parametrize(
    ("file", "text", "variable", "user"),
    [
        ("lib/kit/flat.scm", MODULE, "GUILE_LOAD_PATH", "(use-modules (kit flat))"),
        (".guix-profile/share/guile/site/3.0/kit/flat.scm", MODULE, "", "(use-modules (kit flat))"),
        ("lib/kit/flat.sld", LIBRARY, "CHIBI_MODULE_PATH", "(import (kit flat))"),
    ],
)
def test_a_scheme_library_is_found(project, home, monkeypatch, file, text, variable, user):
    monkeypatch.setenv(variable or "UNUSED", str(home({file: text}) / "lib"))
    assert homes(Marked(project, {"a.scm": f"{user} (flat¦ten x)"})) == [os.path.basename(file)]
    assert Marked(project, {"a.scm": f"{user} (flatt¦)"}).completions() == ["flatten"]


@pytest.mark.parametrize(
    ("files", "name", "text"),
    [
        (KIT, "a.lisp", "(kit:flatten ¦)"),
        ({"kit/flat.scm": MODULE}, "a.scm", "(use-modules (kit flat)) (flatten ¦)"),
        ({"kit/flat.rkt": COLLECTION}, "a.rkt", "(require kit/flat) (flatten ¦)"),
    ],
)
def test_a_setting_names_more_folders(project, home, files, name, text):
    home(files, "more")
    marked = Marked(project, {"lispread.toml": 'libraries = ["~/more"]', name: text})
    assert marked.signatures() == (["(flatten tree)"], "tree")


def test_a_bad_setting_is_named(project, run):
    project({"lispread.toml": 'libraries = "more"', "a.rkt": "1"})
    assert "`libraries` must be a list of folders" in run("check").err


def test_exports_and_definitions_may_be_in_included_files(project):
    files = {
        "m.scm": '(define-module (m)) (include "exports.scm") (include "body.scm")',
        "exports.scm": "(export flatten) ; flatten",
        "body.scm": "(define («flatten» tree) tree)",
    }
    marked = Marked(project, files | {"a.scm": "(use-modules (m)) (flat¦ten x)"})
    assert marked.definitions() == marked.expected
    assert "flatten" in marked.completions()


def test_a_method_adds_to_the_generic_that_it_imports(project):
    files = {
        "m.scm": "(define-module (m) #:export (shut)) (define-method («shut» (a <a>)) a)",
        "a.scm": "(define-module (a) #:use-module (m)) (define-method (shut (b <b>)) b) (sh¦ut 1)",
    }
    marked = Marked(project, files)
    assert marked.definitions() == marked.expected


RACKET = {
    "racket/collects/racket/base.rkt": "",
    "racket/pkgs/base/info.rkt": '(define version "8.7")',
}


def package(version, body=COLLECTION):
    return {f"{version}/links.rktd": '(("kit" "kit"))', f"{version}/kit/flat.rkt": body}


@pytest.mark.parametrize(
    ("files", "variable"),
    [
        ({f".local/share/racket/{k}": v for k, v in package("8.7").items()}, ""),
        ({f"data/racket/{k}": v for k, v in package("8.7").items()}, "XDG_DATA_HOME"),
        ({".racket/8.7/collects/kit/flat.rkt": COLLECTION}, ""),
        ({"data/kit/flat.rkt": COLLECTION}, "PLTCOLLECTS"),
    ],
)
def test_a_collection_is_found_for_the_installed_version(
    project, home, monkeypatch, files, variable
):
    folder = home(RACKET | files)
    for version in ("8.0", "8.9"):
        home(package(version, COLLECTION.replace("tree", "other")), ".racket")
    monkeypatch.setenv(variable or "UNUSED", str(folder / "data"))
    marked = Marked(project, {"a.rkt": "(require kit/flat) (flatten ¦)"}, str(folder / "racket"))
    assert marked.signatures()[0] == ["(flatten tree)"]


@pytest.mark.parametrize(
    ("name", "text", "files", "below"),
    [
        ("a.rkt", "(require kit/flat) (flatten x)", package("8.7"), ".racket"),
        ("a.lisp", "(kit:flatten x)", KIT, "quicklisp/dists/quicklisp/software"),
        (
            "a.scm",
            "(use-modules (kit flat)) (flatten x)",
            {"kit/flat.scm": MODULE},
            ".guix-profile/share/guile/site",
        ),
    ],
)
def test_an_install_is_noticed(project, home, name, text, files, below):
    racket = home(RACKET) / "racket"
    path, offset = os.path.realpath(project({name: text}) / name), text.index("flatten")
    opened = Opened(os.path.dirname(path), str(racket))
    assert opened.names(path, offset).at(offset).meaning is None
    home(files, below)
    opened.project.refreshed()
    assert opened.names(path, offset).at(offset).meaning.places


def test_the_installed_manual_is_shown(project, home):
    lines = "procedure\n(flatten\xa0tree\xa0[depth])\xa0->\xa0list?\n\xa0\xa0tree\xa0:\xa0any/c\n"
    entry = "((c def c (c (? . 0) q flatten)) q (0 . 3))"
    table = f'((3) 0 () 1 ((q lib "kit/flat.rkt")) () (h ! (equal) {entry}))\n'
    folder = home(RACKET | {"racket/collects/kit/flat.rkt": COLLECTION})
    (folder / "racket/doc/kit").mkdir(parents=True)
    (folder / "racket/doc/kit/blueboxes.rktd").write_bytes(f"{len(table)}\n{table}{lines}".encode())
    marked = Marked(project, {"a.rkt": "(require kit/flat) (flat¦ten x)"}, str(folder / "racket"))
    assert marked.hover()[2:4] == (
        "A function of kit/flat.",
        "(flatten tree [depth]) -> list?\n  tree : any/c",
    )


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("(cl-ppcre:register-groups-bind (a) (r s)\nx)", "  x)"),
        ("(trivia:match a\nx)", "  x)"),
        ("(defpackage :p (:use :cl :fiveam)) (in-package :p)\n(test a\nx)", "  x)"),
        ("(defpackage :p (:use :cl)) (in-package :p)\n(test a\nx)", "      x)"),
        ("(defun let-match (a b))\n(let-match a\nx)", "           x)"),
    ],
)
def test_a_librarys_macro_is_indented_without_the_library(project, home, run, text, line):
    folder = project({"a.lisp": text})
    assert run("fmt", "a.lisp").status == 0
    assert (folder / "a.lisp").read_text().splitlines()[-1] == line
    assert run("fmt", "-", "--dialect", "common-lisp", stdin=text.encode()).out.endswith(
        f"\n{line}"
    )
