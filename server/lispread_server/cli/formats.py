"""Findings for other programs: GitHub's annotations and SARIF."""

import os
import re
from pathlib import PurePath
from urllib.parse import quote

from lispread import __version__
from lispread.tooling import RULES
from lispread_server.cli.rows import Row
from lispread_server.cli.terminal import visible

_GITHUB_LEVELS = {"error": "error", "warning": "warning", "info": "notice"}
_SARIF_LEVELS = {"error": "error", "warning": "warning", "info": "note"}
_LINK = re.compile(r"\[([^\[\]]*+)\]\(")
_REGION = {
    "startLine": "line",
    "startColumn": "column",
    "endLine": "end_line",
    "endColumn": "end_column",
}


def _from_here(path: str) -> PurePath:
    """Relative where it can be, since code hosts match findings to files that way."""
    absolute, here = PurePath(os.path.abspath(path)), os.getcwd()
    return absolute.relative_to(here) if absolute.is_relative_to(here) else absolute


def _github_data(text: str) -> str:
    return visible(text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A"))


def github_annotation(row: Row) -> str:
    properties = {
        "file": _from_here(row["path"]).as_posix(),
        "line": row["line"],
        "endLine": row["end_line"],
    }
    if row["line"] == row["end_line"]:  # GitHub refuses columns on a range of lines
        properties |= {"col": row["column"], "endColumn": row["end_column"]}
    properties["title"] = f"lispread ({row['code']})"
    listed = ",".join(
        f"{name}={_github_data(str(value)).replace(':', '%3A').replace(',', '%2C')}"
        for name, value in properties.items()
    )
    message = "\n".join([row["message"], *(f"Fix: {fix['title']}" for fix in row["fixes"][:1])])
    return f"::{_GITHUB_LEVELS[row['severity']]} {listed}::{_github_data(message)}"


def artifact_uri(path: PurePath) -> str:
    return path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))


def _message(text: str) -> Row:
    """In SARIF, braces make a placeholder. Square brackets need escaping only to undo a link."""
    text = _LINK.sub(r"\\[\1\\](", visible(text))
    return {"text": text.replace("{", "{{").replace("}", "}}")}


def _region(place: Row) -> Row:
    return {name: place[key] for name, key in _REGION.items()}


def _result(row: Row) -> Row:
    artifact = {"uri": artifact_uri(_from_here(row["path"]))}

    def location(place: Row) -> Row:
        return {"physicalLocation": {"artifactLocation": artifact, "region": _region(place)}}

    def fix(given: Row) -> Row:
        replacements = [
            {"deletedRegion": _region(edit), "insertedContent": {"text": edit["text"]}}
            for edit in given["edits"]
        ]
        changes = [{"artifactLocation": artifact, "replacements": replacements}]
        return {"description": _message(given["title"]), "artifactChanges": changes}

    return {
        "ruleId": row["code"],
        "ruleIndex": list(RULES).index(row["code"]),
        "level": _SARIF_LEVELS[row["severity"]],
        "message": _message(row["message"]),
        "locations": [location(row)],
        "relatedLocations": [
            {"id": number, **location(each), "message": _message(each["message"])}
            for number, each in enumerate(row["related"])
        ],
        "fixes": [fix(each) for each in row["fixes"]],
    }


def sarif_log(rows: list[Row], complete: bool) -> Row:
    rules = [
        {
            "id": rule.code,
            "shortDescription": _message(rule.summary.partition(". ")[0].rstrip(".") + "."),
            "fullDescription": _message(rule.summary),
            "help": _message(f"{rule.summary} See `lispread explain {rule.code}`."),
            "defaultConfiguration": {"level": _SARIF_LEVELS[rule.severity]},
        }
        for rule in RULES.values()
    ]
    run = {
        "tool": {"driver": {"name": "lispread", "version": __version__, "rules": rules}},
        "invocations": [{"executionSuccessful": complete}],
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": [_result(row) for row in rows],
    }
    schema = "https://json.schemastore.org/sarif-2.1.0.json"
    return {"$schema": schema, "version": "2.1.0", "runs": [run]}
