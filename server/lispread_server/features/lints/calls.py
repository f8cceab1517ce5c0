"""Calls that no signature takes."""

from __future__ import annotations

from collections.abc import Iterator

from lispread import Edit, Fix
from lispread.tooling import Placed, kinds
from lispread_server.analysis import compiler as natures
from lispread_server.analysis.compiler import Compiler, Directives
from lispread_server.analysis.signatures import OPTIONAL, Signature
from lispread_server.features.lints import matching, walk
from lispread_server.features.lints.finding import Finding, diagnostic, plural, quoted
from lispread_server.features.lints.spelling import near
from lispread_server.features.lints.walk import Call, Site, Walk

_ANY_KEY = ":allow-other-keys"
_LAMBDAS = ("lambda", "λ")
_NOT_ONE_VALUE = (kinds.DOT, kinds.KEYWORD, *matching.UNCOUNTED)


class _Fault(Exception):
    def __init__(self, said: str, at: Placed | None = None, instead: str = "") -> None:
        self.said = said
        self.at = at
        self.instead = instead


def _number(least: int, most: int | None) -> str:
    if most is None:
        return f"at least {plural(least, 'argument')}"
    if least == most:
        return plural(least, "argument")
    return f"{least} {'or' if most == least + 1 else 'to'} {most} arguments"


class _Arguments:
    def __init__(self, compiler: Compiler, call: Call) -> None:
        self._compiler = compiler
        self._call = call
        self.all = call.elements[1:]

    def _word(self, keyword: Placed) -> str:
        return keyword.source(self._compiler.text)

    def _apart(self) -> tuple[list[Placed], list[Placed]]:
        """The positional arguments and the keywords, where a keyword is never a value."""
        positional: list[Placed] = []
        keywords: list[Placed] = []
        rest = iter(self.all)
        for each in rest:
            if each.node.kind != kinds.KEYWORD:
                positional.append(each)
                continue
            value = next(rest, None)
            if value is None or value.node.kind == kinds.KEYWORD:
                raise _Fault(f"is given no value for `{self._word(each)}`", each)
            if self._word(each) in map(self._word, keywords):
                raise _Fault(f"is given `{self._word(each)}` twice", each)
            keywords.append(each)
        return positional, keywords

    def _in_order(self, signature: Signature) -> tuple[list[Placed], list[Placed]]:
        """The same, where keywords follow the other arguments."""
        if not signature.keywords and not signature.takes_any_keyword:
            return self.all, []
        count = signature.least + signature.count(OPTIONAL)
        if self._compiler.keywords_end_optionals:
            marks = (n for n, each in enumerate(self.all) if each.node.kind == kinds.KEYWORD)
            count = min(count, next((n for n in marks if n >= signature.least), count))
            if signature.most is None:
                return self.all, []
        pairs = self.all[count:]
        if len(pairs) % 2:
            is_bare = pairs[-1].node.kind == kinds.KEYWORD and len(pairs) % 2 == 1
            if is_bare:
                raise _Fault(f"is given no value for `{self._word(pairs[-1])}`", pairs[-1])
            said = _number(signature.least, signature.least + signature.count(OPTIONAL))
            raise _Fault(f"takes {said} and then keywords with values, which do not pair up here")
        return self.all[:count], [each for each in pairs[::2] if each.node.kind == kinds.KEYWORD]

    def check(self, signature: Signature | None) -> None:
        """Raises `_Fault`."""
        is_apart = self._compiler.guide.are_keywords_apart
        is_apart &= self._call.known.nature == natures.VALUE
        if signature is None:
            if is_apart:
                self._apart()
            return
        positional, keywords = self._apart() if is_apart else self._in_order(signature)
        least, most = signature.least, signature.most
        if len(positional) < least or (most is not None and len(positional) > most):
            raise _Fault(f"takes {_number(least, most)}, but is given {len(positional) or 'none'}")
        given = [self._word(each) for each in keywords]
        if not signature.takes_any_keyword and _ANY_KEY not in given:
            for each in keywords:
                self._check_keyword(signature, each)
        for word, parameter in signature.keywords.items():
            if parameter.is_needed and word not in given and self._call.known.entry is None:
                raise _Fault(f"needs the keyword `{word}`")

    def _check_keyword(self, signature: Signature, keyword: Placed) -> None:
        word = self._word(keyword)
        if word in signature.keywords or "|" in word or "\\" in word:
            return
        meant = near(word, signature.keywords)
        # Another version or implementation may have more keywords than the tables or a library.
        place, names = self._call.known.place, self._compiler.names
        if meant or (place and (place.path == names.path or names.sources.holds(place.path))):
            raise _Fault(f"does not take the keyword `{word}`", keyword, meant)


def _check_format(compiler: Compiler, directives: Directives, arguments: list[Placed]) -> None:
    given = len(arguments) - directives.position - 1
    if given < 0 or arguments[directives.position].node.kind != kinds.STRING:
        return
    template = arguments[directives.position]
    found = list(directives.pattern.finditer(template.source(compiler.view.text)))
    if all(each["takes"] or each["idle"] for each in found) and "\\~" not in template.source(
        compiler.view.text
    ):
        wanted = sum(bool(each["takes"]) for each in found)
        if given < wanted or (given > wanted and not directives.allows_more):
            said = f"has a format string that takes {plural(wanted, 'value')}"
            raise _Fault(f"{said}, but is given {given or 'none'}", template)


def _signatures(compiler: Compiler, call: Call) -> tuple[Signature, ...]:
    if call.site.how == walk.PLACE:
        return compiler.place_signatures(call.name, call.known)
    return compiler.signatures(call.known)


def _fault(compiler: Compiler, call: Call) -> _Fault | None:
    arguments, faults = _Arguments(compiler, call), []
    if any(each.node.kind in matching.UNCOUNTED for each in arguments.all):
        return None
    signatures: tuple[Signature | None, ...] = _signatures(compiler, call) or (None,)
    for signature in signatures:
        try:
            arguments.check(signature)
        except _Fault as fault:
            faults.append(fault)
    if len(faults) == len(signatures):
        return (
            faults[0] if len(faults) == 1 or faults[0].at else _Fault(_several(len(arguments.all)))
        )
    directives = compiler.formats.get(call.name.key) if call.known.entry else None
    try:
        if directives:
            _check_format(compiler, directives, arguments.all)
    except _Fault as fault:
        return fault
    return None


def _several(count: int) -> str:
    return f"cannot be given {plural(count, 'argument')}"


def _is_plain_use(call: Call) -> bool:
    """A macro may take a dotted list, and one of its own steps may start with a string."""
    if call.known.nature != natures.MACRO:
        return True
    has_dot = any(each.node.kind == kinds.DOT for each in call.elements)
    return not has_dot and not any(each.node.kind == kinds.STRING for each in call.elements[1:2])


def _of_lambda(compiler: Compiler, found: Walk, site: Site) -> Iterator[Finding]:
    """One with plain parameters, that is called where it stands."""
    function, *arguments = site.placed.data()
    parts = function.data()
    head = found.names.get(parts[0].end) if parts[2:] else None
    if head is None or head.key not in _LAMBDAS or compiler.known(head).nature != natures.FORM:
        return
    parameters = parts[1].data()
    is_plain = parts[1].node.kind == kinds.LIST and all(
        each.node.kind == kinds.SYMBOL and compiler.text[each.start] not in "&#:"
        for each in parameters
    )
    is_counted = not any(each.node.kind in _NOT_ONE_VALUE for each in arguments)
    if is_plain and is_counted and len(parameters) != len(arguments):
        message = (
            f"this `{head.key}` comes first in a list, so it is called. It takes"
            f" {plural(len(parameters), 'argument')}, but is given {len(arguments) or 'none'}"
        )
        yield Finding(diagnostic("argument-count", message, parts[0]), site)


def findings(compiler: Compiler, found: Walk) -> Iterator[Finding]:
    for site in found.applied:
        yield from _of_lambda(compiler, found, site)
    for call in found.calls:
        fault = _fault(compiler, call) if _is_plain_use(call) else None
        if fault is None or not compiler.is_settled(call.name, call.known, len(call.elements) - 1):
            continue
        head, at = call.elements[0], fault.at or call.elements[0]
        message = f"{quoted(compiler.view.text, head)} {fault.said}"
        labels = [f"`{each.label(call.name.key)}`" for each in _signatures(compiler, call)]
        fixes = []
        if fault.instead:
            message += f"; did you mean `{fault.instead}`?"
            edit = Edit(at.start, at.end, fault.instead)
            fixes = [Fix(f"Change to `{fault.instead}`", (edit,))]
        elif labels and at.node.kind != kinds.STRING:
            message += f". Write {' or '.join(labels[:3])}"
        yield Finding(diagnostic("argument-count", message, at, *fixes), call.site)
