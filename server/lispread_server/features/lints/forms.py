"""Forms that the compiler rejects."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import attrs

from lispread import Related
from lispread.tooling import Placed, kinds, notation, syntax_of
from lispread_server.analysis.compiler import Compiler
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.features.lints import matching, walk
from lispread_server.features.lints.finding import Finding, diagnostic, quoted
from lispread_server.features.lints.matching import Misfit, Step
from lispread_server.features.lints.walk import Site, Walk

_NOUNS = {
    kinds.SYMBOL: "the name",
    kinds.KEYWORD: "the keyword",
    kinds.NUMBER: "the number",
    kinds.STRING: "the string",
    kinds.LIST: "the list",
}
_DISTINCT = ("local-variable", "local-parameter", "local-key", "defined-name")
_PLACEHOLDERS = ("_", "ignore")
_MOST_DATA = 2  # top-level lists that start with a literal; with more, the file is no program
_MOST_SHOWN = 3  # things that could stand at a place


def _wanted(step: Step) -> str:
    piece = step.piece
    assert piece is not None
    if step.action == matching.LIST:
        return f"a list like `{notation.written(piece, once=True)}`"
    if step.action == matching.WORD:
        return f"`{piece.words[0]}`"
    noun = "a name" if step.action in (matching.NAME, matching.VARIABLE) else "an expression"
    if step.action not in (matching.NAME, matching.VARIABLE, matching.CODE):
        noun = "a list" if step.action == matching.COMPOUND else f"a {step.role or 'value'}"
        noun = "something" if step.action == matching.ANYTHING else noun
    if piece.title == "body":
        return "a body"
    return f"{noun} for `{piece.label}`" if piece.label and piece.label != "expr" else noun


def _expected(misfit: Misfit) -> str:
    """Words and dots are left out if there is anything else, as they are seldom what was meant."""
    steps = [each for each in misfit.expected if each.action > matching.LAST]
    plain = [each for each in steps if each.action not in (matching.WORD, matching.KIND)]
    may_end = len(steps) < len(misfit.expected)
    if plain and not may_end and plain[-1].action == matching.CODE and misfit.found is None:
        plain = plain[-1:]
    found = list(dict.fromkeys(map(_wanted, plain or ([] if may_end else steps))))
    if len(found) > _MOST_SHOWN and {each.action for each in plain} == {matching.LIST}:
        return "a list"
    return " or ".join(found[:_MOST_SHOWN])


def _misfit(compiler: Compiler, site: Site, misfit: Misfit) -> Finding:
    text, found, wanted = compiler.view.text, misfit.found, _expected(misfit)
    head = quoted(text, site.placed.data()[0])
    is_inner = misfit.around.start != site.placed.start
    whole = f"{quoted(text, misfit.around)} in this {head}" if is_inner else f"this {head}"
    if found is None:
        message = f"{whole} ends too soon: it needs {wanted}"
    elif any(each.action == matching.LAST for each in misfit.expected):
        message = f"nothing may follow the `else` clause of {whole}"
    elif not wanted:
        message = f"{whole} has too many parts, from {quoted(text, found)} on"
    else:
        noun = _NOUNS.get(found.node.kind, "")
        message = f"{head} expects {wanted} here, not {f'{noun} {quoted(text, found)}'.strip()}"
    usage = " or ".join(f"`{each}`" for each in syntax_of(compiler.view.vocabulary, site.head))
    at = found or (misfit.around if is_inner else site.placed.data()[0])
    return Finding(
        diagnostic("malformed-form", f"{message}. Write {usage}", at), site, found or misfit.around
    )


def _misplaced(compiler: Compiler, site: Site) -> Finding:
    head = site.placed.data()[0]
    word = quoted(compiler.view.text, head)
    message = (
        f"a body must end with an expression, not with a {word}"
        if site.how == walk.LAST_OF_BODY
        else f"{word} is not allowed here, where an expression belongs"
    )
    return Finding(diagnostic("malformed-form", message, head), site)


def _syntax_as_value(compiler: Compiler, name: Occurrence, site: Site) -> Finding:
    word = quoted(compiler.view.text, name)
    usage = syntax_of(compiler.view.vocabulary, name.key) if name.binding is None else []
    message = f"{word} is syntax, not a value, so it must come first in a list"
    if name.key in ("else", "=>"):
        place = "start the last clause" if name.key == "else" else "follow the test in a clause"
        message = f"{word} can only {place} of a form such as `cond`, with an expression after it"
    message += f". Write `{usage[0]}`" if usage else ""
    return Finding(diagnostic("malformed-form", message, name), site)


def _uncallable(compiler: Compiler, site: Site) -> Iterator[Finding]:
    parts = site.placed.data()
    if not parts:
        if compiler.objects_to("empty list"):
            message = "`()` is a call with no function. The empty list is written `'()`"
            yield Finding(diagnostic("malformed-form", message, site.placed), site)
        return
    kind, first = parts[0].node.kind, quoted(compiler.view.text, parts[0])
    if kind in kinds.STRINGS and first.startswith('`#"') and compiler.view.vocabulary.has_packages:
        return  # a reader macro of some implementation
    if compiler.variant and compiler.text.startswith("[", site.placed.start):
        return  # a list or a vector, in Kawa and Gerbil
    fault = "list call" if kind == kinds.LIST else "literal call"
    if compiler.objects_to("number call" if kind == kinds.NUMBER else fault):
        what = "the name of a function" if kind in (kinds.LIST, kinds.FUNCTION) else "a function"
        message = f"{first} is not {what}, but it comes first in a list, so it is called"
        yield Finding(diagnostic("not-a-function", message, parts[0]), site)


def _phase(compiler: Compiler, site: Site) -> int:
    return sum(each.head in compiler.phase_shifters for each in site.chain())


def _duplicates(compiler: Compiler, found: Walk) -> Iterator[Finding]:
    again = [each for each in found.binders if each[0].binding and each[1] in _DISTINCT]
    again = [each for each in again if each[0].binding and each[0].binding.start != each[0].start]
    firsts = {name.start: (name, role, site) for name, role, site in found.binders if again}
    for name, role, site in again:
        assert name.binding is not None
        first, first_role, first_site = firsts.get(name.binding.start, (name, "", site))
        if role == "defined-name":
            is_rejected = compiler.objects_to("redefinition", name)
            # A method adds to a generic, and a structure may leave its name free.
            kinds_defined = {compiler.view.vocabulary.defines(e.head) for e in (site, first_site)}
            is_rejected &= kinds_defined.isdisjoint(("method", "struct"))
        else:
            is_rejected = name.key not in _PLACEHOLDERS or compiler.objects_to("redefinition", name)
            is_rejected &= first_site is site
            # Some implementations let an optional parameter repeat a name.
            is_rejected &= "#!" not in compiler.view.text[site.placed.start : name.start]
        text = compiler.view.folded_text()
        is_spelt_alike = text[first.start - 1] != ":" and text[name.start - 1] != ":"
        is_same = first_role in _DISTINCT and _phase(compiler, site) == _phase(compiler, first_site)
        if is_rejected and is_same and is_spelt_alike:
            verb = "defined" if role == "defined-name" else "bound"
            said = diagnostic("duplicate-name", f"{quoted(text, name)} is already {verb}", name)
            related = (Related(f"first {verb} here", first.start, first.end),)
            yield Finding(attrs.evolve(said, related=related), site)


def _is_habit(compiler: Compiler, found: Walk, misfits: Counter[str], site: Site) -> bool:
    """If the form may be another than the standard one, what is done again and again is meant."""
    head: Placed = site.placed.data()[0]
    return misfits[site.head] > 1 and compiler.may_differ(found.names[head.end])


def _may_be_another(compiler: Compiler, found: Walk, site: Site) -> bool:
    return compiler.may_be_shadowed(found.names.get(site.placed.data()[0].end))


def findings(compiler: Compiler, found: Walk) -> Iterator[Finding]:
    misfits = Counter(site.head for site, _ in found.misfits)
    for site, misfit in found.misfits:
        if not _is_habit(compiler, found, misfits, site) and not _may_be_another(
            compiler, found, site
        ):
            yield _misfit(compiler, site, misfit)
    if found.misplaced and compiler.objects_to("misplaced definition"):
        sure = (site for site in found.misplaced if not _may_be_another(compiler, found, site))
        yield from (_misplaced(compiler, site) for site in sure)
    for site in found.late_declarations:
        message = f"`{compiler.declarer}` must come at the start of a body, before any expression"
        said = diagnostic("malformed-form", message, site.placed.data()[0])
        yield Finding(said, site, is_mendable=False)
    for site in found.declared_code:
        code = site.placed.data()[0]
        message = f"this {quoted(compiler.text, code)} is code, but is inside `{compiler.declarer}`"
        yield Finding(diagnostic("malformed-form", message, code), site.outer, site.placed)
    for name, site in found.syntax_as_values:
        if compiler.objects_to("syntax as value", name):
            yield _syntax_as_value(compiler, name, site)
    is_data = sum(site.outer is None for site in found.uncallable) > _MOST_DATA
    for site in [] if is_data else found.uncallable:
        yield from _uncallable(compiler, site)
    yield from _duplicates(compiler, found)
