"""What a file is: by settings, `#lang`, shebang, mode line, name, suffix and content, in turn."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

import attrs

from lispread import Options, Tree, parse
from lispread.tooling import DIALECTS, LANGUAGE_IDS, SUFFIXES, declares_language, opaque_tree
from lispread_server.project import signatures
from lispread_server.project.config import Config


def _by_word(table: dict[str, str]) -> dict[str, str]:
    return {word: value for value, words in table.items() for word in words.split()}


# A value is a dialect, or else the name of another language.
_PROGRAMS = _by_word(
    {
        "racket": "racket gracket mzscheme mred",
        "common-lisp": "sbcl ros clisp ccl ecl abcl gcl cmucl lisp alisp clasp cl cl-launch ciel",
        "scheme": """guile scheme scheme-script chez chezscheme petite csi chicken-csi gsi
            gsi-script gxi gosh mit-scheme bigloo kawa s chibi-scheme scsh stklos sash
            sagittarius ikarus larceny ypsilon icyc tinyscheme""",
        "newLISP": "newlisp",
        "PicoLisp": "picolisp pil",
        "Emacs Lisp": "emacs",
    }
)
_MODES = _by_word(
    {
        "racket": "racket",
        "common-lisp": "lisp common-lisp commonlisp",
        "scheme": "scheme guile gerbil gambit bee chicken",
        "Emacs Lisp": "emacs-lisp elisp lisp-interaction lisp-data",
        "newLISP": "newlisp",
        "AutoLISP": "autolisp",
        "PicoLisp": "picolisp",
        "Clojure": "clojure",
        "LFE": "lfe",
        "OpenCL": "opencl c",
        "Salt": "salt sls yaml jinja",
        "a tree-sitter query": "query tsq",
    }
)
_NAMES = _by_word(
    {
        "racket": ".racketrc",
        "common-lisp": ".sbclrc sbclrc .clisprc .eclrc .abclrc .cmucl-init .lispworks .stumpwmrc",
        "scheme": ".guile .csirc .gambcini .gaucherc .kawarc .scheme.init",
        "Emacs Lisp": ".emacs _emacs .gnus .spacemacs",
    }
)
_OTHER_LISPS = _by_word(
    {
        "Emacs Lisp": ".el .eld",
        "Clojure": ".clj .cljs .cljc .edn",
        "Fennel": ".fnl",
        "Hy": ".hy",
        "Janet": ".janet",
        "LFE": ".lfe",
    }
)
_TEMPLATES = (".in",)
_SCRIPT_HEAD = 1024
_PROGRAM = re.compile(r"(?<![^\s/!\"'])([a-z][a-z-]*?)[-.\d]*+(?:\.exe)?(?![^\s\"';])")
_SHELL = re.compile(r"#! ?\S*+(?<=sh)|#! ?\S*env\s++\w*sh\b")
# A script that the shell hands over to a Lisp hides its shell lines from that Lisp.
_HIDES_SHELL = re.compile(r'\n(?:#\||#;|!#|":"|"true"|"exec")|!#[ \t]*+\r?\n')
_EXEC = re.compile(r'\bexec"?[ \t][^\n]*+')
_EMACS_MODE = re.compile(
    r"-\*-(?:[^\n]*?(?<![\w-])mode:)??\s*+([\w+-]+?)\s*(?:;[^\n]*?)?-\*-", re.I
)
_VIM_MODE = re.compile(r"\b(?:vim?|ex):[^\n]{0,200}?\b(?:ft|filetype)=([\w-]++)")
_LOCAL_MODE = re.compile(r"Local Variables:.{0,1000}?(?<![\w-])mode:\s*+([\w-]++)", re.I | re.S)
_EDGE = 400  # how much of each end may hold a mode line


def options_for(text: str, options: Options) -> Options:
    """A Guile project may hold a file for Guix, which has more syntax."""
    is_for_guix = options.implementation == "guile" and "(guix " in text
    return attrs.evolve(options, implementation="guix") if is_for_guix else options


class Identity(NamedTuple):
    language: str  # a dialect, or what else the text is
    assumed: bool = False  # whether nothing says that it is Lisp

    @property
    def is_ours(self) -> bool:
        return self.language in DIALECTS

    def parse(self, text: str, config: Config) -> Tree:
        if self.is_ours:
            return parse(text, self.language, options_for(text, config.options))
        is_described = self.language.startswith("a ")
        return opaque_tree(text, self.language if is_described else f"text in {self.language}")


def _suffix(name: str) -> str:
    stem, suffix = os.path.splitext(name.lower())
    return os.path.splitext(stem)[1] if suffix in _TEMPLATES else suffix


def _by_shebang(text: str) -> str | None:
    if not text.startswith("#!"):
        return None
    head = text[:_SCRIPT_HEAD]
    line = head.partition("\n")[0]
    if _SHELL.match(line):
        line = " ".join(_EXEC.findall(head)) if _HIDES_SHELL.search(head) else ""
    return next((_PROGRAMS[name] for name in _PROGRAM.findall(line) if name in _PROGRAMS), None)


def _by_mode_line(text: str) -> str | None:
    head, tail = text[:_EDGE], text[-3 * _EDGE :]
    first_lines = "\n".join(head.split("\n")[:2])
    found = (
        ("-*-" in first_lines and _EMACS_MODE.search(first_lines))
        or ("ariables:" in tail and _LOCAL_MODE.search(tail))
        or ("=" in head and _VIM_MODE.search(head))
        or (("ft=" in tail or "filetype=" in tail) and _VIM_MODE.search(tail[-_EDGE:]))
    )
    return _MODES.get(found[1].lower()) if found else None


def _declared(text: str, by_name: str | None) -> str | None:
    """What the text says of itself. Editors' modes are coarser than our dialects."""
    said = _by_shebang(text)
    if said is not None:
        return by_name if by_name == "racket-data" else said
    said = _by_mode_line(text)
    if said in DIALECTS and by_name in ("racket", "racket-data"):
        return by_name
    if said == "common-lisp" and by_name is not None:
        # `lisp` is also the mode of every Lisp that has none of its own.
        return said if by_name == "scheme" and signatures.is_common_lisp(text) else None
    return None if said == by_name else said


def identify(path: str, text: str, config: Config, language_id: str = "") -> Identity:
    """`language_id` is an editor's."""
    if chosen := config.declared_dialect(path):
        return Identity(chosen)
    name = os.path.basename(path)
    suffix = _suffix(name)
    if declares_language(text):
        return Identity("racket")
    by_name = _NAMES.get(name) or SUFFIXES.get(suffix) or _OTHER_LISPS.get(suffix)
    if said := _declared(text, by_name):
        return Identity(said)
    if by_name is not None:
        return Identity(signatures.language_of(text, suffix, path) or by_name)
    by_editor = LANGUAGE_IDS.get(language_id, language_id)
    return Identity(by_editor) if by_editor in DIALECTS else Identity("racket", assumed=True)


def _is_lisp_script(path: str) -> bool:
    try:
        with open(path, "rb", buffering=0) as file:
            return _by_shebang(file.read(_SCRIPT_HEAD).decode("latin-1")) in DIALECTS
    except OSError:
        return False


def is_candidate(path: str, config: Config) -> bool:
    """Whether a search takes up this regular file. Its content may yet prove foreign."""
    name = os.path.basename(path)
    dot = name.rfind(".")
    if (dot >= 0 and name[dot:].lower() in SUFFIXES) or _NAMES.get(name) in DIALECTS:
        return True
    if config.dialects and config.declared_dialect(path):
        return True
    is_script = dot <= 0 or (os.name != "nt" and os.access(path, os.X_OK))
    return is_script and not name.endswith((*_TEMPLATES, "~")) and _is_lisp_script(path)
