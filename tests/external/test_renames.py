"""Every local that lispread agrees to rename gets a fresh name, and the code still works."""

import itertools
import shutil
import subprocess
from pathlib import Path

import pytest

from lispread.tooling import apply_edits
from lispread_server.features.navigation.names import is_local
from lispread_server.features.navigation.refusal import RefusedError
from lispread_server.features.navigation.rename import rename
from lispread_server.features.scopes.analysis import of_all
from support.names import Folder

pytestmark = pytest.mark.external

LISP_SOURCES = Path("/usr/share/common-lisp/source")
GUILE_SOURCES = Path("/usr/share/guile/3.0")
SUITES = {
    "alexandria": """(asdf:load-system :alexandria-tests)
        (uiop:symbol-call :sb-rt :do-tests)""",
    "cl-ppcre": """(asdf:load-system :cl-ppcre/test)
        (uiop:symbol-call :cl-ppcre-test :run-all-tests)""",
}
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


def rename_every_local(home):
    """The share that lispread agreed to."""
    folder, fresh, refused, agreed = Folder(home), itertools.count(), 0, 0
    edits = {path: [] for path in folder.paths}
    for path in folder.paths:
        for binding in of_all(folder.view(path)).bindings:
            if is_local(binding) and binding.kind != "field" and not binding.recipe:
                try:
                    names = folder.names(path, binding.start)
                    edits[path] += rename(names, binding.start, f"zq{next(fresh)}")[path]
                    agreed += 1
                except RefusedError:
                    refused += 1
    for path, own in edits.items():
        Path(path).write_bytes(apply_edits(folder.view(path).text, own).encode())
    print(f"{home.name}: agreed to {agreed} of {agreed + refused} locals")
    assert agreed > 200
    return agreed / (agreed + refused)


@pytest.mark.parametrize("library", SUITES)
def test_a_common_lisp_library(tmp_path, library):
    home = shutil.copytree(LISP_SOURCES / library, tmp_path / library)
    assert rename_every_local(home) >= 0.9
    script = f"""(require :asdf) (require :sb-rt)
        (push #p"{home}/" asdf:*central-registry*)
        (setf asdf:*user-cache* #p"{tmp_path}/out/")
        (asdf:clear-output-translations)
        (assert (equal (asdf:system-source-directory :{library}) #p"{home}/"))
        (uiop:quit (if (progn {SUITES[library]}) 0 1))"""
    (tmp_path / "run.lisp").write_text(script)
    done = subprocess.run(
        ["sbcl", "--script", tmp_path / "run.lisp"], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]


def test_a_guile_module(tmp_path):
    def printed(*options):
        command = ["guile", "--no-auto-compile", *options, "-c", FORMATS]
        return subprocess.check_output(command, text=True).splitlines()

    (tmp_path / "ice-9").mkdir()
    shutil.copy(GUILE_SOURCES / "ice-9/format.scm", tmp_path / "ice-9")
    assert rename_every_local(tmp_path) >= 0.9
    used, *results = printed("-L", tmp_path)
    assert used.startswith(str(tmp_path))
    assert results == printed()[1:]
