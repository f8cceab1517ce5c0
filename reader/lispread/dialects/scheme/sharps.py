"""Everything in Scheme that starts with `#`, and who reads it."""

from __future__ import annotations

import re
from typing import Final

from lispread.dialects.scheme.implementations import Implementation, all_but
from lispread.syntax import kinds

# What to make of the text that a pattern matches.
TOKEN: Final = 0
WORD: Final = 1  # a token that runs on as a symbol does
OPENER: Final = 2  # of a bracketed form, or else of a prefix
NUMBER: Final = 3
CHARACTER: Final = 4
STRING: Final = 5
COMMENT: Final = 6
HERE_STRING: Final = 7
NAMED: Final = 8  # a prefix for a symbol
# Raw text, which others would read as something else.
UP_TO: Final = 9  # the mark that `ENDS` gives
BRACES: Final = 10
CHARACTER_SET: Final = 11
XML: Final = 12
SCRIPT: Final = 13
END_OF_CODE: Final = 14
FIRST_RAW: Final = UP_TO

ENDS: Final = {"#/": "/", "#>": "<#", "#{": "}#"}


class Sharp:
    __slots__ = ("how", "kind", "pattern", "readers")

    def __init__(self, pattern: str, how: int, kind: int, readers: str) -> None:
        self.pattern = pattern
        self.how = how
        self.kind = kind
        self.readers = readers


_EVERY: Final = all_but("")
_TYPE: Final = "(?:[us](?:8|16|32|64)|[fc](?:16|32|64|128))"
_NAME: Final = r"(?:\|[^|]*+\||\\x[0-9a-fA-F]++;|\\[^x]|(?![|\\])~)*+"
# Not the `#<procedure f>` that was pasted from a session.
S7_CONSTANT: Final = r'<(?:"(?:[^"\\\n]|\\.)*+"|[^\s()";])*+(?:(?<=>)|(?=\)))'
_BOUNDS: Final = "(?:@-?[0-9]++(?::[0-9]++)?|:[0-9]++)*+"

# A pattern is of what follows the `#`. In it `~` is a character of a symbol, and a last `$` is a
# delimiter. The first that matches wins, and an implementation tries its own before the others.
# fmt: off
SHARPS: Final = [
    Sharp("(?i:t|f|true|false)$", TOKEN, kinds.BOOLEAN, _EVERY),
    Sharp(r"\\", CHARACTER, kinds.CHARACTER, _EVERY),
    Sharp(r"\(", OPENER, kinds.VECTOR, _EVERY),
    Sharp(r"\|", COMMENT, kinds.BLOCK_COMMENT, _EVERY),
    Sharp(";", OPENER, kinds.DATUM_COMMENT, _EVERY),
    Sharp("'", OPENER, kinds.SYNTAX, all_but("r7rs mit gauche")),
    Sharp('`"', STRING, kinds.STRING, "gauche"),
    Sharp("`", OPENER, kinds.QUASISYNTAX, all_but("r7rs mit gauche")),
    Sharp(",@", OPENER, kinds.UNSYNTAX_SPLICING, all_but("r7rs mit")),
    Sharp(",", OPENER, kinds.UNSYNTAX, all_but("r7rs mit")),
    Sharp(":", NAMED, kinds.KEYWORD, "guile"),
    Sharp(r":(?=\|)|:(?=#\{)", NAMED, kinds.KEYWORD, "any"),
    Sharp(":", WORD, kinds.KEYWORD, "any chez chicken gambit gauche kawa s7 bigloo"),
    Sharp("[0-9]++=", OPENER, kinds.LABEL, all_but("r6rs guile chicken s7")),
    Sharp("[0-9]++#", TOKEN, kinds.LABEL_REFERENCE, all_but("r6rs guile chicken s7")),

    # Vectors and arrays
    Sharp(r"u8\(", OPENER, kinds.NUMBER_VECTOR, all_but("r6rs chez")),
    Sharp(r"vu8\(", OPENER, kinds.NUMBER_VECTOR, "any r6rs guile gauche"),
    Sharp(r"[0-9]*+v(?:u8|fx|fl)\(", OPENER, kinds.NUMBER_VECTOR, "chez"),
    Sharp(rf"{_TYPE}\(", OPENER, kinds.NUMBER_VECTOR, all_but("r6rs r7rs chez mit s7")),
    Sharp(r"[0-9]++\(", OPENER, kinds.VECTOR, "any chez bigloo"),
    Sharp(rf"(?:[0-9]++|(?=@)){_BOUNDS}\(", OPENER, kinds.VECTOR, "guile"),
    Sharp(rf"(?:[0-9]++(?:vu8|[ab])|[0-9]*+{_TYPE}){_BOUNDS}\(", OPENER, kinds.NUMBER_VECTOR,
          "guile"),
    Sharp(rf"(?i:[0-9]*+(?:a|{_TYPE})){_BOUNDS}\(", OPENER, kinds.NUMBER_VECTOR,
          "kawa gauche chibi"),
    Sharp(rf"(?i:[0-9]++(?:a|{_TYPE})){_BOUNDS}$", OPENER, kinds.READER_MACRO, "kawa gauche"),
    Sharp(r"(?:[iruc]|[iruc]?[0-9]++[dDiruc])\(", OPENER, kinds.NUMBER_VECTOR, "s7"),
    Sharp(r"(?i:[usfc][0-9]++)\(", OPENER, kinds.NUMBER_VECTOR, "chibi"),
    Sharp(r"u8(?=\s)", OPENER, kinds.READER_MACRO, "steel"),
    Sharp(r"\[", CHARACTER_SET, kinds.CONSTANT, "any gauche"),
    Sharp(r"\[(?=[^\s\]])", OPENER, kinds.VECTOR, "chez mit"),
    Sharp(r"(?:s|hash(?:eqv?)?)\(", OPENER, kinds.VECTOR, "racket"),
    Sharp("&", OPENER, kinds.BOX, "any chez gambit"),

    # Strings and other text
    Sharp('u8"', STRING, kinds.BYTE_STRING, "gauche chibi chicken"),
    Sharp(r'\*{0,2}"', STRING, kinds.STRING, "gauche"),
    Sharp('u?"', STRING, kinds.STRING, "bigloo"),
    Sharp('[rp]x#?"', STRING, kinds.REGEXP, "racket"),
    Sharp("/", UP_TO, kinds.REGEXP, "gauche kawa"),
    Sharp("<<", HERE_STRING, kinds.HERE_STRING, "any chicken gambit"),
    Sharp("<#", HERE_STRING, kinds.HERE_STRING, "any chicken"),
    Sharp(r"<(?=[\w!?\[({&])", XML, kinds.OPAQUE, "any kawa"),
    Sharp(S7_CONSTANT, TOKEN, kinds.CONSTANT, "s7"),
    Sharp(">", UP_TO, kinds.OPAQUE, "chicken"),
    Sharp(r"\$?\{", BRACES, kinds.SYMBOL, "any chicken bigloo"),
    Sharp(rf"\{{{_NAME}\s*+{_NAME}\}}", TOKEN, kinds.SYMBOL, "chez"),
    Sharp(r"\{", UP_TO, kinds.SYMBOL, "guile"),
    Sharp(r"\*[01]*+$", TOKEN, kinds.BIT_VECTOR, "any gauche mit"),
    Sharp(r"\*[01]*+", TOKEN, kinds.BIT_VECTOR, "guile"),

    # Directives and named constants
    Sharp("!(?:no-)?fold-case$", TOKEN, kinds.DIRECTIVE, _EVERY),
    Sharp(r"!(?:no-)?fold-case(?![-\w])", TOKEN, kinds.DIRECTIVE, "guile"),
    Sharp("!(?:no-)?fold-case", TOKEN, kinds.DIRECTIVE, "chez"),
    Sharp("!r6rs$", TOKEN, kinds.DIRECTIVE, "any r6rs guile chez gauche"),
    Sharp("!(?:r7rs|chezscheme)$", TOKEN, kinds.DIRECTIVE, "any chez gauche"),
    Sharp("!curly-infix(?:-and-bracket-lists)?$", TOKEN, kinds.DIRECTIVE, "any guile"),
    Sharp("!eof$", END_OF_CODE, kinds.CONSTANT, "any chez chicken gambit mit kawa"),
    Sharp("!(?:bwp|base-rtd)$", TOKEN, kinds.CONSTANT, "any chez"),
    Sharp("!(?:default|optional|rest|key|aux|void|unspecific|unbound|eof-object|null)$", TOKEN,
          kinds.CONSTANT, "any chicken gambit mit kawa bigloo"),
    Sharp("![a-z-]++=", WORD, kinds.DIRECTIVE, "sagittarius"),
    Sharp("!", SCRIPT, kinds.BLOCK_COMMENT, "any guile"),
    Sharp("![/ ][^\r\n]*+", TOKEN, kinds.LINE_COMMENT, all_but("r6rs r7rs chez")),
    Sharp("!(?=[a-zA-Z])", WORD, kinds.CONSTANT, "gambit mit kawa gauche bigloo chibi"),
    Sharp("nil$", TOKEN, kinds.CONSTANT, "guile"),
    Sharp("(?:unspecified|eof-object|a[0-9]{3}|u[0-9a-fA-F]{4})$", TOKEN, kinds.CONSTANT, "bigloo"),
    Sharp("(?:void|eof|key|rest|optional)$", TOKEN, kinds.CONSTANT, "stklos"),

    # Prefixes
    Sharp(r"\x7e|[$+]@?", OPENER, kinds.READER_MACRO, "any guix"),
    Sharp(r"[$+]|c[is]", OPENER, kinds.READER_MACRO, "chicken"),
    Sharp(r"\.", OPENER, kinds.READER_MACRO, "any gambit chibi"),
    Sharp(r"\?(?:[=,]|\?[=,]|@)", OPENER, kinds.READER_MACRO, "gauche"),
    Sharp("[0-9]?%", WORD, kinds.SYMBOL, "any chez gambit"),
    Sharp("#", WORD, kinds.SYMBOL, "any chicken gambit"),
    Sharp("_", WORD, kinds.SYMBOL, "s7"),

    Sharp("[eixobdEIXOBD]", NUMBER, kinds.NUMBER, _EVERY),
    Sharp("[0-9]++[rR]", NUMBER, kinds.NUMBER, "chez gauche kawa"),
    Sharp("[lz][-+x0-9]|[su][0-9]++:", NUMBER, kinds.NUMBER, "bigloo"),
    Sharp("(?i:true|t|false)|F|f(?![36])", TOKEN, kinds.BOOLEAN, "guile"),
    Sharp("$", TOKEN, kinds.SYMBOL, "gambit"),
]
# fmt: on


class Sharps:
    """The table in the order that one implementation tries it."""

    __slots__ = ("_pattern", "_rows")

    def __init__(self, implementation: Implementation, delimiters: str) -> None:
        own = [row for row in SHARPS if implementation.is_among(row.readers)]
        rest = [row for row in SHARPS if row not in own]
        # A number's prefix alone says little, so it must not hide `#eof-object` or `#i(1)`.
        late = [row for row in own if row.how == NUMBER] if implementation.lenient else []
        early = [row for row in rest if row.how != NUMBER and row.pattern != "$"]
        self._rows = [row for row in own if row not in late] + early + late
        self._rows += [row for row in rest if row.how == NUMBER]
        inside = f"[^\\s{re.escape(delimiters)}]"
        patterns = [re.sub(r"\$\Z", "(?!~)", row.pattern) for row in self._rows]
        self._pattern = re.compile("|".join([f"({p.replace('~', inside)})" for p in patterns]))

    def at(self, text: str, start: int) -> tuple[Sharp | None, int]:
        """The syntax of the `#` at `start`, and where its pattern ends."""
        match = self._pattern.match(text, start + 1)
        if match is None or match.lastindex is None:
            return None, start + 1
        return self._rows[match.lastindex - 1], match.end()
