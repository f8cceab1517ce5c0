"""Saying what a fix does."""

import re

from lispread.syntax.diagnostics import Edit, Fix, clip
from lispread.syntax.lines import line_number, line_start

FIRST_WORDS = re.compile(r"[^\s\w]{0,3}[^\s()\[\]{}]{0,30}")
_LAST_WORD = re.compile(r"\S{1,20}\s*$")
_MOST_NAMED = 3


def action(edit: Edit, text: str) -> str:
    found, new = clip(text[edit.start : edit.end], 20), clip(edit.text.strip() or edit.text, 20)
    if not found:
        return f"Insert `{new}`"
    return f"Replace `{found}` with `{new}`" if new else f"Remove `{found}`"


def _place(edit: Edit, text: str, exact: bool) -> str:
    begin = line_start(text, edit.start)
    line = f"on line {line_number(text, edit.start)}" + f", column {edit.start - begin + 1}" * exact
    before = _LAST_WORD.search(text[max(begin, edit.start - 30) : edit.start])
    after = FIRST_WORDS.match(text, edit.start)
    if edit.end > edit.start:
        return line
    if after and after.group() and (edit.text in "([{" or not before):
        return f"before `{after.group()}` {line}"
    return f"after `{before.group().strip()}` {line}" if before else line


def _title(edits: tuple[Edit, ...], text: str, exact: bool) -> str:
    if len(edits) == 2:
        added, removed = sorted(edits, key=lambda edit: not edit.text)
        if added.start == added.end and added.text == text[removed.start : removed.end]:
            source, target = _place(removed, text, exact), _place(added, text, exact)
            return f"Move the `{added.text}` {source} to {target.removeprefix('on ')}"
    first, *rest = (f"{action(e, text)} {_place(e, text, exact)}" for e in edits[:_MOST_NAMED])
    more = [f"make {len(edits) - _MOST_NAMED} more edits"] * (len(edits) > _MOST_NAMED)
    return "; ".join([first, *(each[0].lower() + each[1:] for each in rest), *more])


def fixes_of(ways: list[tuple[Edit, ...]], text: str, sure: bool) -> tuple[Fix, ...]:
    """With titles that all differ. Only the first can be `sure`."""
    plain = [_title(edits, text, False) for edits in ways]
    titled: dict[str, Fix] = {}
    for edits, title in zip(ways, plain, strict=True):
        title = _title(edits, text, True) if plain.count(title) > 1 else title
        titled.setdefault(title, Fix(title, edits, sure and not titled))
    return tuple(titled.values())
