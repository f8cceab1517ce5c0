"""Where a `"` could go, by how much the text on each side looks like prose or like code."""

from __future__ import annotations

import re
from collections import Counter
from typing import Final

from lispread.parser.recovery.quotes.runaways import AFTER_DATUM, BEFORE_DATUM
from lispread.parser.recovery.repairs import Change
from lispread.syntax.lines import line_end, line_start
from lispread.syntax.walking import Placed

MOST_LINES: Final = 120
LONGEST_LINE: Final = 600
_NEARBY: Final = 12_000
_WORD: Final = re.compile(r"""[^\s()\[\]{}"';`,]+""")
_NOT_CODE: Final = re.compile(r'#\\.|"(?:[^"\\]|\\.)*+"|;[^\n]*+', re.S)
_LITERAL: Final = re.compile(r"[#:].|[-+]?\.?\d[\d./]*$")
_DIRECTIVE: Final = re.compile(r"~[.:@]?[asvedx]", re.I)
_SENTENCE_END: Final = re.compile(r"[^\s\d.\\]\.[)\]]*+\s*+$")
_STRING: Final = re.compile(r'#\\.|\\.|"(?:[^"\\]|\\.)*+"?', re.S)
CODE_LINE: Final = re.compile(r"\s*+(?:[(\[)\]`]|;;|#?:\w|#[-+']|'\()")
_DOUBLED: Final = re.compile(r"""(?<![^\s(\[])"[^"\\]++""(?![^\s)\]])""")
_DOUBLED_AT_START: Final = re.compile(r"""(?<![^\s(\[])""[^\s"\\)\]][^"\\]*+"(?![^\s)\]])""")
_PATH: Final = re.compile(
    r"""(?<![^\s(\[])"(?:[A-Za-z]:|\.{0,2}|[\w .-]++)(?:\\++[\w .-]++)*+\\"(?![^\s)\]])"""
)
_TAKES_MESSAGE: Final = r"\((?:warn|error|printf|display(?:ln)?|format (?:t|nil|#[tf])) "
_BEFORE_MESSAGE: Final = re.compile(_TAKES_MESSAGE + "$")
_CALL: Final = re.compile(r"\s*+(?:" + _TAKES_MESSAGE + r"|\(?:documentation )")
_BACKSLASHES: Final = re.compile(r"\\\\?")
_EVIDENT: Final = -8.0
_CODE_IN_TEXT: Final = re.compile(r"\s(?:[(\[]|['`,#:]\S)")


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
        self.names = Counter(_WORD.findall(_NOT_CODE.sub(" ", before)))

    def _as_code(self, code: str, own: int = 0) -> float:
        """The cost of reading `code` as arguments. `own` is 1 if `names` counts its words."""
        cost = 0.0
        for word in _WORD.findall(re.split(r"[(\[;'`]", code, maxsplit=1)[0]):
            cost += -0.5 if self.names[word] > own or _LITERAL.match(word) else 1.5
            cost += 2 if "~" in word or word[-1] in ":." else 0
        return cost

    def _as_string(self, content: str) -> float:
        known = content != "" and self.text.count(f'"{content}"') > 0
        return 2.0 * _imbalance(content) + len(_CODE_IN_TEXT.findall(content)) - 3 * known

    def on_first_line(self, token: Placed) -> None:
        """The slip may be in any string on the line, since each flips the next."""
        text = self.text
        begin = max(line_start(text, token.start), token.start - LONGEST_LINE)
        end = min(line_end(text, token.start), token.start + LONGEST_LINE)
        glued = 0.0
        earlier = begin
        for match in _STRING.finditer(text, begin, end):
            opening = match.start()
            if text[opening] != '"':
                continue
            closed = match.end() > opening + 1 and text[match.end() - 1] == '"'
            stop = match.end() - closed
            for at in range(opening + 1, stop + 1):
                if at == stop or text[at] in AFTER_DATUM:
                    self._add_closing(opening, at, stop, end, glued)
            if text[opening + 1 : opening + 2] in AFTER_DATUM:
                for at in range(earlier, opening + 1):
                    if at == begin or text[at - 1] in BEFORE_DATUM:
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
        call = max(before.rfind("("), before.rfind(")"))
        words = before[call + 1 :]
        if call >= 0 and before[call] == "(":
            words = words.partition(" ")[2]  # any name may be a head
        cost += 1 + self._as_string(text[at:closing]) + _later_glue(text, closing + 1, end)
        cost += self._as_code(words, 1) + (3 if before.endswith("(") or text[at] == " " else 0)
        # A call of a function that takes a message has that first.
        if _BEFORE_MESSAGE.search(before):
            cost -= 2
        self.found.append((cost, at))

    def _prose(self, line: str, own: int = 0) -> float:
        """Above zero for a line that looks like prose, and below for one that looks like code."""
        words = line.split()
        if not words:
            return 0.0
        if words[0].startswith((";", "#|")):
            return -2.0
        if _SENTENCE_END.search(line) and ";" not in line:
            return 3.0
        bare = [w for w in words if w.rstrip(".,:").isalpha() and self.names[w] <= own]
        score = min(len(bare), 4) - 1.5 if 2 * len(bare) >= len(words) else -1.0
        score += 2 if line.rstrip().endswith((".", ",", ":", "~")) and len(words[-1]) > 1 else 0
        score += 2 if _DIRECTIVE.search(line) else 0
        score -= 2 if CODE_LINE.match(line) else 0
        return score - (1 if line.count(")") > line.count("(") else 0)

    def on_earlier_lines(self, token: Placed) -> None:
        """A `"` that looks like an end may end prose of several lines, which nothing opened."""
        text = self.text
        begin = line_start(text, token.start)
        if text[token.start + 1 : token.start + 2] not in AFTER_DATUM:
            return
        cost = 2.0
        for _ in range(MOST_LINES):
            end = begin
            begin = line_start(text, max(end - 1 - text.endswith("\r\n", 0, end), 0))
            line = text[begin:end].rstrip()
            if begin == end or cost > 6 or '"' in text[begin : token.start] or line[:1] == "(":
                return
            cost -= self._prose(line, 1) - 0.1
            call = _CALL.match(line)
            at = begin + (len(line) - len(line.lstrip()) if call is None else call.end())
            if at < begin + len(line):
                self.found.append((cost + min(_imbalance(text[at : token.start]), 3), at))

    def on_later_lines(self, token: Placed) -> None:
        """A string of several lines likely ends where its prose gives way to code."""
        text = self.text
        ends = [line_end(text, token.start)]
        lines: list[str] = []
        while ends[-1] < token.end - 1 and len(lines) < MOST_LINES:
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
    before = opening > 0 and text[opening - 1] not in BEFORE_DATUM + "#xp"
    return 3.0 * before + 3.0 * (closed and text[end : end + 1] not in AFTER_DATUM)


def _later_glue(text: str, start: int, end: int) -> float:
    cost = 0.0
    for match in _STRING.finditer(text, start, end):
        if text[match.start()] == '"':
            cost += _glue(text, match.start(), match.end(), match.end() < end)
    return cost


def _misplaced_marks(token: Placed, text: str) -> list[tuple[float, Change]]:
    """A quote typed twice, or one that a backslash at the end of a Windows path escapes."""
    begin = max(line_start(text, token.start), token.start - LONGEST_LINE)
    end = min(line_end(text, token.start), token.start + LONGEST_LINE)
    found: list[tuple[float, Change]] = []
    for match in _DOUBLED.finditer(text, begin, end):
        found.append((_EVIDENT, Change(match.end() - 1, match.end(), "")))
    for match in _DOUBLED_AT_START.finditer(text, begin, end):
        found.append((_EVIDENT, Change(match.start(), match.start() + 1, "")))
    for match in _PATH.finditer(text, begin, end):
        doubled = _BACKSLASHES.sub(r"\\\\", match.group())
        found.append((_EVIDENT, Change(match.start(), match.end(), doubled)))
    return found


def string_changes(token: Placed, text: str) -> list[tuple[float, Change]]:
    """The edits that could end a string where it was meant to end, with their costs, in order."""
    places = _Places(text, token.start)
    places.on_first_line(token)
    places.on_earlier_lines(token)
    places.on_later_lines(token)
    found = [(cost, Change(at, at, '"')) for cost, at in places.found]
    return sorted(found + _misplaced_marks(token, text), key=lambda each: (each[0], -each[1].start))
