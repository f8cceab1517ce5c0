"""Features' results in the protocol's shapes."""

import re
from urllib.parse import quote

from lispread import Diagnostic, Edit
from lispread_server.features.hover import Hover
from lispread_server.features.outline import Definition, nest
from lispread_server.lsp.positions import Json, Positions

_SEVERITIES = {"error": 1, "warning": 2, "info": 3}
_HINT = 4  # the severity that editors do not underline
_UNNECESSARY = 1  # the tag that fades the text
_SYMBOL_KINDS = {
    "module": 2,
    "section": 3,
    "class": 5,
    "method": 6,
    "test": 6,
    "interface": 11,
    "type": 11,
    "function": 12,
    "macro": 12,
    "metafunction": 12,
    "variable": 13,
    "other": 13,
    "constant": 14,
    "struct": 23,
}
_MARKDOWN = re.compile(r"(?P<code>(`+).+?\2)|[][\\*_<>~]")
_LAST_EARLY_KIND = 18  # what a client has unless it lists more


def text_edits(edits: list[Edit] | tuple[Edit, ...], positions: Positions) -> list[Json]:
    return [
        {"range": positions.range(edit.start, edit.end), "newText": edit.text} for edit in edits
    ]


def diagnostic(found: Diagnostic, uri: str, positions: Positions) -> Json:
    reply: Json = {
        "range": positions.range(found.start, found.end),
        "severity": _SEVERITIES[found.severity],
        "code": found.code,
        "source": "lispread",
        "message": found.message,
    }
    if found.code.startswith("unused-"):
        reply["tags"] = [_UNNECESSARY]
        reply["severity"] = _HINT if found.severity == "info" else reply["severity"]
    if found.related:
        reply["relatedInformation"] = [
            {
                "location": {"uri": uri, "range": positions.range(each.start, each.end)},
                "message": each.message,
            }
            for each in found.related
        ]
    return reply


def symbol_kind(kind: str, all_kinds: bool) -> int:
    number = _SYMBOL_KINDS[kind]
    return number if all_kinds or number <= _LAST_EARLY_KIND else _SYMBOL_KINDS["class"]


def nested_symbols(found: list[Definition], positions: Positions, all_kinds: bool) -> list[Json]:
    top: list[Json] = []
    made: dict[int, Json] = {}
    for each, parent in nest(found):
        made[id(each)] = {
            "name": each.name,
            "detail": each.detail,
            "kind": symbol_kind(each.kind, all_kinds),
            "range": positions.range(each.start, each.end),
            "selectionRange": positions.range(each.name_start, each.name_end),
        }
        siblings = top if parent is None else made[id(parent)].setdefault("children", [])
        siblings.append(made[id(each)])
    return top


def flat_symbols(
    found: list[Definition], uri: str, positions: Positions, all_kinds: bool
) -> list[Json]:
    return [
        {
            "name": each.name,
            "kind": symbol_kind(each.kind, all_kinds),
            "location": {"uri": uri, "range": positions.range(each.start, each.end)},
            **({} if parent is None else {"containerName": parent.name}),
        }
        for each, parent in nest(found)
    ]


def markup(found: Hover, markdown: bool) -> Json:
    note, code, link = found.note, found.code, found.link
    if markdown:
        note = _MARKDOWN.sub(lambda mark: mark["code"] or f"\\{mark[0]}", note)
        link = link and f"[Manual]({quote(link, safe=':/#._~%')})"
    if markdown and code:
        # Longer than any run in the text, so that nothing in it is taken as Markdown.
        fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", code))])
        code = f"{fence}\n{code}\n{fence}"
    value = "\n\n".join(filter(None, [note, code, link]))
    return {"kind": "markdown" if markdown else "plaintext", "value": value.rstrip()}


def hover_reply(found: Hover, positions: Positions, markdown: bool) -> Json:
    return {"contents": markup(found, markdown), "range": positions.range(found.start, found.end)}
