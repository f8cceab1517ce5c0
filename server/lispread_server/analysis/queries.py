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
_NEVER = -1

_Question = tuple[Callable[..., Any], bool, tuple[Any, ...]]


class _Entry:
    __slots__ = ("answer", "changed", "checked", "grounds", "question")

    def __init__(self, question: _Question) -> None:
        self.question = question
        self.answer: Any = None
        self.grounds: tuple[_Entry, ...] = ()
        self.changed = self.checked = _NEVER  # rounds


class Queries:
    def __init__(self) -> None:
        self._entries: dict[_Question, _Entry] = {}
        self._round = 0
        self._asking: list[dict[_Entry, None]] = []

    def next_round(self) -> None:
        """The world may have changed."""
        self._round += 1
        if len(self._entries) > _MOST_KEPT:
            self.clear()

    def clear(self) -> None:
        self._entries.clear()

    def ask(self, question: _Question) -> Any:
        entry = self._entries.get(question)
        if entry is None:
            entry = self._entries[question] = _Entry(question)
        if entry.checked != self._round:
            self._update(entry)
        if self._asking:
            self._asking[-1][entry] = None
        return entry.answer

    def _update(self, entry: _Entry) -> None:
        work, is_given, arguments = entry.question
        if is_given or entry.checked == _NEVER or not self._holds(entry):
            self._asking.append({})
            try:
                answer = work(*arguments)
            finally:
                grounds = self._asking.pop()
            if entry.checked == _NEVER or entry.answer != answer:
                entry.answer, entry.changed = answer, self._round
            entry.grounds = tuple(grounds)
        entry.checked = self._round

    def _holds(self, entry: _Entry) -> bool:
        for ground in entry.grounds:
            if ground.checked != self._round:
                self._update(ground)
            if ground.changed > entry.checked:
                return False
        return True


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
