"""What programs and settings can rely on. Run at a release, it prints that release's record."""

import contextlib
import inspect
import io
import json
import re

import lispread
from lispread.syntax.kinds import NAMES
from lispread.syntax.rules import RULES
from lispread_server.cli.main import main
from lispread_server.features.structure.commands import COMMANDS
from lispread_server.features.tokens import TYPES
from lispread_server.lsp.requests import HANDLERS

MADE_BY_THE_READER = ("Tree", "Node")


def _parameters(function):
    return [
        [name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for name, each in inspect.signature(function).parameters.items()
    ]


def signatures():
    found = {}
    for name in lispread.__all__:
        value = getattr(lispread, name)
        is_ours = inspect.isfunction(value) or inspect.isfunction(value.__init__)
        if is_ours and name not in MADE_BY_THE_READER:
            found[name] = _parameters(value)
        for member, method in vars(value).items():
            if inspect.isfunction(method) and member[0] != "_":
                found[f"{name}.{member}"] = _parameters(method)
    return found


def _help(*command):
    with contextlib.redirect_stdout(io.StringIO()) as shown, contextlib.suppress(SystemExit):
        main([*command, "--help"])
    return shown.getvalue()


def _flags():
    for command in ["", *re.findall(r"(?m)^    (\w+) ", _help())]:
        for flag, choices in re.findall(r"(--[\w-]+)(?: \{(.*?)\})?", _help(*command.split())):
            yield from (f"{command} {flag} {each}".strip() for each in choices.split(","))


def names():
    classes = [each for each in lispread.__all__ if inspect.isclass(getattr(lispread, each))]
    members = [f"{c}.{m}" for c in classes for m in vars(getattr(lispread, c)) if m[0] != "_"]
    return {
        "names": sorted([*lispread.__all__, *members]),
        "flags": sorted(set(_flags())),
        "codes": sorted(RULES),
        "kinds": NAMES,
        "methods": sorted(HANDLERS),
        "commands": COMMANDS,
        "token types": TYPES,
    }


if __name__ == "__main__":
    record = {**names(), "signatures": signatures()}
    print(
        "{\n" + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in record.items()) + "\n}"
    )
