"""Empty each function that guards a rename or a fix, and list those that no test misses.

Run it with the interpreted package, from the top of the repository.
"""

import functools
import importlib
import inspect
import os
import sys

import pytest

from lispread_server.analysis.spelling import OTHER, SAME

RENAMES = """
    features.rename.certainty features.rename.plan features.rename.proof features.rename.sweep
    features.rename.target features.rename.data_files
    analysis.expanders analysis.macros analysis.modules.spelling
    analysis.common_lisp.spelling analysis.common_lisp.literals analysis.common_lisp.structures
    analysis.racket.spelling analysis.racket.classes analysis.racket.redex analysis.racket.units
    analysis.racket.syntax_parse analysis.scheme.spelling
"""
SURENESS = "forms texts verdict"
MODULES = [f"lispread_server.{name}" for name in RENAMES.split()] + [
    f"lispread.parser.recovery.sureness.{name}" for name in SURENESS.split()
]
TESTS = """
    tests/server/navigation/test_rename.py tests/server/navigation/test_rename_proof.py
    tests/server/navigation/test_rename_guards.py
    tests/server/navigation/test_members.py tests/reader/parser/test_sureness.py
    tests/reader/parser/test_peoples_slips.py tests/server/cli/test_harm.py
""".split()
# By how its annotation starts, what a function gives when it has nothing to object to.
NOTHING = {"bool": False, "str": "", "Verdict": OTHER, "Iterator": (), "list": [], "set": set()}


def guards():
    for module in map(importlib.import_module, MODULES):
        classes = [each for each in vars(module).values() if inspect.isclass(each)]
        for owner in (module, *classes):
            for name, each in list(vars(owner).items()):
                function = getattr(each, "func", each)
                is_own = inspect.isfunction(function) and function.__module__ == module.__name__
                if is_own and not name.startswith("__"):
                    yield owner, name, function


def empty(owner, name, function):
    returns = str(function.__annotations__.get("return")).partition("[")[0]
    result = SAME if name == "judge_use" else NOTHING.get(returns)

    def emptied(*_arguments, **_keywords):
        return iter(result) if returns == "Iterator" else result

    is_property = isinstance(vars(owner)[name], functools.cached_property)
    setattr(owner, name, property(emptied) if is_property else emptied)
    for module in list(sys.modules.values()):
        if getattr(module, "__dict__", {}).get(name) is function:
            setattr(module, name, emptied)


class Trials:
    """Each trial is a fork of a session that has collected its tests."""

    def __init__(self):
        self.idle = []

    def pytest_runtestloop(self, session):
        callers = {function.__code__: [] for _, _, function in guards()}
        for item in session.items:
            called = set()
            sys.settrace(lambda frame, *_, seen=called: seen.add(frame.f_code))
            assert passes(item), item.nodeid
            sys.settrace(None)
            for code in called & callers.keys():
                callers[code].append(item)
        for owner, name, function in guards():
            if not os.fork():
                empty(owner, name, function)
                os._exit(all(map(passes, callers[function.__code__])))
            if os.wait()[1]:
                self.idle.append(f"{function.__module__}.{function.__qualname__}")
        self.count = len(callers)
        return True


def passes(item):
    from _pytest.runner import runtestprotocol  # noqa: PLC0415

    return not any(each.failed for each in runtestprotocol(item, log=False))


if __name__ == "__main__":
    trials = Trials()
    pytest.main(["-q", "-p", "no:cacheprovider", *TESTS], plugins=[trials])
    print(*trials.idle, f"{len(trials.idle)} of {trials.count} can be emptied unnoticed", sep="\n")
    sys.exit(bool(trials.idle))
