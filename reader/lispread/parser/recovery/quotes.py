"""Slips in the marks that hide text from the reader: `"`, `|`, `#|` and a here string's tag.

One lost quote turns every later string into code, and the code between into strings. So the
string to blame is the first of a run that look like code, not the one that meets the end.
"""

from __future__ import annotations

import re
from typing import Final

from lispread.parser.recovery.repairs import Change
from lispread.syntax import green, kinds
from lispread.syntax.faults import Fault
from lispread.syntax.green import Green
from lispread.syntax.lines import line_end, line_start
from lispread.syntax.walking import Placed, flagged

_SUSPICIOUS: Final = 4
_MOST_LINES: Final = 120
_LONGEST_LINE: Final = 600
_NEARBY: Final = 12_000
_BEFORE_DATUM: Final = " \t\r\n([{'`,"
_AFTER_DATUM: Final = " \t\r\n)]};"
_WORD: Final = re.compile(r"""[^\s()\[\]{}"';`,]+""")
_NOT_CODE: Final = re.compile(r'#\\.|"(?:[^"\\]|\\.)*+"|;[^\n]*+', re.S)
_LITERAL: Final = re.compile(r"[#:].|[-+]?\.?\d[\d./]*$")
_DIRECTIVE: Final = re.compile(r"~[.:@]?[asvedx]", re.I)
_SENTENCE_END: Final = re.compile(r"[^\s\d.\\]\.[)\]]*+\s*+$")
_STRING: Final = re.compile(r'#\\.|\\.|"(?:[^"\\]|\\.)*+"?', re.S)
_CODE_LINE: Final = re.compile(r"\s*+(?:[(\[)\]`]|;;|#?:\w|#[-+']|'\()")
_CODE_IN_TEXT: Final = re.compile(r"\s(?:[(\[]|['`,#:]\S)")


def _suspicion(token: Placed, text: str) -> int:
    """Above zero if a string or `|...|` over several lines looks like code between two others."""
    source = token.source(text)
    mark = "|" if token.node.kind != kinds.STRING and source.count("|") else '"'
    first = source[source.find(mark) + 1 :].partition("\n")[0].rstrip()
    if token.node.flags & green.BROKEN:
        return 2 * _SUSPICIOUS
    suspicion = 3 if mark == "|" else 0
    suspicion += 3 if text[token.end : token.end + 1] not in _AFTER_DATUM else -1
    suspicion += 2 if token.start and text[token.start - 1] not in _BEFORE_DATUM else 0
    suspicion += 2 if source[-2] in " \t([" else -1 if source[-2] in "\n#x" else -4
    return suspicion + (2 if first.endswith((")", "]")) else 0)


def _long_quotes(root: Green) -> list[Placed]:
    """Strings and symbols that span lines or never end."""
    return [
        placed
        for placed in flagged(root, 0, green.LONG_QUOTE | green.BROKEN)
        if placed.node.kind in kinds.STRINGS or placed.node.kind in (kinds.SYMBOL, kinds.KEYWORD)
    ]


def suspects(root: Green, text: str, limit: int) -> list[Placed]:
    """The quoted tokens before `limit` that may be the first to hold code, likeliest first."""
    found: list[Placed] = []
    run: list[Placed] = []
    total = 0
    for token in _long_quotes(root):
        if not run and token.start > limit:
            break
        total += _suspicion(token, text)
        run.append(token)
        if total >= 3 * _SUSPICIOUS or (total >= _SUSPICIOUS and token.node.flags & green.BROKEN):
            return [*run[:2], *found[:1]]
        if total >= _SUSPICIOUS and not found:
            found.append(run[0])
        if total <= 0:
            total = 0
            run = []
    return found


def _imbalance(text: str) -> int:
    return sum([abs(text.count(pair[0]) - text.count(pair[1])) for pair in ("()", "[]", "{}")])


class _Places:
    """Where a `"` could go, with a cost for each."""

    __slots__ = ("found", "names", "text")

    def __init__(self, text: str, start: int) -> None:
        self.text = text
        self.found: list[tuple[float, int]] = []
        begin = line_start(text, start)
        first = max(text.find("\n(", begin - _NEARBY, begin), 0) if begin > _NEARBY else 0
        before = text[max(first, begin - _NEARBY) : start]
        self.names = set(_WORD.findall(_NOT_CODE.sub(" ", before)))

    def _as_code(self, code: str) -> float:
        """The cost of reading `code` as the arguments after a string."""
        cost = 0.0
        for word in _WORD.findall(re.split(r"[(\[;'`]", code, maxsplit=1)[0]):
            cost += -0.5 if word in self.names or _LITERAL.match(word) else 1.5
            cost += 2 if "~" in word or word[-1] in ":." else 0
        return cost

    def _as_string(self, content: str) -> float:
        known = content != "" and self.text.count(f'"{content}"') > 0
        return 2.0 * _imbalance(content) + len(_CODE_IN_TEXT.findall(content)) - 3 * known

    def on_first_line(self, token: Placed) -> None:
        """The slip may be in any string on the line, since each flips the next."""
        text = self.text
        begin = max(line_start(text, token.start), token.start - _LONGEST_LINE)
        end = min(line_end(text, token.start), token.start + _LONGEST_LINE)
        glued = 0.0
        earlier = begin
        for match in _STRING.finditer(text, begin, end):
            opening = match.start()
            if text[opening] != '"':
                continue
            closed = match.end() > opening + 1 and text[match.end() - 1] == '"'
            stop = match.end() - closed
            for at in range(opening + 1, stop + 1):
                if at == stop or text[at] in _AFTER_DATUM:
                    self._add_closing(opening, at, stop, end, glued)
            if text[opening + 1 : opening + 2] in _AFTER_DATUM:
                for at in range(earlier, opening + 1):
                    if at == begin or text[at - 1] in _BEFORE_DATUM:
                        self._add_opening(earlier, at, opening, end, glued)
            glued += _glue(text, opening, match.end(), closed)
            earlier = match.end()

    def _add_closing(self, opening: int, at: int, stop: int, end: int, cost: float) -> None:
        text = self.text
        content = text[opening + 1 : at]
        rest = text[at:stop]
        if (len(content) - len(content.rstrip("\\"))) % 2:
            return
        cost += self._as_string(content) + self._as_code(rest) + _later_glue(text, at, end)
        cost += _glue(text, opening, at, False) + (3 if not rest and stop < end else 0)
        cost += 2 if rest.startswith(("  ", " )", " ]")) or (rest == " " and stop == end) else 0
        cost += 1 if not content or (content[-1] == " " and not rest.startswith((" ", ")"))) else 0
        if _DIRECTIVE.search(content):
            cost += 2 if rest.startswith((")", "]")) else 0
        elif content[-1:].isalpha() and rest[1:2].isalpha():
            cost += 1  # between two words of a sentence
        self.found.append((cost, at))

    def _add_opening(self, earlier: int, at: int, closing: int, end: int, cost: float) -> None:
        text = self.text
        before = text[earlier:at]
        words = before[max(before.rfind("("), before.rfind(")")) + 1 :]
        cost += 1 + self._as_string(text[at:closing]) + _later_glue(text, closing + 1, end)
        cost += self._as_code(words) + (3 if before.endswith("(") or text[at] == " " else 0)
        self.found.append((cost, at))

    def _prose(self, line: str) -> float:
        """Above zero for a line that looks like prose, and below for one that looks like code."""
        words = line.split()
        if not words:
            return 0.0
        if words[0].startswith((";", "#|")):
            return -2.0
        if _SENTENCE_END.search(line) and ";" not in line:
            return 3.0
        bare = [word for word in words if word.rstrip(".,:").isalpha() and word not in self.names]
        score = min(len(bare), 4) - 1.5 if 2 * len(bare) >= len(words) else -1.0
        score += 2 if line.rstrip().endswith((".", ",", ":", "~")) and len(words[-1]) > 1 else 0
        score += 2 if _DIRECTIVE.search(line) else 0
        score -= 2 if _CODE_LINE.match(line) else 0
        return score - (1 if line.count(")") > line.count("(") else 0)

    def on_later_lines(self, token: Placed) -> None:
        """A string of several lines likely ends where its prose gives way to code."""
        text = self.text
        ends = [line_end(text, token.start)]
        lines: list[str] = []
        while ends[-1] < token.end - 1 and len(lines) < _MOST_LINES:
            start = ends[-1] + 1 + text.startswith("\r\n", ends[-1])
            ends.append(min(line_end(text, start), token.end - (token.end < len(text))))
            lines.append(text[start : ends[-1]])
        # Against ending on the first line, so what the later ones hold counts only once.
        cost = 1.5
        continued = text[max(ends[0] - 2, 0) : ends[0]].rstrip(":@").endswith(("~", "\\"))
        cost -= 4 * continued
        for index in range(len(lines)):
            line = lines[index]
            end = ends[index + 1]
            cost -= self._prose(line) - 0.1
            closers = min(len(line) - len(line.rstrip(")]")), 12)
            if line.strip():
                cost -= (
                    2
                    if closers and not line.strip(")] ") and index and not lines[index - 1].strip()
                    else 0
                )
                for place in range(end - closers, end + 1):
                    self.found.append((cost + min(_imbalance(text[token.start : place]), 3), place))
            if cost > 12:
                break


def _glue(text: str, opening: int, end: int, closed: bool) -> float:
    before = opening > 0 and text[opening - 1] not in _BEFORE_DATUM + "#xp"
    return 3.0 * before + 3.0 * (closed and text[end : end + 1] not in _AFTER_DATUM)


def _later_glue(text: str, start: int, end: int) -> float:
    cost = 0.0
    for match in _STRING.finditer(text, start, end):
        if text[match.start()] == '"':
            cost += _glue(text, match.start(), match.end(), match.end() < end)
    return cost


def quote_changes(token: Placed, text: str) -> list[Change]:
    """The edits that could end a string or a symbol where it was meant to end, likeliest first."""
    if token.node.kind not in kinds.STRINGS:
        return _bar_changes(token, text)
    places = _Places(text, token.start)
    places.on_first_line(token)
    places.on_later_lines(token)
    ranked = dict.fromkeys([at for _, at in sorted(places.found, key=lambda p: (p[0], -p[1]))])
    return [Change(at, at, '"') for at in ranked]


def _bar_changes(token: Placed, text: str) -> list[Change]:
    bar = text.rfind("|", token.start, min(line_end(text, token.start), token.end))
    if bar < 0:
        return []
    if text.startswith("|#", bar):
        paragraph = text.rfind("\n\n", 0, bar)
        starts = [paragraph + 2 if paragraph >= 0 else line_start(text, bar), line_start(text, bar)]
        return [Change(at, at, "#| ") for at in dict.fromkeys(starts)] + [Change(bar, bar + 2, "")]
    end = min(line_end(text, bar), bar + _LONGEST_LINE)
    ends = [at for at in range(bar + 2, end + 1) if text[at : at + 1] in _AFTER_DATUM]
    closings = [Change(at, at, "|") for at in ends[:6]]
    escaped = [Change(bar, bar, "\\")]
    alone = text[bar + 1 : bar + 2] in _AFTER_DATUM
    return escaped + closings if alone else closings + escaped


def comment_changes(fault: Fault, text: str) -> list[Change]:
    """End a block comment before the first line that looks like code."""
    found: list[Change] = []
    at = fault.end
    last = at
    while at < len(text) and len(found) < _MOST_LINES:
        end = line_end(text, at)
        if text[at:end].strip():
            last = end
        following = text[end + 1 : line_end(text, end + 1)] if end < len(text) else ""
        after_gap = last < end or at == fault.end
        if _CODE_LINE.match(following) and after_gap and last > fault.end:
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
