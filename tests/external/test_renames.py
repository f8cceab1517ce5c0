"""The names that lispread agrees to rename get fresh ones, and the code still works."""

import itertools
import os
import re
import shutil
import subprocess
from collections import Counter
from pathlib import Path

import pytest

from lispread.tooling import apply_edits
from lispread_server.analysis.names import is_local
from lispread_server.analysis.scopes.analysis import of_all
from lispread_server.analysis.spelling import RefusedError
from support.names import Opened

pytestmark = pytest.mark.external

LISP_SOURCES = Path("/usr/share/common-lisp/source")
GUILE_SOURCES = Path("/usr/share/guile/3.0")
SUITES = {
    "alexandria": """(asdf:load-system :alexandria-tests)
        (uiop:symbol-call :sb-rt :do-tests)""",
    "cl-ppcre": """(asdf:load-system :cl-ppcre/test)
        (uiop:symbol-call :cl-ppcre-test :run-all-tests)""",
}
STEPS = {
    "alexandria": 2,
    "cl-ppcre": 5,
    "datalog": 3,
    "parser-tools": 4,
}  # to rename all would take many minutes
# It exercises each directive, and prints the results.
FORMATS = r"""
(use-modules (ice-9 format))
(display (search-path %load-path "ice-9/format.scm")) (newline)
(for-each
  (lambda (arguments) (write (apply format #f arguments)) (newline))
  '(("~a ~s ~10a|~10@a|" x "y" "l" "r") ("~d ~:d ~@d ~8,'0x ~b ~o" 1 1234567 5 255 5 8)
    ("~r ~:r ~@r ~:@r ~3r" 1234 42 1999 49 11) ("~,2f ~10,3e ~g ~$" 3.14159 1234.5 0.25 2.5)
    ("~{~a~^, ~}" (1 2 3)) ("~:{<~a ~a>~}" ((a b) (c d))) ("~[a~;b~:;c~] ~:[n~;y~]~@[ ~a~]" 1 #t 7)
    ("~(AB cd~) ~:(ab cd~) ~:@(ab~)") ("~a~10t~a~%~&~~ ~c ~:c" 1 2 #\a #\newline)
    ("~d cat~:p ~? ~v,,,'*a ~*~a" 2 "~a" (x) 5 y 1 2) ("~i" 1.5+2i)))
"""
JSON = r"""
(use-modules (json))
(define-json-type <point> (x) (y "why") (tags))
(define text "{\"a\": [1, 2.5e3, null, true], \"b\": {\"c\": \"\\u00e9\\n\"}}")
(display (search-path %load-path "json.scm")) (newline)
(write (json-string->scm text #:ordered #t)) (newline)
(display (scm->json-string (json-string->scm text) #:pretty #t #:unicode #t)) (newline)
(display (point->json (json->point "{\"x\": 1, \"why\": 2}"))) (newline)
(write (json-seq-string->scm (scm->json-seq-string '(1 #(2) "three")))) (newline)
(write (catch #t (lambda () (json-string->scm "[1,")) (lambda (key . _) key)))
"""
RACKET_SOURCES = Path("/usr/share/racket/pkgs")
DATALOG = r"""#lang racket/base
(require racket/port datalog/parse datalog/pretty datalog/eval datalog/runtime)
(define text "edge(a, b). edge(b, c). edge(c, a). path(X, Y) :- edge(X, Y).
  path(X, Y) :- edge(X, Z), path(Z, Y). path(a, Y)? edge(b, c)~ path(a, Y)? a = b? X = \"s\"?")
(define program (with-input-from-string text (lambda () (parse-program (current-input-port)))))
(displayln (format-program program))
(parameterize ([current-theory (make-theory)]) (eval-program program))
"""
PARSER_TOOLS = r"""#lang racket/base
(require parser-tools/lex parser-tools/yacc (prefix-in : parser-tools/lex-sre))
(define-tokens valued (NUMBER))
(define-empty-tokens marks (PLUS TIMES END))
(define next
  (lexer [(:+ numeric) (token-NUMBER (string->number lexeme))] ["+" 'PLUS] ["*" 'TIMES]
         [whitespace (next input-port)] [(eof) 'END]))
(define sum
  (parser (start sums) (end END) (tokens valued marks) (error void) (precs (left PLUS) (left TIMES))
          (grammar (sums [(NUMBER) $1]
                         [(sums PLUS sums) (+ $1 $3)] [(sums TIMES sums) (* $1 $3)]))))
(for ([text '("1 + 2 * 3" "4 * 5 + 6")])
  (define in (open-input-string text))
  (displayln (sum (lambda () (next in)))))
"""
RACKET_PACKAGES = {"datalog": DATALOG, "parser-tools-lib/parser-tools": PARSER_TOOLS}


def rename_every_name(home, racket_setting="none", step=1):
    """The shares of locals and of globals that lispread agreed to, of every `step`th name."""
    folder, fresh, count = Opened(home, racket_setting), itertools.count(), Counter()
    edits, seen = {}, set()
    for path in folder.sources.paths:
        file = folder.project.names_in(path, of_all(folder.sources.view(path)))
        for name in file.analysis.occurrences:
            meaning = name.kind and name.binding and file.meaning(name)
            if not meaning or not meaning.places or meaning.is_guess or meaning.identity in seen:
                continue
            seen.add(meaning.identity)
            if len(seen) % step:
                continue
            is_own = is_local(name.binding) and file.is_lexical(name) and name.kind != "field"
            sort = "locals" if is_own else "globals"
            new = re.sub(r"[^*+]+", f"zq{next(fresh)}", name.key, count=1)
            try:
                changes = folder.renaming(path, name.start, new).certain().changes
            except RefusedError:
                count[sort, False] += 1
                continue
            count[sort, True] += 1
            spots = {(p, at): c for p in changes for c in changes[p] for at in range(*c[:2])}
            if not spots.keys() & edits.keys():
                edits |= spots
    for path in {path for path, _ in edits}:
        own = {change.edit for (file, _), change in edits.items() if file == path}
        Path(path).write_bytes(apply_edits(folder.sources.view(path).text, own).encode())
    print(home.name, dict(count))
    assert count["locals", True] > 50
    totals = {sort: count[sort, True] + count[sort, False] for sort in ("locals", "globals")}
    return [count[sort, True] / total for sort, total in totals.items()]


@pytest.mark.parametrize("library", SUITES)
def test_a_common_lisp_library(tmp_path, library):
    home = shutil.copytree(LISP_SOURCES / library, tmp_path / library)
    (home / "suite.lisp").write_text(f"(uiop:quit (if (progn {SUITES[library]}) 0 1))")
    of_locals, of_globals = rename_every_name(home, step=STEPS[library])
    assert of_locals >= 0.9 and of_globals >= 0.8
    script = f"""(require :asdf) (require :sb-rt)
        (push #p"{home}/" asdf:*central-registry*)
        (setf asdf:*user-cache* #p"{tmp_path}/out/")
        (asdf:clear-output-translations)
        (assert (equal (asdf:system-source-directory :{library}) #p"{home}/"))
        (load "{home}/suite.lisp")"""
    (tmp_path / "run.lisp").write_text(script)
    done = subprocess.run(
        ["sbcl", "--script", tmp_path / "run.lisp"], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]


@pytest.mark.parametrize("package", RACKET_PACKAGES)
def test_a_racket_package(tmp_path, package):
    def printed():
        options = {"env": os.environ | {"PLTCOLLECTS": f"{tmp_path}:"}, "text": True}
        options["stderr"] = subprocess.STDOUT
        subprocess.run(["raco", "make", *home.rglob("*.rkt")], check=True, **options)
        return subprocess.check_output(["racket", home / "use.rkt"], **options)

    home = tmp_path / Path(package).name
    needs_a_screen = shutil.ignore_patterns("compiled", "tool", "scribblings", "examples")
    shutil.copytree(RACKET_SOURCES / package, home, ignore=needs_a_screen)
    (home / "info.rkt").write_text(f'#lang info\n(define collection "{home.name}")')
    (home / "use.rkt").write_text(RACKET_PACKAGES[package])
    before = printed()
    of_locals, of_globals = rename_every_name(home, "", STEPS[home.name])
    assert of_locals >= 0.8 and of_globals >= 0.6
    assert printed() == before != ""


def printed(*options):
    return subprocess.check_output(["guile", "--no-auto-compile", *options], text=True).splitlines()


def test_a_guile_module(tmp_path):
    (tmp_path / "ice-9").mkdir()
    shutil.copy(GUILE_SOURCES / "ice-9/format.scm", tmp_path / "ice-9")
    assert rename_every_name(tmp_path)[0] >= 0.9
    used, *results = printed("-L", tmp_path, "-c", FORMATS)
    assert used.startswith(str(tmp_path))
    assert results == printed("-c", FORMATS)[1:]


def test_a_guile_library(tmp_path):
    site = GUILE_SOURCES.parent / "site/3.0"
    shutil.copytree(site / "json", tmp_path / "json")
    shutil.copy(site / "json.scm", tmp_path)
    (tmp_path / "use.scm").write_text(JSON)
    _, *before = printed(tmp_path / "use.scm")
    of_locals, of_globals = rename_every_name(tmp_path)
    assert of_locals >= 0.9 and of_globals >= 0.8
    used, *after = printed("-L", tmp_path, tmp_path / "use.scm")
    assert used.startswith(str(tmp_path))
    assert after == before
