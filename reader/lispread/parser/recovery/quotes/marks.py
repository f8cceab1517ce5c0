"""Where a `|`, a block comment or a here string was meant to end."""

from __future__ import annotations

import re

from lispread.parser.recovery.quotes.runaways import AFTER_DATUM
from lispread.parser.recovery.quotes.strings import CODE_LINE, LONGEST_LINE, MOST_LINES
from lispread.parser.recovery.repairs import Change
from lispread.syntax.faults import Fault
from lispread.syntax.lines import line_end, line_start
from lispread.syntax.walking import Placed


def bar_changes(token: Placed, text: str) -> list[Change]:
    bar = text.rfind("|", token.start, min(line_end(text, token.start), token.end))
    if bar < 0:
        return []
    if text.startswith("|#", bar):
        paragraph = text.rfind("\n\n", 0, bar)
        starts = [paragraph + 2 if paragraph >= 0 else line_start(text, bar), line_start(text, bar)]
        return [Change(at, at, "#| ") for at in dict.fromkeys(starts)] + [Change(bar, bar + 2, "")]
    end = min(line_end(text, bar), bar + LONGEST_LINE)
    ends = [at for at in range(bar + 2, end + 1) if text[at : at + 1] in AFTER_DATUM]
    closings = [Change(at, at, "|") for at in ends[:6]]
    escaped = [Change(bar, bar, "\\")]
    alone = text[bar + 1 : bar + 2] in AFTER_DATUM
    return escaped + closings if alone else closings + escaped


def comment_changes(fault: Fault, text: str) -> list[Change]:
    """End a block comment before the first line that looks like code."""
    found: list[Change] = []
    at = fault.end
    last = at
    while at < len(text) and len(found) < MOST_LINES:
        end = line_end(text, at)
        if text[at:end].strip():
            last = end
        following = text[end + 1 : line_end(text, end + 1)] if end < len(text) else ""
        after_gap = last < end or at == fault.end
        if CODE_LINE.match(following) and after_gap and last > fault.end:
            found.append(Change(last, last, " |#"))
        at = end + 1
    line = text[fault.end : line_end(text, fault.end)]
    closing = fault.end + len(line.rstrip(")] \t"))
    return [*found, Change(closing, closing, " |#"), Change(last, last, " |#")]


def here_string_changes(fault: Fault, text: str) -> list[Change]:
    """Mend a line that is the tag but for spaces, or else put the tag before the closers."""
    tag = fault.details[0]
    name = tag.strip()
    found: list[Change] = []
    if name:
        near = re.compile(rf"^([ \t]*){re.escape(name)}([^\n]*)$", re.M)
        for match in near.finditer(text, fault.end):
            if tag != name and match.group() == name:
                found.append(Change(fault.start + 3, fault.end, name))
            elif not match.group(2).strip():
                found.append(Change(match.start(), match.end(), tag))
            elif not match.group(1) and not match.group(2).strip(")] \t\r"):
                found.append(Change(match.start(2), match.start(2), tag[len(name) :] + "\n"))
            if len(found) > 3:
                break
    for match in re.compile(r"\n[ \t]*[)\]]|\n\r?\n\(").finditer(text, fault.end):
        found.append(Change(match.start(), match.start(), "\n" + tag))
        if len(found) > 8:
            break
    return [
        *found,
        Change(len(text), len(text), ("" if text.endswith("\n") else "\n") + tag + "\n"),
    ]
