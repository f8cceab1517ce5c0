"""`lispread.toml`: the nearest one above a file applies to it."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, cast

import attrs

from lispread import Options
from lispread.tooling import DEFAULTS, DIALECTS, RULES, nearest
from lispread_server.layout import ALIGN, KEEP, Columns, Habits, Rule
from lispread_server.project.globs import Globs
from lispread_server.project.sources import UnusableError, load, stamp

FILE_NAME = "lispread.toml"
FORMAT_VERSION = 1
SEVERITIES = ("error", "warning", "info", "off")
_KEYS = """version lint exclude libraries dialects languages reader severity layout indent
    forms""".split()
_OWN_TABLES = ("languages", "forms")
READER_KEYS = [
    name.replace("_", "-") for name in attrs.fields_dict(Options) if name not in _OWN_TABLES
]


class Config(NamedTuple):
    exclude: Globs | None
    dialects: tuple[tuple[Globs, str], ...]
    options: Options
    severity: dict[str, str]
    indent: dict[str, Rule]
    libraries: tuple[str, ...] = ()  # absolute folders
    habits: Habits = Habits()
    lint: bool = False  # on the command line

    def declared_dialect(self, path: str) -> str | None:
        """The last pattern that matches wins."""
        return next((name for globs, name in self.dialects[::-1] if globs.covers(path)), None)


DEFAULT = Config(None, (), DEFAULTS, {}, {})


def _known(name: object, choices: Iterable[str], what: str) -> str:
    choices = list(choices)
    if isinstance(name, str) and name in choices:
        return name
    meant = nearest(str(name), choices)
    hint = f"did you mean `{meant}`?" if meant else f"expected one of {', '.join(choices)}"
    raise ValueError(f"unknown {what} `{name}`; {hint}")


def _table(data: Mapping[str, Any], key: str) -> dict[str, Any]:
    table = data.get(key, {})
    if not isinstance(table, dict):
        raise ValueError(f"`{key}` must be a table, as in `[{key}]`")
    return table


def _model(name: str, like: object) -> str:
    known = {head for dialect in DIALECTS.values() for head in dialect.vocabulary.forms}
    if isinstance(like, str) and (like in known or like.lower() in known):
        return like
    meant = nearest(str(like), known)
    hint = f"did you mean `{meant}`?" if meant else 'name one, as in `my-let = "let"`'
    raise ValueError(f"`{name}` under [forms] is like `{like}`, which is no known form; {hint}")


def _options(data: Mapping[str, Any]) -> Options:
    reader = {
        _known(key, READER_KEYS, "[reader] key").replace("-", "_"): value
        for key, value in _table(data, "reader").items()
    }
    forms = {name: _model(name, like) for name, like in _table(data, "forms").items()}
    try:
        return Options(languages=_table(data, "languages"), forms=forms, **reader)
    except ValueError as error:
        name, _, rest = str(error).partition(" ")
        raise ValueError(f"{name.replace('_', '-')} {rest}") from None


def _is_small(number: object) -> bool:
    return type(number) is int and 0 <= number <= 20


def _indent_rule(name: str, rule: Any) -> Rule:
    if isinstance(rule, str) or _is_small(rule):
        return cast(Rule, rule)
    if rule and isinstance(rule, list) and all(_is_small(n) or n in (ALIGN, KEEP) for n in rule):
        return Columns(tuple(rule))
    raise ValueError(
        f"the indent rule for `{name}` must be the number of arguments before its body, "
        f'the name of a form that it resembles, or a list of columns such as [4, 2, "{ALIGN}"]'
    )


def _habits(table: dict[str, Any]) -> Habits:
    keys = [name.replace("_", "-") for name in Habits._fields]
    given = {_known(key, keys, "[layout] key").replace("-", "_"): v for key, v in table.items()}
    for name, value in given.items():
        kind = type(getattr(Habits(), name))
        if kind is str:
            _known(value, ("always", "never", "keep"), "use of tabs")
        elif type(value) is not kind or (kind is int and not 0 < value <= 16):
            expected = "true or false" if kind is bool else "a number from 1 to 16"
            raise ValueError(f"`{name.replace('_', '-')}` must be {expected}, not {value!r}")
    return Habits(**given)


def _libraries(given: object, folder: str) -> tuple[str, ...]:
    if not isinstance(given, list) or not all(isinstance(e, str) and "\0" not in e for e in given):
        raise ValueError('`libraries` must be a list of folders, as in ["../shared-lisp"]')
    return tuple(os.path.normpath(os.path.join(folder, os.path.expanduser(e))) for e in given)


def parse_config(text: str, folder: str) -> Config:
    """Raises ValueError, with a message for the user."""
    import tomllib  # noqa: PLC0415  (most projects have no settings)

    data = tomllib.loads(text)
    version = data.get("version", FORMAT_VERSION)
    if type(version) is not int or version != FORMAT_VERSION:
        raise ValueError(f"this lispread reads version {FORMAT_VERSION}, not {version!r}")
    for key in data:
        if key in READER_KEYS:
            raise ValueError(f"`{key}` belongs under [reader]")
        _known(key, _KEYS, "key")
    exclude = data.get("exclude", [])
    if not isinstance(exclude, list) or not all(isinstance(each, str) for each in exclude):
        raise ValueError('`exclude` must be a list of patterns, as in ["vendor/"]')
    if type(data.get("lint", False)) is not bool:
        raise ValueError("`lint` must be true or false")
    return Config(
        Globs(folder, exclude) if exclude else None,
        tuple(
            (Globs(folder, [pattern]), _known(name, DIALECTS, "dialect"))
            for pattern, name in _table(data, "dialects").items()
        ),
        _options(data),
        {
            _known(code, RULES, "code"): _known(level, SEVERITIES, "severity")
            for code, level in _table(data, "severity").items()
        },
        {name: _indent_rule(name, rule) for name, rule in _table(data, "indent").items()},
        _libraries(data.get("libraries", []), folder),
        _habits(_table(data, "layout")),
        data.get("lint", False),
    )


class Configs:
    """Each folder's settings, read once."""

    def __init__(self, last_good: dict[str, str] | None = None) -> None:
        """With `last_good`, the texts of settings by path, a bad file falls back to its last."""
        self.last_good = last_good
        self.faults: dict[str, str] = {}  # by path, for the files that fell back
        self._found: dict[str, Config | UnusableError] = {}
        self._stamps: dict[str, int] = {}
        self._exclusions: dict[str, list[Globs]] = {}

    def for_folder(self, folder: str) -> Config:
        """`folder` is absolute. Raises UnusableError if its settings are."""
        below = []
        while folder not in self._found:
            path = os.path.join(folder, FILE_NAME)
            self._stamps[path] = stamp(path)
            if self._stamps[path]:
                self._found[folder] = self._read(path)
            elif os.path.dirname(folder) == folder:
                self._found[folder] = DEFAULT
            else:
                below.append(folder)
                folder = os.path.dirname(folder)
        found = self._found[folder]
        self._found.update(dict.fromkeys(below, found))
        if isinstance(found, UnusableError):
            raise UnusableError(*found.args)
        return found

    def _read(self, path: str) -> Config | UnusableError:
        folder = os.path.dirname(path)
        try:
            text = load(path).text
            config = parse_config(text, folder)
        except (UnusableError, ValueError, RecursionError) as error:
            fault = str(error) if isinstance(error, UnusableError) else f"{path}: {error}"
            if self.last_good is None:
                return UnusableError(fault)
            self.faults[path] = fault
            return parse_config(self.last_good.get(path, ""), folder)
        self.faults.pop(path, None)
        if self.last_good is not None:
            self.last_good[path] = text
        return config

    def remember(self, texts: dict[str, str]) -> None:
        """Take the good settings that another process has read."""
        self.last_good = texts | (self.last_good or {})

    def for_file(self, path: str) -> Config:
        return self.for_folder(os.path.dirname(path))

    def libraries(self, folders: Iterable[str]) -> list[str]:
        """The folders of libraries that the settings of these name."""
        found: list[str] = []
        for folder in filter(os.path.isabs, folders):
            with contextlib.suppress(UnusableError):  # it is reported where it applies
                found += self.for_folder(folder).libraries
        return list(dict.fromkeys(found))

    def excludes(self, path: str, is_folder: bool = False) -> bool:
        """By any settings above an absolute path, not only by the nearest."""
        exclusions = self._exclusions_over(os.path.dirname(path))
        return any(globs.covers(path, is_folder) for globs in exclusions)

    def _exclusions_over(self, folder: str) -> list[Globs]:
        chain = [folder]
        while chain[-1] not in self._exclusions and os.path.dirname(chain[-1]) != chain[-1]:
            chain.append(os.path.dirname(chain[-1]))
        found = self._exclusions.get(chain[-1], [])
        for each in chain[::-1]:
            with contextlib.suppress(UnusableError):  # it is reported where it applies
                own = self.for_folder(each).exclude
                found = found if own is None or own in found else [*found, own]
            self._exclusions[each] = found
        return found

    def forget_if_changed(self) -> bool:
        changed = any(stamp(path) != known for path, known in self._stamps.items())
        if changed:
            self._found.clear()
            self._stamps.clear()
            self._exclusions.clear()
        return changed
