"""Seeded texts made of pieces of each syntax, thrown together to reach the corners."""

import random
import re


def _pieces(words, *more):
    return [*words.split(), *more]


_BRACKETS = _pieces("( ( ( ) ) ) [ ] { }", " ", " ", " ", " ", " . ", "\n")
RACKET = _BRACKETS + _pieces(
    r"""a B x 1 2 0 . ' ` , ,@ #' #, #; #| |# | \ " "s" #t #f #true #:k #\ #\a #\u41 #\space #(
    #2( #hash( #hasheq( #s( #s(p #& #ci #cs #0= #0# #1= #1# #fl( #fx( 1.5 1/2 #e #x #rx #" λ ; # -
    #% (a.b) (k.1)""",
    "(k . 1)", "(a . b . c)", "#<<E\n", "\nE\n", "\u00a0",
)  # fmt: skip
NUMBERS = _pieces("0 1 1 2 9 a e e E f d s l t i i # . . / + - + - @ inf.0 nan.0 inf.f inf.t")
RADIXES = ["", "", "", "", "#e", "#i", "#x", "#b", "#e#x", "#o#i"]
PATTERNS = _pieces(
    r"""a b z . * + ? | ( ( ) ) (?: (?i: (?-s: (? (?= (?! (?<= (?<! (?> (?(1) (?(2) (?(?=a) [ [ ] ]
    [^ - - ^ $ { } {2} {0} {1,} {,2} {3,1} {} {,} , \\ \\d \\W \\b \\1 \\2 \\0 \\p{Ll} \\P{^N}
    \\p \\q \\- \\] [:alpha:] [:x:] [: (a) () (a*) [a] λ :"""
)
STRINGS = _pieces(r'a λ é " \ \ \ n x u U 0 4 7 8 41 D800 DC00 \uD83D \uDE00 110000', "\n", "\r")
AT_EXPRESSIONS = _pieces(
    r"""@ @ @ @f @f{ @f[ @{ { } } } [ ] ] ( ) | @| |{ }| |<{ }>| |@ |<@ @; @;{ a b " "s" ' , ; #;
    #| |# \ . 1 #\a @"x" @(g) @'""",
    " ", " ", "\n", "\n  ",
)  # fmt: skip
LISP = _pieces(
    r"""( ( ( ) ) ) a b nil 1 2 1.5 1/2 1e5 1d-3 . ' ` ` , ,@ ,. #' #( #2( #| |# | \ " "s" : :k
    cl:car #: #\ #\a #\Space #* #3* #x #b #3r #c( #2A( #1A #0A #0= #0# #1= #1# #+(or) #-(or)
    #+(and) #p"a" ; # - e [ ]""",
    " ", " ", " ", " ", " ", " . ", "\n",
)  # fmt: skip
SCHEME = _BRACKETS + _pieces(
    r"""a a B x 1 2 0 1.5 1/2 - e . ' ` , ,@ #' #, #; #| |# | |a| \ \x41; " "s" "\n" #t #f #true #\
    #\a #\x41 #\space #\nul #u8( #vu8( #( #2( #0= #0# #! !# #!eof #!fold-case #{ }# #:k #: #& #%
    #x #e #i #b #* #nil #/ #< #~ ; # @ λ""",
    "(a . b)", " ", " ",
)  # fmt: skip

# These load code, or make the real reader compute without end.
_UNASKABLE = re.compile(r"#(lang|reader|!|~)|[edfslt][+-]?[0-9a-f]{3}|#(f[lx])?\d{3}", re.I)
_UNASKABLE_LISP = re.compile(r"#\d*[.s?]|#\d*[+-](?!\((or|and)\))|#\d{3}", re.I)
_UNASKABLE_SCHEME = re.compile(r"#\d{3}|#e.*[edfsl][+-]?\d{3}", re.I)


def _closed(text):
    """Most random texts lack closers, and the real reader would see nothing but that."""
    open_now = []
    for character in text:
        if character in "([{":
            open_now.append(")]}"["([{".index(character)])
        elif character in ")]}" and open_now:
            open_now.pop()
    return text + "".join(reversed(open_now))


def generated(family, seed, count):
    rng = random.Random(seed)

    def some(pieces, most):
        return "".join(rng.choices(pieces, k=rng.randint(1, most)))

    def structured(pieces):
        return rng.choice([_closed, _closed, str])(some(pieces, 8))

    make = {
        "racket": lambda: structured(RACKET),
        "numbers": lambda: rng.choice(RADIXES) + some(NUMBERS, 7),
        "regexps": lambda: f'{rng.choice(["#rx", "#px", "#px", "#px#"])}"{some(PATTERNS, 7)}"',
        "strings": lambda: (
            rng.choice(['"', '#"', "#\\"]) + some(STRINGS, 5) + rng.choice(['"', ""])
        ),
        "at-exp": lambda: structured(AT_EXPRESSIONS),
        "scribble": lambda: "\n" + structured(AT_EXPRESSIONS),
        "common-lisp": lambda: structured(LISP),
        "scheme": lambda: structured(SCHEME),
    }[family]
    unaskable = {"common-lisp": _UNASKABLE_LISP, "scheme": _UNASKABLE_SCHEME}.get(
        family, _UNASKABLE
    )
    texts = {}
    while len(texts) < count:
        if not unaskable.search(text := make()):
            texts[text] = None
    return list(texts)
