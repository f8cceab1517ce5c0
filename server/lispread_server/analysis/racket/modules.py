"""The files that Racket's module paths name."""

from __future__ import annotations

import os
import re

from lispread import Edit
from lispread.tooling import DIALECTS, Vocabulary, kinds, path_to
from lispread_server.analysis.files import Files, listing
from lispread_server.analysis.modules.linking import Address, ModuleSystem
from lispread_server.analysis.modules.transfers import Source
from lispread_server.analysis.moves import Moved, rewritten
from lispread_server.analysis.queries import derived
from lispread_server.analysis.racket.declarations import RacketReading
from lispread_server.analysis.racket.installation import Collections, Installation
from lispread_server.analysis.scopes.parts import is_form
from lispread_server.analysis.system import Reading
from lispread_server.analysis.view import View

_RELATIVE = ("file", "included")  # kinds of source
# Paths that start from the file, though they are no imports.
_OTHER_PATHS = re.compile(
    r"""(?:[(@]include-section[\s\[]+ | \(define-runtime-(?:module-)?path(?:-index)?\s+\S+\s+
    | \#lang\ reader\s+ | \#reader\s*) "([^"\\\n\0]+)" """,
    re.X,
)
_IMPORTS = ("require", "local-require", "#%require")
_NOT_MODULES = ("only-in", "except-in", "rename-in")  # after their first argument
# The collections of Racket's own distribution that programs use most.
_STANDARD = frozenset(
    """racket scheme mzscheme mzlib typed syntax rackunit scribble data db file json net openssl
    xml html ffi math pict plot 2htdp htdp lang srfi redex parser-tools web-server framework mred
    setup pkg raco compiler info version errortrace lazy slideshow test-engine r5rs rnrs""".split()
)


class RacketModules(ModuleSystem):
    reading = RacketReading
    needs_index = False
    private_doors = ("require/expose", "module->namespace", "enter!")

    def __init__(self, files: Files) -> None:
        super().__init__(files)
        self.installation = Installation(files)

    @property
    def vocabulary(self) -> Vocabulary:
        return DIALECTS["racket"].vocabulary

    def is_standard(self, source: Source) -> bool:
        if source.kind == "sibling":
            return source.name.startswith("#%")
        return source.kind not in _RELATIVE and source.name.partition("/")[0] in _STANDARD

    def may_fold_case(self, view: View) -> bool:
        is_asked = any(mark in view.text for mark in ("#ci", "#CI", "#lang r5rs"))
        return is_asked or not view.tree.internals.options.case_sensitive

    def is_installed(self, path: str) -> bool:
        return self.installation.keeps(path)

    def _file(self, base: str) -> str | None:
        stem, suffix = os.path.splitext(base)
        paths = (f"{stem}.rkt", base) if suffix == ".ss" else (base, f"{stem}.ss")
        return next(filter(None, map(self.files.real_file, paths)), None)

    def _collections(self, importer: str) -> list[Collections]:
        installation = self.installation
        own = {} if installation.keeps(importer) else installation.beside(os.path.dirname(importer))
        return [own, installation.of_project(), installation.installed()]

    def collections_of(self, path: str) -> list[str]:
        """Those whose top folder holds the file."""
        folder, tables = os.path.dirname(path), self._collections(path)
        return [name for table in tables for name, folders in table.items() if folder in folders]

    def _folders(self, importer: str, collection: str) -> tuple[str, ...]:
        tables = self._collections(importer)
        return tuple(folder for table in tables for folder in table.get(collection, ()))

    def locate(self, importer: str, source: Source) -> Address | None:
        if source.kind in _RELATIVE:
            return self._module_in(os.path.join(os.path.dirname(importer), source.name))
        if source.kind == "unreadable":
            return None
        return self._in_collection(self._folders(importer, source.name.partition("/")[0]), source)

    @derived
    def _in_collection(self, folders: tuple[str, ...], source: Source) -> Address | None:
        for name in [f"{source.name}/lang"] * (source.kind == "language") + [source.name]:
            rest = name.partition("/")[2]
            rest = rest if "." in rest else f"{rest or 'main'}.rkt"
            for folder in folders:
                if found := self._module_in(os.path.join(folder, rest)):
                    return found
        return None

    @derived
    def _module_in(self, file: str) -> Address | None:
        path = self._file(file)
        modules = self.modules(path) if path else {}
        if path is None or not modules:
            return None
        outermost = [nesting for nesting in modules if len(nesting) == 1]
        is_wrapped = not modules[()].imports and len(outermost) == 1  # it is one `module` form
        return Address(path, outermost[0] if is_wrapped else ())

    def relocations(self, path: str, reading: Reading, moved: Moved) -> list[Edit]:
        found, view = super().relocations(path, reading, moved), reading.view
        folder, new_folder = os.path.dirname(path), os.path.dirname(moved(path))
        for written in _OTHER_PATHS.finditer(view.text):
            around = path_to(view.root, written.start(1))
            target = os.path.normpath(os.path.join(folder, written[1]))
            is_code = not any(each.node.kind in kinds.COMMENTS for each in around)
            new = rewritten(written[1], target, folder, new_folder, moved)
            if is_code and new is not None and os.path.exists(target):
                found.append(Edit(*written.span(1), new))
        return found

    def typed_module_name(self, view: View, offset: int) -> str | None:
        around = path_to(view.root, max(offset - 1, 0))
        last = offset - (offset == len(view.text))
        forms = [each for each in around if is_form(each) and each.end > last]
        heads = [view.head(each.node, each.start) for each in forms]
        token = around[-1]
        if not any(head in _IMPORTS for head in heads) or token.start == forms[-1].start + 1:
            return None
        is_past_module = any(each.end < token.start for each in forms[-1].data()[1:])
        if not heads[-1] or (heads[-1] in _NOT_MODULES and is_past_module):
            return None
        start = token.start if token.node.kind in (kinds.SYMBOL, kinds.STRING) else offset
        return view.text[start:offset]

    def module_names(self, path: str, written: str) -> list[str]:
        above = written[: max(written.rfind("/"), written.rfind('"')) + 1]
        if written.startswith('"'):
            folders = [os.path.join(os.path.dirname(path), above[1:])] * os.path.isabs(path)
        elif above:
            collection, _, rest = above.partition("/")
            folders = [os.path.join(each, rest) for each in self._folders(path, collection)]
        else:
            return sorted({name for table in self._collections(path) for name in table})
        names = [name for folder in folders for name in listing(folder)]
        suffix = ".rkt" if written.startswith('"') else ""
        files = [name.removesuffix(".rkt") + suffix for name in names if name.endswith(".rkt")]
        below = [f"{name}/" for name in names if "." not in name and name != "compiled"]
        return [above.lstrip('"') + name for name in dict.fromkeys(files + below)]
