"""Answers that are kept for as long as what they were drawn from stays equal.

A `given` asks the outside world, once in each round. A `derived` notes what it asks in turn, and is
worked out again only if one of those answers has changed. Arguments must be hashable, answers are
never changed, and no question may depend on itself.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, Protocol, TypeVar

_MOST_KEPT = 200_000

_Question = tuple[Callable[..., Any], bool, tuple[Any, ...]]


class _Entry:
    __slots__ = ("answer", "grounds", "round")

    def __init__(self, answer: Any, grounds: tuple[tuple[_Question, Any], ...], now: int) -> None:
        self.answer = answer
        self.grounds = grounds
        self.round = now


class Queries:
    def __init__(self) -> None:
        self._entries: dict[_Question, _Entry] = {}
        self._round = 0
        self._asking: list[dict[_Question, Any]] = []

    def next_round(self) -> None:
        """The world may have changed."""
        self._round += 1
        if len(self._entries) > _MOST_KEPT:
            self.clear()

    def clear(self) -> None:
        self._entries.clear()

    def ask(self, question: _Question) -> Any:
        answer = self._current(question)
        if self._asking:
            self._asking[-1][question] = answer
        return answer

    def _current(self, question: _Question) -> Any:
        entry = self._entries.get(question)
        work, is_given, arguments = question
        if entry is not None and (
            entry.round == self._round or (not is_given and self._holds(entry))
        ):
            entry.round = self._round
            return entry.answer
        self._asking.append({})
        try:
            answer = work(*arguments)
        finally:
            grounds = self._asking.pop()
        if entry is not None and entry.answer == answer:
            answer = entry.answer  # so that what was drawn from it sees no change
        self._entries[question] = _Entry(answer, tuple(grounds.items()), self._round)
        return answer

    def _holds(self, entry: _Entry) -> bool:
        return all(self._current(question) is answer for question, answer in entry.grounds)


class _Asker(Protocol):
    @property
    def queries(self) -> Queries: ...


_Self = TypeVar("_Self", bound=_Asker)
_Arguments = ParamSpec("_Arguments")
_Answer = TypeVar("_Answer")
_Method = Callable[Concatenate[_Self, _Arguments], _Answer]


def _kept(
    work: _Method[_Self, _Arguments, _Answer], is_given: bool
) -> _Method[_Self, _Arguments, _Answer]:
    @wraps(work)
    def ask(self: _Self, /, *arguments: Any, **_: Any) -> Any:
        return self.queries.ask((work, is_given, (self, *arguments)))

    return ask


def given(work: _Method[_Self, _Arguments, _Answer]) -> _Method[_Self, _Arguments, _Answer]:
    return _kept(work, True)


def derived(work: _Method[_Self, _Arguments, _Answer]) -> _Method[_Self, _Arguments, _Answer]:
    return _kept(work, False)
