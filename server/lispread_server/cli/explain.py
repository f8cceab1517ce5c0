"""`lispread explain`."""

import argparse
import textwrap

from lispread import parse
from lispread.tooling import RULES, LineIndex, nearest
from lispread_server.cli.excerpts import with_excerpt
from lispread_server.cli.status import CLEAN
from lispread_server.cli.terminal import paint
from lispread_server.project.sources import UnusableError


def run(arguments: argparse.Namespace) -> int:
    if arguments.code is None:
        for each in RULES.values():
            print(f"{each.code:<24}{each.severity:<9}{each.summary}")
        return CLEAN
    rule = RULES.get(arguments.code)
    if rule is None:
        meant = nearest(arguments.code, RULES)
        hint = f"did you mean `{meant}`?" if meant else "`lispread explain` lists them"
        raise UnusableError(f"unknown code `{arguments.code}`; {hint}")
    print(f"{paint('bold', rule.code)} ({rule.severity})\n\n{textwrap.fill(rule.summary, 80)}\n")
    example = parse(rule.example, rule.dialect)
    for found in example.diagnostics + example.hints:
        if found.code == rule.code:
            print(
                f"In {rule.dialect}:\n\n{with_excerpt('example', LineIndex(rule.example), found)}"
            )
            break
    print(f"To silence it on one line: ; lispread: ignore[{rule.code}]")
    print(f'To silence it in a project, under [severity] in lispread.toml: {rule.code} = "off"')
    return CLEAN
