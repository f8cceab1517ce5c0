"""What a project says about its indentation, and what `init` learns of it."""

import re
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
    "vendor/x/.git": "gitdir: elsewhere\n",
}


def test_init_writes_what_it_met(project, run):
    home = project(PROJECT)
    assert run("init")[::2] == (
        0,
        "Wrote lispread.toml. With it `lispread check` would stop checking 2 of 5 files, "
        "and `lispread fmt` would move 0 of 25 lines.\n",
    )
    assert tomllib.loads((home / "lispread.toml").read_text()) == {
        "version": 1,
        "exclude": ["/vendor/x/"],
        "reader": {"implementation": "guile", "macro-characters": {"#L": "prefix"}},
        "languages": {"mine": "s-expression", "outline": "foreign"},
        "indent": {"my-when": 1, "odd": [3, 1]},
    }
    assert run("fmt", "--check").status == run("check", "--fail-on", "warning").status == 0


def settings_after_init(home, run):
    said = run("init").err
    return tomllib.loads((home / "lispread.toml").read_text()), said


def turn_on_the_doubtful(home):
    path = home / "lispread.toml"
    path.write_text(re.sub(r"(?m)^( *)# (?=.*# doubtful)", r"\1", path.read_text()))
    return tomllib.loads(path.read_text())


@pytest.mark.parametrize("folder", ["src/external", "src/deps", "vendor", "quicklisp"])
def test_a_name_alone_excludes_no_folder(project, run, folder):
    home = project({f"{folder}/a.scm": "(f\n", ".qlot/b.lisp": "(g)\n"})
    settings, said = settings_after_init(home, run)
    assert (settings["exclude"], run("check").status) == (["/.qlot/"], 1)
    assert "stop checking 1 of 2 files" in said
    assert "Commented out 1 doubtful setting." in said
    assert turn_on_the_doubtful(home)["exclude"] == ["/.qlot/", f"/{folder}/"]
    assert run("check").status == 0


@pytest.mark.parametrize(
    "texts",
    [
        ["#lang mine\n(a)\n", "#lang mine\n(a\n"],
        ["#lang mine\n(a)\n", "#lang mine\n(define a 1)\na\n"],
        ["#lang mine\n(a)\n", "#lang mine\n"],
        ["#lang mine racket\n(define a 1)\n"],
        ["#lang mine\n(f @g{one\n two})\n"],
    ],
    ids=["a slip", "a bare name", "an empty file", "before another language", "at-expressions"],
)
def test_a_language_is_declared_only_if_all_its_files_agree(project, run, texts):
    home = project({f"{number}.rkt": text for number, text in enumerate(texts)})
    settings, said = settings_after_init(home, run)
    assert (settings["languages"], "stop checking 0 of" in said) == ({}, True)
    assert turn_on_the_doubtful(home)["languages"] == {"mine": "s-expression"}


@pytest.mark.parametrize(
    "text", ["(f #L(g) #Lx)\n", "(in-readtable a)\n(f #L(g ( h))\n"], ids=["two shapes", "an error"]
)
def test_a_macro_is_declared_only_if_every_use_fits(project, run, text):
    home = project({"a.lisp": text})
    assert settings_after_init(home, run)[0]["reader"] == {}
    assert turn_on_the_doubtful(home)["reader"]["macro-characters"] == {"#L": "prefix"}


def test_a_declared_macro_does_not_take_the_place_of_a_well_known_one(project, run):
    home = project({"a.lisp": "(f #?a)\n", "b.lisp": "(g #?{one\ntwo})\n"})
    assert settings_after_init(home, run)[0]["reader"] == {}


def test_an_implementation_is_named_only_if_every_file_reads_in_it(project, run):
    home = project({"a.scm": "(define-module (a))\n", "b.scm": "(f #/a+/)\n"})
    assert "reader" not in settings_after_init(home, run)[0]


def test_init_says_when_it_hides_other_settings(project, run, monkeypatch):
    project({"lispread.toml": "", "sub/a.scm": "(f)\n"})
    monkeypatch.chdir("sub")
    assert "instead of the one above it" in run("init").err


def test_init_never_overwrites(project, run):
    mine = "[indent]\nodd = [3, 1]\n"
    home = project({"a.scm": PROJECT["a.scm"], "lispread.toml": mine})
    status, out, err = run("init")
    assert (status, (home / "lispread.toml").read_text(), "left as it is" in err) == (0, mine, True)
    assert tomllib.loads(out)["indent"] == {"my-when": 1}


def test_init_writes_no_rule_for_a_parameter(project, run):
    home = project({"a.lisp": "(defun f (row b\n            c\n            d)\n  row)\n" * 8})
    assert "row" not in settings_after_init(home, run)[0].get("indent", {})


def test_init_in_an_empty_folder(project, run):
    home = project({})
    assert run("init").status == 0
    assert tomllib.loads((home / "lispread.toml").read_text()) == {"version": 1}


def definitions(body, count=8):
    return "".join(f"(define (f{n} x)\n{body.format(n=n)})\n\n" for n in range(count))


@pytest.mark.parametrize(
    ("files", "layout"),
    [
        ({"a.scm": definitions("  (display x\n\t   port)")}, {"tabs": "always"}),
        ({"a.scm": definitions("\t(when x\n\t\t1)")}, {"tabs": "always", "tab-width": 2}),
        (
            {
                "a.scm": definitions("  (display x\n\t   port)"),
                "b.scm": definitions("  (display x\n           port)"),
            },
            {"tabs": "keep"},
        ),
        ({"a.scm": f"(module kit (a)\n\n{definitions('  x')})\n"}, {"flat-bodies": True}),
        (
            {"a.sls": f"(library (kit)\n  (export)\n  (import)\n\n{definitions('  x')})\n"},
            {"flat-bodies": True},
        ),
        ({"a.rkt": definitions("  (g{n} x\n    (+ 1\n      2))")}, {"offset": 2}),
        ({"a.scm": definitions("  (g{n}\n    (list 1\n          2))")}, {"hanging-offset": 2}),
        ({"a.scm": definitions("  (g x)\n")}, {"lone-closers": True}),
        ({"a.scm": definitions("    ;; (old x)\n  x")}, {"loose-comments": True}),
    ],
)
def test_init_learns_a_habit_as_one_setting(project, run, files, layout):
    home = project(files)
    assert run("fmt", "--check").status == 1
    run("init")
    assert tomllib.loads((home / "lispread.toml").read_text()) == {"version": 1, "layout": layout}
    assert run("fmt", "--check").status == 0


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ('tabs = "yes"', "unknown use of tabs"),
        ("offset = 0", "from 1 to 16"),
        ("ofset = 2", "`offset`"),
    ],
)
def test_a_bad_habit_is_named(project, run, line, said):
    project({"lispread.toml": f"[layout]\n{line}", "a.rkt": "1"})
    status, _, err = run("fmt")
    assert (status, said in err) == (2, True)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "a.lisp",
            "(defpackage :kit\n  (:export :start\n"
            + "           :stop\n" * 3
            + "           :go))\n",
        ),
        ("a.lisp", "(coalton-toplevel\n  (define x 1))\n"),
        ("a.ss", "(def (f x)\n  x)\n"),
        ("a.scm", "(let1 x 1\n  x)\n"),
    ],
)
def test_a_common_layout_stays(project, run, name, text):
    project({name: text})
    assert run("fmt", "--check").status == 0


RULE = "(eval . (put 'mine 'scheme-indent-function 1))"


@pytest.mark.parametrize(
    ("settings", "blanks"),
    [
        (f"((scheme-mode . ({RULE})))", "  "),
        (f'(("src" . ((nil {RULE}))))', "  "),
        (f"((lisp-mode {RULE}))", " " * 11),
        (f'(("tests" (scheme-mode {RULE})))', " " * 11),
        ("((nil . ((indent-tabs-mode . t))))", "\t   "),
        ("((c-mode . ((indent-tabs-mode . t))))", " " * 11),
    ],
)
def test_emacs_settings_apply_to_their_mode_and_folder(project, run, settings, blanks):
    home = project({".dir-locals.el": settings, "src/a.scm": "(mine      a\nb)\n"})
    run("fmt")
    assert (home / "src/a.scm").read_text().splitlines()[1] == f"{blanks}b)"


@pytest.mark.parametrize("settings", [b"# caf\xe9\n[*]\n", b"[*]\nnonsense\n", b"[[z-a]]\na = b\n"])
def test_an_editorconfig_that_cannot_be_read_is_named_once(project, run, settings):
    project({".editorconfig": settings, "a.rkt": "(f\n 1)\n", "b.rkt": "(f\n 1)\n"})
    status, _, err = run("fmt")
    assert (status, err.count("an .editorconfig is not heeded")) == (0, 1)


def test_readtables_that_are_known_or_vouched_for_are_indented(project, run):
    names = {"a": "coalton:coalton", "b": ":kit", "c": ":kit"}
    home = project(
        {f"{n}.lisp": f"(in-readtable {each})\n(when a\nb)\n" for n, each in names.items()}
    )

    def indented():
        return [name for name in names if "  b" in (home / f"{name}.lisp").read_text()]

    remark, _ = run("fmt").err.splitlines()
    assert ("likewise in 1 other file" in remark, indented()) == (True, ["a"])
    run("init")
    assert turn_on_the_doubtful(home)["reader"] == {"readtables": ["kit"]}
    project({"lispread.toml": '[reader]\nreadtables = [":kit"]'})
    assert (len(run("fmt").err.splitlines()), indented()) == (1, ["a", "b", "c"])


def test_one_file_for_guix_does_not_make_a_guix_project(project, run):
    modules = {f"m{n}.scm": f"(define-module (m{n}))\n" for n in range(3)}
    home = project(modules | {"guix.scm": "(use-modules (guix gexp))\n#~(f #$x)\n"})
    run("init")
    assert tomllib.loads((home / "lispread.toml").read_text())["reader"] == {
        "implementation": "guile"
    }
    assert run("check", "--fail-on", "warning").status == 0
