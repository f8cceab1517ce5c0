"""Hypothesis strategies: rough texts, valid programs and edits, for every syntax."""

from functools import cache

from hypothesis import strategies as st

from support import texts

_MORE = [
    "\r\n",
    "\r",
    "\t",
    "\f",
    "😀",
    "é",
    "\n\n",
    "(define (f x)\n  ",
    "(let ([a 1])\n  ",
    "; c\n",
]
_LISP_MORE = [
    "#$",
    "#_a",
    "#+x ",
    "#-x ",
    "#+nil ",
    '#?"a${',
    "}",
    "#.",
    "a::",
    "#s(",
    "(defun f (x)\n  ",
]

# A name for each syntax: its dialect, how a text of it starts, and its pieces.
SYNTAXES = {
    "racket": ("racket", "", [*texts.RACKET, "#lang racket\n", "#reader x ", "#!/a\n"]),
    "racket-data": ("racket-data", "", texts.RACKET),
    "typed": ("racket", "#lang typed/racket\n", [*texts.RACKET, "#{", " : "]),
    "at-exp": ("racket", "#lang at-exp racket\n", texts.AT_EXPRESSIONS),
    "scribble": ("racket", "#lang scribble/base\n", [*texts.AT_EXPRESSIONS, "@section{a}"]),
    "mzscheme": ("mzscheme", "", [*texts.RACKET, "#hx", "#sx"]),
    "common-lisp": ("common-lisp", "", texts.LISP + _LISP_MORE),
    "scheme": ("scheme", "", [*texts.SCHEME, "#[", "&{", "/", "<a>", "</a>", "#<<E\n", "\nE\n"]),
}


def fragments(syntax, most=25):
    return st.lists(st.sampled_from(SYNTAXES[syntax][2] + _MORE), max_size=most).map("".join)


@st.composite
def rough_texts(draw, syntax):
    """Mostly broken. Some repeat a part, so that nodes grow wide enough to be grouped and kept."""
    repeated = draw(fragments(syntax, 6)) + draw(st.sampled_from([" ", "\n"]))
    times = draw(st.sampled_from([0] * 8 + [2, 60]))
    return (
        SYNTAXES[syntax][1]
        + draw(fragments(syntax))
        + repeated * times
        + draw(fragments(syntax, 5))
    )


@st.composite
def edits(draw, syntax, size):
    start = draw(st.integers(0, size))
    end = min(start + draw(st.sampled_from([0, 0, 1, 1, 2, 9])), size)
    return start, end, draw(fragments(syntax, 2))


_GAPS = [
    " ",
    " ",
    " ",
    "\n",
    "\n   ",
    "  \n\t",
    " ; note  \n",
    "\n;; note\n ",
    " #| a\n b |# ",
    "\r\n",
]
_ATOMS = r'a foo define let lambda if cond when defun loop 1 "s" #\( #\a'.split()
_ATOMS += ['"a\n  b "', "|x\n y|", "#\\ "]
_OWN = {
    "racket": (
        ["#:k", "#<<E\n  x \nE\n", "...", "---"],
        ["'", "`", "#'", "#&"],
        ["()", "[]", "#()"],
    ),
    "at-exp": (["@f{a\n   b }", "@f[1]{\n  a @g[\n x]}", "@{ x\n}"], ["'"], ["()", "[]"]),
    "common-lisp": ([":k", "a:b", "&key"], ["'", "#'", "#+(and) "], ["()", "#()"]),
    "scheme": (["#t"], ["'", "`"], ["()", "[]", "#()"]),
}
PROGRAM_SYNTAXES = list(_OWN)


@cache
def programs(syntax):
    """Valid texts with careless whitespace."""
    atoms, prefixes, brackets = _OWN[syntax]
    atoms = [atom for atom in _ATOMS + atoms if syntax != "scheme" or atom[0] != "|"]

    def sequence(data):
        pairs = st.lists(st.tuples(data, st.sampled_from(_GAPS)), max_size=5)
        return pairs.map(lambda found: "".join(datum + gap for datum, gap in found))

    def larger(data):
        listed = st.tuples(st.sampled_from(brackets), sequence(data))
        prefixed = st.tuples(st.sampled_from(prefixes), st.sampled_from(["", "", "\n"]), data)
        lists = listed.map(lambda pair: pair[0][:-1] + pair[1] + pair[0][-1])
        return st.one_of(lists, lists, lists, prefixed.map("".join))

    body = sequence(st.recursive(st.sampled_from(atoms), larger, max_leaves=20))
    return body.map(lambda text: SYNTAXES[syntax][1] + text)
