"""Where a `"` could go, by how much the text on each side looks like prose or like code."""

from __future__ import annotations

import re
from collections import Counter
from typing import Final

from lispread.parser.recovery.quotes import weights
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
_MOST_CLOSERS: Final = 12  # at the end of a line, among which a string may end
_CODE_IN_TEXT: Final = re.compile(r"\s(?:[(\[]|['`,#:]\S)")


def _imbalance(text: str) -> int:
    return sum([abs(text.count(pair[0]) - text.count(pair[1])) for pair in ("()", "[]", "{}")])


def _over_lines(content: str) -> float:
    return weights.UNPAIRED_OVER_LINES * min(_imbalance(content), weights.MOST_UNPAIRED_OVER_LINES)


class _Places:
    """Where a `"` could go or be one too many, with a cost for each."""

    __slots__ = ("found", "names", "text")

    def __init__(self, text: str, start: int) -> None:
        self.text = text
        self.found: list[tuple[float, Change]] = []
        begin = line_start(text, start)
        first = max(text.find("\n(", begin - _NEARBY, begin), 0) if begin > _NEARBY else 0
        before = text[max(first, begin - _NEARBY) : start]
        self.names = Counter(_WORD.findall(_NOT_CODE.sub(" ", before)))

    def _add(self, cost: float, at: int) -> None:
        self.found.append((cost, Change(at, at, '"')))

    def _as_code(self, code: str, own: int = 0) -> float:
        """The cost of reading `code` as arguments. `own` is 1 if `names` counts its words."""
        cost = 0.0
        for word in _WORD.findall(re.split(r"[(\[;'`]", code, maxsplit=1)[0]):
            is_known = self.names[word] > own or _LITERAL.match(word) is not None
            cost += weights.KNOWN_WORD if is_known else weights.UNKNOWN_WORD
            cost += weights.WORD_OF_MESSAGE * ("~" in word or word[-1] in ":.")
        return cost

    def _as_string(self, content: str) -> float:
        known = content != "" and self.text.count(f'"{content}"') > 0
        cost = weights.UNPAIRED_BRACKET * _imbalance(content)
        cost += weights.CODE_IN_STRING * len(_CODE_IN_TEXT.findall(content))
        return cost + weights.STRING_SEEN_ELSEWHERE * known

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
            self._add_removal(opening, stop, end, glued)
            glued += _glue(text, opening, match.end(), closed)
            earlier = match.end()

    def _add_closing(self, opening: int, at: int, stop: int, end: int, cost: float) -> None:
        text = self.text
        content = text[opening + 1 : at]
        rest = text[at:stop]
        if (len(content) - len(content.rstrip("\\"))) % 2:
            return
        cost += self._as_string(content) + self._as_code(rest) + _later_glue(text, at, end)
        cost += _glue(text, opening, at, False)
        if not rest and stop < end:
            cost += weights.TOUCHES_NEXT_STRING
        if rest.startswith(("  ", " )", " ]")) or (rest == " " and stop == end):
            cost += weights.ODD_SPACE_AFTER
        if not content or (content[-1] == " " and not rest.startswith((" ", ")"))):
            cost += weights.EMPTY_OR_ENDS_IN_SPACE
        if _DIRECTIVE.search(content):
            cost += weights.DIRECTIVE_WITHOUT_ARGUMENT * rest.startswith((")", "]"))
        elif content[-1:].isalpha() and rest[1:2].isalpha():
            cost += weights.ENDS_IN_SENTENCE
        self._add(cost, at)

    def _add_removal(self, quote: int, stop: int, end: int, cost: float) -> None:
        text = self.text
        cost += weights.STRAY_QUOTE + self._as_code(text[quote + 1 : stop])
        self.found.append((cost + _later_glue(text, quote + 1, end), Change(quote, quote + 1, "")))

    def _add_opening(self, earlier: int, at: int, closing: int, end: int, cost: float) -> None:
        text = self.text
        before = text[earlier:at]
        call = max(before.rfind("("), before.rfind(")"))
        words = before[call + 1 :]
        if call >= 0 and before[call] == "(":
            words = words.partition(" ")[2]  # any name may be a head
        cost += weights.OPENING + self._as_string(text[at:closing]) + self._as_code(words, 1)
        cost += _later_glue(text, closing + 1, end)
        if before.endswith("(") or text[at] == " ":
            cost += weights.STARTS_AS_HEAD_OR_SPACE
        # A call of a function that takes a message has that first.
        if _BEFORE_MESSAGE.search(before):
            cost += weights.STARTS_MESSAGE
        self._add(cost, at)

    def _prose(self, line: str, own: int = 0) -> float:
        """Above zero for a line that looks like prose, and below for one that looks like code."""
        words = line.split()
        if not words:
            return 0.0
        if words[0].startswith((";", "#|")):
            return weights.COMMENT_LINE
        if _SENTENCE_END.search(line) and ";" not in line:
            return weights.ENDS_SENTENCE
        bare = [w for w in words if w.rstrip(".,:").isalpha() and self.names[w] <= own]
        score = weights.FEW_BARE_WORDS
        if len(bare) >= weights.SHARE_OF_BARE_WORDS * len(words):
            score = weights.MOSTLY_BARE_WORDS
            score += weights.BARE_WORD * min(len(bare), weights.MOST_BARE_WORDS)
        if line.rstrip().endswith((".", ",", ":", "~")) and len(words[-1]) > 1:
            score += weights.ENDS_IN_PUNCTUATION
        score += weights.HAS_DIRECTIVE * (_DIRECTIVE.search(line) is not None)
        score += weights.STARTS_AS_CODE * (CODE_LINE.match(line) is not None)
        return score + weights.CLOSES_LISTS * (line.count(")") > line.count("("))

    def on_earlier_lines(self, token: Placed) -> None:
        """A `"` that looks like an end may end prose of several lines, which nothing opened."""
        text = self.text
        begin = line_start(text, token.start)
        if text[token.start + 1 : token.start + 2] not in AFTER_DATUM:
            return
        cost = weights.OPENING_ON_EARLIER_LINE
        for _ in range(MOST_LINES):
            end = begin
            begin = line_start(text, max(end - 1 - text.endswith("\r\n", 0, end), 0))
            line = text[begin:end].rstrip()
            is_code = '"' in text[begin : token.start] or line[:1] == "("
            if begin == end or cost > weights.FURTHEST_BACK or is_code:
                return
            cost += weights.ANOTHER_LINE - self._prose(line, 1)
            call = _CALL.match(line)
            at = begin + (len(line) - len(line.lstrip()) if call is None else call.end())
            if at < begin + len(line):
                self._add(cost + _over_lines(text[at : token.start]), at)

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
        cost = weights.CLOSING_ON_LATER_LINE
        continued = text[max(ends[0] - 2, 0) : ends[0]].rstrip(":@").endswith(("~", "\\"))
        cost += weights.LINE_IS_CONTINUED * continued
        for index in range(len(lines)):
            line = lines[index]
            end = ends[index + 1]
            cost += weights.ANOTHER_LINE - self._prose(line)
            closers = min(len(line) - len(line.rstrip(")]")), _MOST_CLOSERS)
            if line.strip():
                if closers and not line.strip(")] ") and index and not lines[index - 1].strip():
                    cost += weights.CLOSERS_AFTER_GAP
                for place in range(end - closers, end + 1):
                    self._add(cost + _over_lines(text[token.start : place]), place)
            if cost > weights.FURTHEST_ON:
                break


def _glue(text: str, opening: int, end: int, closed: bool) -> float:
    before = opening > 0 and text[opening - 1] not in BEFORE_DATUM + "#xp"
    after = closed and text[end : end + 1] not in AFTER_DATUM
    return weights.TOUCHES_WORD * before + weights.TOUCHES_WORD * after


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
        found.append((weights.EVIDENT_SLIP, Change(match.end() - 1, match.end(), "")))
    for match in _DOUBLED_AT_START.finditer(text, begin, end):
        found.append((weights.EVIDENT_SLIP, Change(match.start(), match.start() + 1, "")))
    for match in _PATH.finditer(text, begin, end):
        doubled = _BACKSLASHES.sub(r"\\\\", match.group())
        found.append((weights.EVIDENT_SLIP, Change(match.start(), match.end(), doubled)))
    return found


def string_changes(token: Placed, text: str) -> list[tuple[float, Change]]:
    """The edits that could end a string where it was meant to end, with their costs, in order."""
    places = _Places(text, token.start)
    places.on_first_line(token)
    places.on_earlier_lines(token)
    places.on_later_lines(token)
    found = places.found + _misplaced_marks(token, text)
    return sorted(found, key=lambda each: (each[0], -each[1].start))
