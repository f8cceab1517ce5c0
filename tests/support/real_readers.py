"""Real readers as oracles, and the source files that Debian installs with them."""

import json
import subprocess
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
CORPORA = {
    "racket": (["racket-common"], {".rkt", ".rktl", ".rktd", ".scrbl"}),
    "common-lisp": (["sbcl-source", "cl-alexandria", "cl-ppcre", "cl-cffi"], {".lisp", ".asd"}),
    "scheme": (["guile-3.0-libs"], {".scm", ".ss", ".sld", ".sls"}),
}
_GUARD = "(define (attempt try fail) (guard (problem (#t (fail))) (try)))"
# How each Scheme runs a script, and how it survives a read error.
SCHEMES = {
    "guile": (["guile", "--no-auto-compile"], "(define (attempt f g) (catch #t f (lambda _ (g))))"),
    "chez": (["chezscheme", "--script"], _GUARD),
}


def converse(command, lines):
    done = subprocess.run(
        command, input="\n".join(lines) + "\n", capture_output=True, encoding="utf-8", timeout=500
    )
    answers = done.stdout.split("\n")[:-1]
    assert len(answers) == len(lines), done.stderr
    return answers


def _parameters(options):
    parameters = dict(options)
    for option, short in (("square_brackets", "square"), ("curly_braces", "curly")):
        if choice := parameters.pop(option, None):
            parameters[f"{short}_as_paren"] = choice != "refused"
            parameters[f"{short}_with_tag"] = choice == "tagged"
    return parameters


def ask_racket(texts, how, options=(), spans=False):
    common = {"how": how, "parameters": _parameters(options), "spans": spans}
    requests = [json.dumps({"text": text, **common}) for text in texts]
    return [json.loads(line) for line in converse(["racket", HERE / "ask.rkt"], requests)]


def _as_codes(texts):
    return [f"({' '.join(str(ord(character)) for character in text)})" for text in texts]


def ask_scheme(texts, implementation):
    command, prelude = SCHEMES[implementation]
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "ask.scm")
        script.write_text(prelude + (HERE / "ask.scm").read_text())
        return [{"verdict": line} for line in converse([*command, script], _as_codes(texts))]


def ask_sbcl(texts):
    command = ["sbcl", "--script", HERE / "ask.lisp"]
    answers = [line.split() for line in converse(command, _as_codes(texts))]
    return [
        {"verdict": verdict, "written": "".join(chr(int(code)) for code in codes)}
        for verdict, *codes in answers
    ]


def corpus(dialect, packages=None):
    default, suffixes = CORPORA[dialect]
    listing = subprocess.check_output(["dpkg", "-L", *(packages or default)], text=True)
    paths = map(Path, listing.splitlines())
    return sorted({path.resolve() for path in paths if path.suffix in suffixes and path.is_file()})


def source(path):
    return path.read_bytes().decode("utf-8", "replace")
