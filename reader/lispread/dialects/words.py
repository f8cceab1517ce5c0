"""Where a symbol ends. The dialects differ only in what delimits it, and in their escapes."""

from lispread.dialects.scanning import closing_mark, unclosed_symbol
from lispread.syntax import codes, green
from lispread.syntax.faults import Fault
from lispread.syntax.green import Mode


class WordMode(Mode):
    __slots__ = ()

    def is_delimited(self, text: str, at: int) -> bool:
        raise NotImplementedError

    def after_bar(self, text: str, at: int, starts_word: bool) -> int:
        """Where the symbol goes on after the `|` at `at`, or -1 if that has no partner."""
        close = closing_mark(text, at + 1, "|")
        return close + 1 if close >= 0 else -1

    def after_backslash(self, text: str, at: int, faults: list[Fault]) -> int:
        return at + 2 if at + 1 < len(text) else -1

    def judge_backspace(self, at: int, faults: list[Fault]) -> None:
        """Most dialects take it for a letter."""

    def word_end(self, text: str, at: int, faults: list[Fault]) -> int:
        classes = self.classes
        start = at
        while True:
            while at < len(text) and classes[ord(text[at])] >= green.WORD_START:
                at += 1
            if self.is_delimited(text, at):
                return at
            code = ord(text[at])
            after = at + 1
            if code == codes.BACKSLASH:
                after = self.after_backslash(text, at, faults)
            elif code == codes.BAR:
                after = self.after_bar(text, at, at == start)
            elif code == codes.BACKSPACE:
                self.judge_backspace(at, faults)
            if after < 0:
                faults.append(unclosed_symbol(text, at))
                return len(text)
            at = after
