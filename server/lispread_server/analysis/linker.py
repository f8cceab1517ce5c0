"""From a reference in one file to the places that define it."""

from __future__ import annotations

from collections.abc import Mapping

from lispread_server.analysis.answers import Answer, Meaning, Place
from lispread_server.analysis.files import Files
from lispread_server.analysis.summaries import Link, Reference
from lispread_server.analysis.system import System
from lispread_server.analysis.view import View


class Linker:
    def __init__(self, files: Files, systems: Mapping[str, type[System]]) -> None:
        self.files = files
        self.systems = {name: system(files) for name, system in systems.items()}

    def system(self, view: View) -> System:
        return self.systems[view.vocabulary.module_system]

    def place(self, path: str, number: int) -> Place:
        summary = self.files.summary(path)
        assert summary is not None
        start, end = summary.spans[number]
        return Place(path, start, end, *summary.interface.definitions[number])

    def answer(self, system: System, path: str, reference: Reference) -> Answer:
        found = system.link(path, reference)
        if not isinstance(found, Link):
            return found
        places = tuple(self.place(*home) for home in found.homes)
        if found.generated:
            places = tuple(
                each._replace(key=found.generated, kind="function", is_generated=True)
                for each in places
            )
        return Meaning(found.identity, places, found.is_alias, found.assumption)
