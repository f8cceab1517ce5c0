"""Whether a pattern is valid in Racket's `regexp` or `pregexp` syntax.

Beyond the grammar, Racket refuses to repeat what can match nothing, and to look behind for what
has no longest match. So each piece carries two facts: can it be empty, and is it unbounded.
"""

import re
from typing import Final

from lispread.dialects.scanning import char_at, digits_end
from lispread.syntax.marks import small_number

_PROPERTIES: Final = frozenset(
    "Ll Lu Lt Lm L& Lo L Nd Nl No N Ps Pe Pi Pf Pc Pd Po P Mn Mc Me M Sc Sk Sm So S "
    "Zl Zp Zs Z C Cc Cf Cs Cn Co .".split()
)
_POSIX_CLASS: Final = re.compile(
    r"\[:(?:alpha|upper|lower|digit|xdigit|alnum|word|blank|space|graph|print|cntrl|ascii):\]"
)
_GROUP_MARK: Final = re.compile(r"\?(?:>|<?[=!]|(?:-?[ism])*+:)")
_LOOK_MARK: Final = re.compile(r"\?<?[=!]")
_COUNT: Final = re.compile(r"\{([0-9]*+)(,?)([0-9]*+)\}")


class _InvalidError(Exception):
    def __init__(self, reason: str, start: int, end: int) -> None:
        super().__init__(reason)
        self.problem = (reason, start, end)


class _Group:
    """An open `(`, or the whole pattern."""

    __slots__ = ("branch_empty", "branches", "empty", "guesses", "mark", "number", "start", "wide")

    def __init__(self, start: int, mark: str, number: int, guesses: int) -> None:
        self.start = start
        self.mark = mark
        self.number = number
        self.guesses = guesses  # how many forward references came before it
        self.branches = 1
        self.branch_empty = True
        self.empty = False
        self.wide = False


class _Checker:
    __slots__ = (
        "at", "count", "empty_groups", "forward", "groups", "is_bytes", "needed", "pattern",
        "perl", "references",
    )  # fmt: skip

    def __init__(self, pattern: str, perl: bool, is_bytes: bool) -> None:
        self.pattern = pattern
        self.perl = perl
        self.is_bytes = is_bytes
        self.at = 0
        self.count = 0
        self.groups = [_Group(0, "", 0, 0)]
        self.empty_groups: dict[int, bool] = {}
        self.references: list[tuple[int, int, int]] = []
        self.forward: list[int] = []  # groups referred to before they end, guessed not empty
        self.needed: list[tuple[int, int]] = []  # those guesses that a repetition relies on

    def run(self) -> None:
        while self.at < len(self.pattern):
            start = self.at
            character = self.pattern[start]
            self.at += 1
            if character == "(":
                self._open(start)
            elif character == ")":
                self._close(start)
            elif character == "|":
                self._alternative(start)
            elif character in "*+?" or (self.perl and character == "{"):
                raise _InvalidError(f"`{character}` has nothing to repeat", start, self.at)
            elif self.perl and character in "]}":
                raise _InvalidError(f"`{character}` closes nothing", start, self.at)
            elif character == "\\":
                self._backslash(start)
            else:
                if character == "[":
                    self._set(start)
                self._piece(character in "^$", False, len(self.forward))
        if len(self.groups) > 1:
            start = self.groups[-1].start
            raise _InvalidError("`(` is never closed", start, start + 1)
        for number, start, end in self.references:
            if number > self.count:
                raise _InvalidError(f"there is no group {number} to refer to", start, end)
        for number, start in self.needed:
            if self.empty_groups.get(number, True):
                raise _InvalidError("what this repeats can be empty", start, start + 1)

    def _piece(self, empty: bool, wide: bool, guesses: int) -> None:
        """Take any repetition after an atom, and add the result to the open group."""
        start = self.at
        mark = char_at(self.pattern, start)
        if mark and (mark in "*+?" or (self.perl and mark == "{")):
            self.at += 1
            optional = mark != "+"
            endless = mark != "?"
            repeats = mark != "?"
            if mark == "{":
                count = _COUNT.match(self.pattern, start)
                if count is None:
                    raise _InvalidError("expected a count like `{2}` or `{1,3}`", start, self.at)
                self.at = count.end()
                optional = not small_number(count.group(1))
                endless = bool(count.group(2)) and not count.group(3)
                most = small_number(count.group(3) if count.group(2) else count.group(1))
                wide = wide and most > 0
            if repeats and empty:
                raise _InvalidError("what this repeats can be empty", start, self.at)
            if repeats:
                self.needed += [(number, start) for number in self.forward[guesses:]]
                del self.forward[guesses:]
            empty = empty or optional
            wide = wide or endless
            if char_at(self.pattern, self.at) == "?":
                self.at += 1
        group = self.groups[-1]
        group.branch_empty = group.branch_empty and empty
        group.wide = group.wide or wide

    def _open(self, start: int) -> None:
        if char_at(self.pattern, self.at) != "?":
            self.count += 1
            self.groups.append(_Group(start, "", self.count, len(self.forward)))
        elif char_at(self.pattern, self.at + 1) == "(":
            self.groups.append(_Group(start, "if", 0, len(self.forward)))
            self._condition(self.at + 1)
        else:
            mark = _GROUP_MARK.match(self.pattern, self.at)
            if mark is None:
                raise _InvalidError("`(?` starts no known kind of group", start, self.at + 1)
            self.at = mark.end()
            self.groups.append(_Group(start, mark.group(), 0, len(self.forward)))

    def _condition(self, start: int) -> None:
        look = _LOOK_MARK.match(self.pattern, start + 1)
        end = digits_end(self.pattern, start + 1)
        if look is not None:
            self.at = look.end()
            self.groups.append(_Group(start, look.group() + " test", 0, len(self.forward)))
        elif end > start + 1 and char_at(self.pattern, end) == ")":
            self.at = end + 1
            self.references.append((small_number(self.pattern[start + 1 : end]), start, self.at))
            self._start_branch()
        else:
            raise _InvalidError("a condition is a group number or a lookaround", start, end)

    def _start_branch(self) -> None:
        if self.groups[-1].mark == "if" and char_at(self.pattern, self.at) == ")":
            raise _InvalidError("this branch of a condition is empty", self.at, self.at + 1)

    def _alternative(self, start: int) -> None:
        group = self.groups[-1]
        group.empty = group.empty or group.branch_empty
        group.branch_empty = True
        group.branches += 1
        if group.mark == "if" and group.branches > 2:
            raise _InvalidError("a condition has at most two branches", start, self.at)

    def _close(self, start: int) -> None:
        if len(self.groups) == 1:
            raise _InvalidError("`)` closes nothing", start, self.at)
        group = self.groups.pop()
        empty = group.empty or group.branch_empty or (group.mark == "if" and group.branches == 1)
        if group.number:
            self.empty_groups[group.number] = empty
        if group.mark.startswith("?<") and group.wide:
            raise _InvalidError("a lookbehind needs a bounded length", group.start, self.at)
        if group.mark.endswith("test"):
            self._start_branch()
        elif _LOOK_MARK.match(group.mark):
            self._piece(True, False, group.guesses)
        else:
            self._piece(empty, group.wide, group.guesses)

    def _backslash(self, start: int) -> None:
        mark = char_at(self.pattern, self.at)
        guesses = len(self.forward)
        self.at += len(mark)
        if not (self.perl and mark.isascii() and mark.isalnum()):
            self._piece(False, False, guesses)
        elif mark.isdigit():
            self.at = digits_end(self.pattern, self.at)
            number = small_number(self.pattern[start + 1 : self.at])
            self.references.append((number, start, self.at))
            if number not in self.empty_groups:
                self.forward.append(number)
            self._piece(self.empty_groups.get(number, False), True, guesses)
        elif mark in "pP":
            self._property(start)
            self._piece(False, False, guesses)
        elif mark in "dDwWsSbBX":
            self._piece(mark in "bB", mark == "X", guesses)
        else:
            raise _InvalidError(f"`\\{mark}` is not a class or an escape", start, self.at)

    def _property(self, start: int) -> None:
        close = self.pattern.find("}", self.at)
        if char_at(self.pattern, self.at) != "{" or close < 0:
            raise _InvalidError("expected a property in braces, as in `\\p{Ll}`", start, self.at)
        name = self.pattern[self.at + 1 : close].removeprefix("^")
        self.at = close + 1
        if name not in _PROPERTIES:
            raise _InvalidError(f"`{name}` is not a Unicode property", start, self.at)

    def _set(self, start: int) -> None:
        pattern = self.pattern
        at = self.at + 1 if char_at(pattern, self.at) == "^" else self.at
        if char_at(pattern, at) in ("]", "-"):
            at += 1
        previous = ""  # the character that could start a range
        low = ""  # the start of a range that waits for its end
        while at < len(pattern):
            character = pattern[at]
            following = char_at(pattern, at + 1)
            here = at
            at += 1
            if character == "]":
                self.at = at
                return
            if character == "-" and following:
                if low or (following != "]" and not previous):
                    raise _InvalidError("this `-` is in no range; put it first or last", here, at)
                low = previous
                previous = ""
                continue
            if self.perl and character == "\\" and following:
                character = following
                at += 1
                if following.isascii() and following.isalpha():
                    if low or following not in "dDwWsS":
                        raise _InvalidError(f"`\\{following}` cannot stand here", here, at)
                    previous = ""
                    continue
            elif self.perl and character == "[" and not low:
                named = _POSIX_CLASS.match(pattern, here)
                if named is not None:
                    at = named.end()
                    previous = ""
                    continue
            if low > character:
                raise _InvalidError(f"the range `{low}-{character}` runs backwards", here, at)
            previous = "" if low else character
            low = ""
        raise _InvalidError("`[` is never closed", start, start + 1)


def pattern_problem(pattern: str, perl: bool, is_bytes: bool) -> tuple[str, int, int] | None:
    """Why the pattern is invalid and where, or None."""
    try:
        _Checker(pattern, perl, is_bytes).run()
    except _InvalidError as error:
        return error.problem
    return None
