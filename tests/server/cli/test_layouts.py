"""What a project says about its indentation, and what `init` learns of it."""

import tomllib

import pytest

from support.pipes import Pipes

MACRO = "(defmacro guarded (lock (a &key b) &body body)\n  body)\n"
CALL = "(guarded lock\n    (a\n     :b 1)\n  (f))\n"
FLAT = "(guarded lock\n(a\n:b 1)\n(f))\n"


@pytest.mark.parametrize("marker", ["lispread.toml", "kit.asd", ".git/HEAD"])
def test_a_macro_with_a_body_is_known_whichever_files_are_named(project, run, marker):
    home = project({marker: "", "src/macros.lisp": MACRO, "tests/a.lisp": FLAT})
    assert run("fmt", "tests/a.lisp").status == 0
    assert (home / "tests/a.lisp").read_text() == CALL


def test_the_editor_agrees_and_heeds_its_options(project):
    home = project({"lispread.toml": "", "src/macros.lisp": MACRO})

    def new_texts(text, **more):
        options = {"tabSize": 8, "insertSpaces": True, **more}
        server.open(text, (home / "a.lisp").as_uri(), "lisp")
        return [edit["newText"] for edit in server.ask("formatting", options=options)]

    with Pipes() as server:
        server.start()
        assert new_texts(FLAT) == ["    ", "     ", "  "]
        assert new_texts("(f)", insertFinalNewline=True) == ["\n"]
        assert new_texts("(f)\n\n\n", trimFinalNewlines=True) == ["\n"]
        assert new_texts("(f)\n\n\n", insertFinalNewline=True) == []
        assert new_texts("(f) \n", trimTrailingWhitespace=False) == []


def test_dir_locals_are_read_as_data(project, run):
    settings = """((scheme-mode (eval . (put 'mine 'scheme-indent-function 1))
      ;; (eval . (put 'other 'scheme-indent-function 1))
      (eval . (delete-file "a.scm")))
     (lisp-mode (eval put 'pair 'common-lisp-indent-function '(6 &body))))"""
    files = {"s/a.scm": "(mine a\nb)\n(other a\nb)\n", "b.lisp": "(pair\na\nb)\n"}
    home = project({".dir-locals.el": settings, **files})
    run("fmt")
    assert (home / "s/a.scm").read_text() == "(mine a\n  b)\n(other a\n       b)\n"
    assert (home / "b.lisp").read_text() == "(pair\n      a\n  b)\n"


def test_editorconfig_can_ask_for_tabs(project, run):
    home = project(
        {".editorconfig": "[*.scm]\nindent_style = tab\ntab_width = 4\n", "a.scm": "(list a\nb)\n"}
    )
    run("fmt")
    assert (home / "a.scm").read_text() == "(list a\n\t  b)\n"
    assert run("fmt", "--check").status == 0


PROJECT = {
    "a.scm": "(define-module (a))\n" + "(my-when (f)\n  (g)\n  (h))\n(odd\n   a\n b)\n" * 3,
    "b.lisp": "(f #L(g !1))\n",
    "c.rkt": "#lang mine\n(a)\n",
    "d.rkt": "#lang outline\ntop\n  child\n",
    "vendor/x/e.scm": "(f\nx)\n",
}


def test_init_writes_what_it_met(project, run):
    home = project(PROJECT)
    assert run("init")[::2] == (
        0,
        "Wrote lispread.toml. With it `lispread fmt` would move 0 of 25 lines.\n",
    )
    assert tomllib.loads((home / "lispread.toml").read_text()) == {
        "version": 1,
        "exclude": ["/vendor/"],
        "reader": {"implementation": "guile", "macro-characters": {"#L": "prefix"}},
        "languages": {"mine": "s-expression", "outline": "foreign"},
        "indent": {"my-when": 1, "odd": [3, 1]},
    }
    assert run("fmt", "--check").status == run("check", "--fail-on", "warning").status == 0


def test_init_never_overwrites(project, run):
    mine = "[indent]\nodd = [3, 1]\n"
    home = project({"a.scm": PROJECT["a.scm"], "lispread.toml": mine})
    status, out, err = run("init")
    assert (status, (home / "lispread.toml").read_text(), "left as it is" in err) == (0, mine, True)
    assert tomllib.loads(out)["indent"] == {"my-when": 1}


def test_init_in_an_empty_folder(project, run):
    home = project({})
    assert run("init").status == 0
    assert tomllib.loads((home / "lispread.toml").read_text()) == {"version": 1}
