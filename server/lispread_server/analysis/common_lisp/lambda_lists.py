"""Common Lisp's lambda lists."""

from __future__ import annotations

import re
from collections.abc import Sequence

from lispread_server.analysis.signatures import (
    BODY,
    KEYWORD,
    MARK,
    OPTIONAL,
    REQUIRED,
    REST,
    Parameter,
    Signature,
)

_ROLES = {"&optional": OPTIONAL, "&rest": REST, ".": REST, "&body": BODY, "&key": KEYWORD}
_UNSEEN = ("&whole", "&environment")  # a caller gives nothing for their variables
_KEYWORD = re.compile(r"\(\((?P<given>[^\s()]+)|\(?(?:[^\s():]*:)*(?P<variable>[^\s()]+)")


def _keyword(word: str) -> str:
    found = _KEYWORD.match(word.lower())
    return (found["given"] or f":{found['variable']}") if found else ""


def lambda_list(words: Sequence[str]) -> Signature:
    found: list[Parameter] = []
    role, marks = REQUIRED, set()
    for before, word in zip(["", *words], words, strict=False):
        mark = word.lower().rpartition(":")[2] if word[0] != "(" else ""
        if mark == "&aux":
            break
        if mark in _UNSEEN or before.lower() in _UNSEEN:
            continue
        if mark == "." or mark.startswith("&"):
            role = _ROLES.get(mark, role)
            marks.add(mark)
            found.append(Parameter(word, MARK))
        else:
            found.append(Parameter(word, role, _keyword(word) if role == KEYWORD else ""))
    is_standard = marks <= {*_ROLES, "&allow-other-keys"}
    is_plain = is_standard and not any(word.startswith((",", "#")) for word in words)
    return Signature(tuple(found), False, "&allow-other-keys" in marks, is_plain)
