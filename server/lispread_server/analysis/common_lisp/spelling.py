"""Where Common Lisp knows a name by its spelling, or by its symbol in another namespace."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import cast

from lispread.tooling import Placed, kinds, path_to
from lispread_server.analysis.common_lisp import setf, structures
from lispread_server.analysis.common_lisp.declarations import ANY_SPACE, USER, Context, LispReading
from lispread_server.analysis.common_lisp.literals import Literals
from lispread_server.analysis.common_lisp.packages import Identity, Packages, Symbol, is_earmuffed
from lispread_server.analysis.common_lisp.well_known import STANDARD, USED_BY_USER
from lispread_server.analysis.expanders import check_hygiene
from lispread_server.analysis.macros import Macros
from lispread_server.analysis.names import Names, Use, is_local
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import forms_around
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.analysis.spelling import (
    OTHER,
    SAME,
    RefusedError,
    Spelling,
    Subject,
    Verdict,
    doubtful,
    where,
)
from lispread_server.analysis.view import Span

_ADDITIONS = ("method", "setter")
_CLASSES = ("defclass", "define-condition")


def _context(file: Names, use: Use) -> Context:
    reading = cast(LispReading, file.reading)
    mentions = (each.reference for each in reading.mentions if each.start == use.start)
    reference = reading.reference(use.occurrence) if use.occurrence else next(mentions)
    return cast(Context, reference.context) if reference else reading.context(use.start)


class LispSpelling(Spelling):
    builders = tuple(
        """intern find-symbol symbolicate format-symbol ensure-symbol symb mksym make-symbol*
        concat-symbols concatenate-symbols symbol-append intern* find-symbol*""".split()
    )

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        self._packages = cast(Packages, subject.home.system)
        self._field = structures.Field(subject)
        self._in_templates: dict[str, bool] = {}
        self._literals: dict[str, Literals] = {}

    def generated(self) -> Iterator[Subject]:
        yield from super().generated()
        yield from structures.inherited(self.subject)

    def _symbol(self, subject: Subject, key: str = "") -> Symbol:
        """The subject's, or the one that `key` would be in its place."""
        identity = subject.meaning.identity
        if isinstance(identity, Identity) and not key:
            return identity.symbol
        reading = cast(LispReading, subject.home.reading)
        return self._packages.read(key or subject.key, reading.context(subject.binder.start))

    def _other_spaces(self, subject: Subject) -> set[int]:
        """Those in which the symbol has another meaning. What a macro may define counts as -1."""
        homes = self._packages.homes(self._symbol(subject))
        spaces = {-1 if each.definition.is_guess else each.definition.space for each in homes}
        return spaces - {cast(Identity, subject.meaning.identity).space}

    def cautions(self, subject: Subject) -> Iterator[str]:
        if subject.is_lexical:
            self._check_local(subject)
        if subject.is_lexical or subject.kind in ("field", "member"):
            if subject.binder.flags & records.QUALIFIED:
                yield f"`{subject.key}` is written with a package, and may be another's name"
            return
        packages, package = self._packages, self._symbol(subject).package
        new = self._symbol(subject, subject.new_key)
        if new.package == STANDARD:
            raise RefusedError(f"`{new.key}` is a standard name")
        inherited = [new.package] * (new.package != package and not packages.own_parts(new.package))
        inherited += [p for p in USED_BY_USER if package == USER and new.key in packages.exports(p)]
        if inherited and inherited[0] != USER:
            raise RefusedError(f"`{new.key}` is a name of the package `{inherited[0]}`")
        if subject.is_generated and any(
            each.definition.space == records.FUNCTIONS for each in packages.homes(new)
        ):
            raise RefusedError(f"`{new.key}` is already defined")
        is_own = package == USER or any(part.is_defined for part in packages.own_parts(package))
        only_adds = all(place.kind in _ADDITIONS for place in subject.meaning.places) or (
            subject.home.head(subject.binding.form) in _CLASSES and subject.kind == "function"
        )
        unseen = packages.unseen_uses(package)
        if (not is_own and packages.is_seen(package)) or (only_adds and (unseen or not is_own)):
            raise RefusedError(f"`{subject.key}` may belong to a package outside the workspace")
        if subject.binding.space == records.FUNCTIONS:
            for file, name in subject.home.everywhere(new.key):
                own = name.binding if name.flags & records.BINDS else None
                is_rival = own is not None and is_local(own) and own.space == records.FUNCTIONS
                if is_rival and (name.scope.in_template or self._is_in_templates(subject)):
                    yield f"the local `{new.key}` at {where(file, name.start)} may capture a call"
        for used in unseen:
            yield f"`{package}` uses `{used}`, which was not found, and may export `{new.key}`"

    def _is_in_templates(self, subject: Subject) -> bool:
        """Whether a macro's output calls it."""
        if subject.key not in self._in_templates:
            self._in_templates[subject.key] = any(
                name.scope.in_template and file.linked(name).identity == subject.meaning.identity
                for file, name in subject.home.everywhere(subject.key)
            )
        return self._in_templates[subject.key]

    def _check_local(self, subject: Subject) -> None:
        binding, new = subject.binding, self._symbol(subject, subject.new_key)
        if subject.home.head(binding.form) == "defstruct":
            raise RefusedError(f"`{subject.key}` stands for a field; rename that")
        standard = self._packages.standard.get(new.key, "") if new.package == STANDARD else ""
        if binding.space == records.FUNCTIONS and standard:
            raise RefusedError(f"`{new.key}` is a standard name")
        kinds_of_new = {each.definition.kind for each in self._packages.homes(new)}
        is_taken = kinds_of_new & {"variable", "constant", "special"} or is_earmuffed(new.key)
        if binding.space == records.VALUES and (is_taken or standard.startswith("variable")):
            raise RefusedError(f"`{new.key}` is a special variable or a constant")

    def check_uses(self, file: Names, uses: list[Use], subject: Subject) -> None:
        names = [use.occurrence for use in uses if use.occurrence is not None]
        if subject.binding.space == records.FUNCTIONS and (names or not subject.is_lexical):
            spelt = [each for each in file.analysis.occurrences if each.key == subject.key]
            if mixed := setf.past_local_functions(file.view, spelt):
                raise RefusedError(
                    f"at {where(file, mixed.start)}, only one of `{mixed.key}` and "
                    f"`(setf {mixed.key})` is local"
                )
        if not subject.is_lexical or not names:
            return
        for name in (each for each in names if each.flags & records.SPECIAL):
            place = where(file, name.start)
            raise RefusedError(f"other code knows `{name.key}` by its name, through {place}")
        around = (each for name in names for each in path_to(file.view.root, name.start))
        if subject.kind == "gensym" and not any(e.node.kind == kinds.QUASIQUOTE for e in around):
            raise RefusedError(f"the symbol that `{subject.key}` holds is named after it")
        check_hygiene(file, names, subject)

    def judge_use(self, file: Names, use: Use, subject: Subject) -> Verdict:
        name = use.occurrence
        if name is None or subject.is_lexical or subject.kind == "field" or is_earmuffed(use.key):
            return SAME
        others = self._other_spaces(subject)
        if _context(file, use).spaces == ANY_SPACE:
            return self._judge_quoted(file, name, subject, others)
        macro = Macros(file).taking_apart(name) if others - {records.SLOTS} else None
        if macro is not None and not name.flags & (records.BINDS | records.QUOTED):
            return doubtful(f"`{macro.key}` may mean another `{use.key}`")
        return SAME

    def _judge_quoted(
        self, file: Names, name: Occurrence, subject: Subject, others: set[int]
    ) -> Verdict:
        """A class is passed about as its quoted name. Any other name may be data there."""
        path = path_to(file.view.root, name.start)
        head = file.head(path[-3]) if len(path) > 2 and path[-2].node.kind == kinds.QUOTE else ""
        is_type = cast(Identity, subject.meaning.identity).space == records.TYPES
        if is_type and not others and head and head not in self._packages.standard:
            return SAME
        return doubtful("it is quoted, and may be data")

    def judge_name(self, file: Names, use: Use, subject: Subject) -> Verdict:
        name = use.occurrence
        if use.key != subject.key or (
            name is not None and name.flags & records.SYNTAX and name.flags & records.INERT
        ):
            return OTHER
        if subject.kind == "field":
            return self._field.judge_name(file, use)
        if name is not None and file.view.text.endswith("#:", 0, name.start):
            token = path_to(file.view.root, name.start)[-1]
            return self.judge_literal(file, token, (name.start, name.end), subject)
        if subject.is_lexical:
            return self._judge_beside_local(file, name, subject) if name else OTHER
        if self._packages.read(use.key, _context(file, use)) != self._symbol(subject):
            return self._judge_other_symbol(file, use, subject)
        if name is None:
            return SAME  # a list of exports or imports, which `respelt` may give both names
        if name.flags & records.LABEL:
            return OTHER
        if name.flags & records.INERT:
            is_known = name.flags & records.QUOTED and _context(file, use).spaces != ANY_SPACE
            return OTHER if is_known else doubtful("it is quoted or not evaluated, and may name it")
        if is_local(name.binding):
            return self._judge_local(file, name, subject)
        return self._judge_other_space(file, use, name, subject)

    def _judge_beside_local(self, file: Names, name: Occurrence, subject: Subject) -> Verdict:
        if name.flags & records.INERT or is_local(name.binding):
            return OTHER
        if name.space == subject.binding.space:
            return OTHER if file.kind(name) else doubtful("nothing that is known binds it there")
        macro = Macros(file).taking_apart(name)
        is_in_scope = subject.binding.scope.form.start < name.start < subject.binding.scope.form.end
        return doubtful(f"`{macro.key}` may mean this one") if macro and is_in_scope else OTHER

    def _judge_other_symbol(self, file: Names, use: Use, subject: Subject) -> Verdict:
        """With no meaning of its own, it may be read in another package than it seems."""
        name, context = use.occurrence, _context(file, use)
        if name is None or use.meaning is not None or name.flags & records.LABEL:
            return OTHER
        space = cast(Identity, subject.meaning.identity).space
        gap = self._packages.gap(self._packages.real_name(context.package, context.current))
        path = path_to(file.view.root, use.start)
        if any(each.node.kind == kinds.MODE_SWITCH for each in path):
            return doubtful("it is read in another package")
        return (
            doubtful(gap)
            if gap and context.spaces[:1] == (space,) and context.spaces != ANY_SPACE
            else OTHER
        )

    def _judge_local(self, file: Names, name: Occurrence, subject: Subject) -> Verdict:
        own, space = name.binding, cast(Identity, subject.meaning.identity).space
        assert own is not None
        binder = Macros(file).head(own.form)
        could_be_it = space != records.FUNCTIONS or file.view.text[name.start - 1] in "('"
        if binder is not None and could_be_it and not file.is_understood(binder):
            return doubtful(f"`{binder.key}` only looks as if it bound it")
        if own.space == space == records.FUNCTIONS and self._is_in_templates(subject):
            return doubtful("macros are not hygienic, so this local one may stand in for it")
        if own.space == space == records.FUNCTIONS and own.scope.in_template:
            return doubtful("a macro's output binds it, around its user's code")
        if own.scope.in_template and name.flags & records.BINDS and space == records.FUNCTIONS:
            is_used = sum(each.binding is own for each in file.analysis.occurrences) > 1
            if not is_used and file.view.text[name.start - 1] == "(":
                return doubtful("in a macro's output, it may be a call")
        return OTHER

    def _judge_other_space(
        self, file: Names, use: Use, name: Occurrence, subject: Subject
    ) -> Verdict:
        space = cast(Identity, subject.meaning.identity).space
        is_defined = use.meaning is not None and not use.meaning.is_guess
        if (name.flags & records.BINDS and is_defined) or name.space == records.SLOTS:
            return OTHER
        if name.flags & records.HEAD and is_defined and space == records.SLOTS:
            return OTHER
        macros, forms = Macros(file), forms_around(file.view, name.start)
        is_alone = not self._other_spaces(subject)
        if name.scope.in_template and forms and file.head(forms[0]) == "deftype":
            return SAME if space == records.TYPES else OTHER
        macro = macros.taking_apart(name)
        if macro is not None:
            if is_alone and space == records.TYPES and _is_lone_argument(file, name, macro):
                return SAME  # as in `(signals my-error ...)`: it has no other meaning to take
            return doubtful(f"`{macro.key}` may mean this one")
        standard = file.view.vocabulary.standard
        if is_defined or (name.space == records.TYPES and name.key in standard):
            return OTHER
        head = macros.head(forms[-1]) if forms else None
        is_argument = head is not None and head is not name and file.is_understood(head)
        heads = [file.head(each) for each in forms[-2:]]
        is_argument |= heads[:-1] == ["declare"] and heads[-1] in standard
        # A template's free variable is its user's. Anywhere else, it is likely no variable at all.
        is_variable = is_argument and name.scope.in_template and space != records.TYPES
        return OTHER if is_variable else doubtful("nothing that is known explains it there")

    def judge_literal(self, file: Names, token: Placed, at: Span, subject: Subject) -> Verdict:
        if subject.kind == "field":
            is_keyword = token.node.kind == kinds.KEYWORD and token.start + 1 == at[0]
            return self._field.judge_keyword(file, token) if is_keyword else OTHER
        if subject.is_lexical:
            return OTHER
        if subject.key not in self._literals:
            space, is_alone = (
                cast(Identity, subject.meaning.identity).space,
                not self._other_spaces(subject),
            )
            self._literals[subject.key] = Literals(
                subject.home, self._symbol(subject), space, is_alone
            )
        return self._literals[subject.key].judge(file, token, at)

    def respelt(self, file: Names, use: Use, subject: Subject) -> str:
        name, old, new = use.occurrence, file.view.text[use.start : use.end], subject.new
        if name is None:
            return self._with_both(file, use, subject)
        if name.kind == "slot":
            return f"({new} {old})"
        if name.space == records.SLOTS and any(
            each.start == name.start and each.kind == "slot" for each in file.analysis.occurrences
        ):
            return f"({old} {new})"
        if name.kind == "key" and subject.kind != "field":
            is_bare = forms_around(file.view, use.start)[-1].data()[0].start != use.start
            return f"((:{old} {new}))" if is_bare else f"(:{old} {new})"
        return ""

    def _with_both(self, file: Names, use: Use, subject: Subject) -> str:
        """A list of exports keeps the old symbol too, if that goes on naming something."""
        others = self._other_spaces(subject)
        if not others or (others == {records.SLOTS} and not self._is_slot_shared(subject)):
            return ""
        path, text = path_to(file.view.root, use.start), file.view.text
        if path[-2].node.kind != kinds.LIST or file.head(path[-2]) in (
            "export",
            "import",
            "shadow",
        ):
            raise RefusedError(f"`{use.key}` at {where(file, use.start)} also names something else")
        before, old, after = (
            text[path[-1].start : use.start],
            text[use.start : use.end],
            text[use.end : path[-1].end],
        )
        return f"{old}{after} {before}{subject.new.upper() if old.isupper() else subject.new}"

    def _is_slot_shared(self, subject: Subject) -> bool:
        """Whether another package names the slot."""
        slot = Identity(self._symbol(subject), records.SLOTS)
        for file, name in subject.home.everywhere(subject.key):
            current = cast(LispReading, file.reading).current(name.start)
            is_abroad = self._packages.real_name(current) != slot.symbol.package
            if is_abroad and file.linked(name).identity == slot:
                return True
        return False

    def check_result(self, home: Names, identity: Hashable, subject: Subject) -> Iterator[None]:
        packages, key = cast(Packages, home.system), subject.new_key
        ours = cast(Identity, identity).symbol
        for package in packages.own_packages():
            parts = packages.parts(package)
            sources = [used for used in packages.used_by(package) if key in packages.exports(used)]
            sources += [packages.real_name(p.imports[key]) for p in parts if key in p.imports]
            symbols = {packages.symbol(each, key) for each in sources}
            is_shadowed = any(key in part.shadows for part in parts)
            if ours in symbols and len(symbols) > 1 and not is_shadowed:
                other = min(symbols - {ours}).package
                raise RefusedError(f"the package `{package}` also has a `{key}` from `{other}`")
            yield


def _is_lone_argument(file: Names, name: Occurrence, macro: Occurrence) -> bool:
    """Whether a macro is given the name once, and so neither binds nor defines it."""
    call = forms_around(file.view, name.start)[-1]
    alike = [
        each
        for each in file.analysis.occurrences
        if each.key == name.key and each.flags == name.flags and call.start < each.start < call.end
    ]
    is_direct = call.start + 1 <= macro.start < name.start
    return is_direct and len(alike) == 1 and not macro.key.startswith("def")
