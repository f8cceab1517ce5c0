"""Scheme's names, as Guile has them: parameters from its manual, where the procedure agrees."""

import gzip
import re
import subprocess
from collections import defaultdict
from pathlib import Path

from lispread import parse
from standard.entries import Entry, named
from support.arities import counts

SITE = "https://www.gnu.org/software/guile/manual/html_node/"
R7RS = "base char cxr file inexact complex lazy read write eval time case-lambda process-context"
STANDARD = [*(f"scheme {name}" for name in R7RS.split()), "rnrs", "scheme r5rs"]
SRFIS = "1 2 8 9 11 13 14 18 19 26 27 31 34 35 39 41 42 43 60 64 69 71 98 111".split()
GUILE = """match format regex rdelim receive popen ftw pretty-print textual-ports binary-ports
    threads q vlist getopt-long i18n iconv futures hash-table control exceptions optargs string-fun
    atomic"""
# Their tables hold only what differs from the standard one, where R7RS comes first.
R6RS = ["rnrs", *(f"rnrs {name}" for name in "base lists bytevectors exceptions".split())]
R6RS += ["rnrs records syntactic"]
OTHERS = [
    *["guile", "system foreign", "oop goops", "srfi srfi-9 gnu"],
    *(f"srfi srfi-{n}" for n in SRFIS),
    *(f"ice-9 {n}" for n in GUILE.split()),
]
PROGRAM = """
(use-modules (system vm program))
(define (write-arities value)
  (for-each (lambda (each)
              (format #t "\t~a|~a|~a|~a" (assq-ref each 'required) (assq-ref each 'optional)
                      (map (lambda (key) (keyword->symbol (car key))) (assq-ref each 'keyword))
                      (or (assq-ref each 'rest) "")))
            (or (and (program? value) (program-arguments-alists value)) '())))
(define (write-names library)
  (let visit ((module (resolve-interface (with-input-from-string library read))))
    (module-for-each
     (lambda (name cell)
       (let ((value (and (variable-bound? cell) (variable-ref cell))))
         (format #t "~a\t~a\t~a" library (symbol->string name)
                 (cond ((macro? value) 'macro) ((procedure? value) 'function) (else 'variable)))
         (when (procedure? value)
           (format #t "\t~a" (procedure-minimum-arity value))
           (write-arities value))
         (newline)))
     module)
    (for-each visit (module-uses module))))
(for-each write-names (cdr (command-line)))
"""
_ENTRY = re.compile(
    r"(?m)^File: .*?Node: ([^,]+),"
    r"|^ -- (?i:[a-z ]*(?:procedure|syntax|function|macro|parameter|variable))"
    r"(?<!C Function)(?<!C Macro)(?<!C Variable): (\S+)(.*(?:\n {10}\S.*)*)"
)
MOST = 12


def _manual():
    """Each name's entries: the node, and the text after the name."""
    parts = sorted(
        Path("/usr/share/info/guile-3.0").glob("guile.info-*.gz"), key=lambda p: (len(p.name), p)
    )
    text = "".join(gzip.decompress(each.read_bytes()).decode() for each in parts)
    found, node = defaultdict(list), ""
    for match in _ENTRY.finditer(text):
        node = match[1] or node
        if match[2]:
            found[match[2]].append((node, " ".join(match[3].split())))
    return found


def _address(node):
    spelt = (c if c.isalnum() else "-" if c == " " else f"_{ord(c):04x}" for c in node)
    return f"{SITE}{''.join(spelt)}.html"


def _is_about(node, library):
    library = "rnrs" if library in R6RS else library
    mark = "SRFI-" + library.partition("srfi-")[2] if "srfi-" in library else "rnrs"
    is_own = node == mark or node.startswith(f"{mark} ")
    return (
        is_own if library == "rnrs" or "srfi" in library else not node.startswith(("SRFI", "rnrs"))
    )


def _parameters(written):
    needed, _, optional = written.partition("[")
    words = optional.replace("[", " ").replace("]", " ").split()
    is_rest = words[:1] == ["."] or words[1:] == ["..."]
    return needed.split() + ["#:optional"] * (bool(words) and not is_rest) + words


def _own(arity, wanted):
    needed, optional, keys, rest = (each.strip("()").split() for each in arity.split("|"))
    given = needed + optional
    names = named(wanted if "_" in given else given, len(given))
    if rest and "_" in given:
        optional = []  # they only make a primitive quick
    words = (
        names[: len(needed)]
        + ["#:optional"] * bool(optional)
        + names[len(needed) :][: len(optional)]
    )
    words += ["#:key", *keys] * bool(keys)
    return words + ([".", rest[0].replace("_", "rest")] if rest else [])


def _procedure(written, least, arities):
    documented = [_parameters(each) for each in written if "#:" not in each and "(" not in each]
    documented = [words for words in documented if "..." not in words[:-1]]
    wanted = [w for w in max(documented, key=len, default=[]) if w[0] not in "#."]
    if not arities and least != "#f":
        needed, optional, rest = least.strip("()").split()
        arities = [f"{'_ ' * int(needed)}|{'_ ' * int(optional)}||{'_' * (rest == '#t')}"]
    own = [_own(each, wanted) for each in arities]
    taken = {n for words in own for n in counts(words, MOST)}
    agreeing = [words for words in documented if counts(words, MOST) == taken]
    usual = [words for words in documented if words and counts(words, MOST) < taken]
    if any("#:key" in words for words in own):
        return own
    return agreeing[:1] or usual[:1] * (own == [[".", "rest"]]) + own


def _syntax(written):
    forms = (parse(f"({each})", "scheme") for each in written)
    found = [
        [part.text for part in tree.root.children[0].children]
        for tree in forms
        if not tree.diagnostics
    ]
    usages = [[word for word in words[1:-1] if word.strip()] for words in found]
    return [words for words in usages if not "".join(words[:1]).startswith("((...")]


def _entry(manual, library, name, kind, *arities):
    entries = sorted(manual.get(name, []), key=lambda each: not _is_about(each[0], library))
    node = entries[0][0] if entries else ""
    if kind == "function":
        ways = _procedure([text for _, text in entries], arities[0], arities[1:])
    else:
        ways = _syntax(text for place, text in entries if place == node and text) * (
            kind == "macro"
        )
    number = library.partition("srfi-")[2]
    if number.isdigit():
        return Entry(kind, ways, f"https://srfi.schemers.org/srfi-{number}/srfi-{number}.html")
    general = {"scheme": "R7RS Standard Libraries", "rnrs": "R6RS Standard Libraries"}
    node = node or general.get(library.split()[0], "")
    return Entry(kind, ways, node and _address(node))


def libraries():
    """The first is the standard one. A name there has the usages of each report."""
    names = [f"({name})" for name in (*STANDARD, *OTHERS, *R6RS[1:])]
    output = subprocess.check_output(["guile", "-c", PROGRAM, *names], text=True)
    manual, found = _manual(), defaultdict(dict)
    for library, name, *about in (line.split("\t") for line in output.splitlines()):
        library = library.strip("()")
        entry = _entry(manual, library, name, *about)
        if library in R6RS and found["standard"].get(name, entry).usages != entry.usages:
            section = "rnrs chezscheme" if library == "rnrs" else library.replace(" ", "/")
            found[section][name] = entry
        if library in R6RS[1:]:
            continue
        table = found["standard" if library in STANDARD else library.replace(" ", "/")]
        known = table.setdefault(name, entry)
        if known.kind == entry.kind == "function":
            taken = {n for words in known.usages for n in counts(words, MOST)}
            known.usages.extend([w for w in entry.usages if not counts(w, MOST) <= taken])
    return {
        library: {name: each for name, each in table.items() if name[0] not in "#%$"}
        for library, table in found.items()
    }
