"""The names of characters: the standard's, those of common implementations, and Unicode's."""

import re
import unicodedata
from typing import Final

_CONTROLS: Final = """
    nul soh stx etx eot enq ack bel bs ht lf vt ff cr so si dle dc1 dc2 dc3 dc4 nak syn etb can em
    sub esc fs gs rs us sp
""".split()
NAMES: Final = {name: chr(code) for code, name in enumerate(_CONTROLS)} | {
    "null": "\0",
    "bell": "\a",
    "backspace": "\b",
    "tab": "\t",
    "nl": "\n",
    "linefeed": "\n",
    "newline": "\n",
    "np": "\f",
    "formfeed": "\f",
    "page": "\f",
    "return": "\r",
    "altmode": "\x1b",
    "alt": "\x1b",
    "escape": "\x1b",
    "space": " ",
    "del": "\x7f",
    "delete": "\x7f",
    "rubout": "\x7f",
    "next-line": "\x85",
}
_CODE: Final = re.compile(r"u\+?([0-9a-f]{1,8})")
# Clozure's, Allegro's and the Lisp machines' names, and keys with modifiers or without a code.
_KEY: Final = re.compile(
    r"""\^[@-_a-z] | [0-3][0-7]{2} | %[a-z]++ | latin_\w++ | no-break[-_]space
      | (?:(?:[cmsh]|control|ctrl|meta|super|hyper|shift|left|right|mouse|kp|keypad)-)++.++
      | (?:(?:[cmsh]|control|ctrl|meta|super|hyper|shift)-)++ | f[0-9]{1,2}
      | (?:left|right|middle)(?:up|down) | (?:up|down|left|right|back|forward)-?(?:arrow)?
      | page-?(?:up|down) | home | end | insert | enter | help | clear | abort | break | call
      | resume | suspend | begin | eof | zwnbsp""",
    re.I | re.X | re.S,
)


def is_key(name: str) -> bool:
    return _KEY.fullmatch(name) is not None


def character_value(name: str) -> str:
    """The character written `name` after `#\\`, or an empty string."""
    if len(name) == 1:
        return name
    name = name.lower()
    if name in NAMES:
        return NAMES[name]
    code = _CODE.fullmatch(name)
    if code is not None:
        return chr(int(code.group(1), 16)) if int(code.group(1), 16) < 0x110000 else ""
    try:
        found = unicodedata.lookup(name.replace("_", " ").upper())
    except (KeyError, UnicodeError):
        return ""
    abbreviated = len(found) != 1 or (
        len(name) <= 4 and unicodedata.name(found, "") != name.upper()
    )
    return "" if abbreviated else found
