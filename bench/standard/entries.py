"""A row of a table."""

from typing import NamedTuple


class Entry(NamedTuple):
    kind: str
    usages: list[list[str]]
    address: str = ""

    def about(self):
        return " ".join([self.kind, *(f"({' '.join(words)})" for words in self.usages)])


def named(wanted, count, first=0):
    """`count` distinct names, of those wanted as far as they go."""
    names = [name for name in wanted if name != "_"][first : first + count]
    return names + [f"arg{first + n + 1}" for n in range(len(names), count)]
