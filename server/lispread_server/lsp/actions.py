"""Code actions: the fixes of the findings in a range, and all that are sure."""

from __future__ import annotations

from collections import Counter

from lispread import Edit, Fix
from lispread_server.lsp import replies
from lispread_server.lsp.client import Client
from lispread_server.lsp.documents import Snapshot
from lispread_server.lsp.positions import Json
from lispread_server.project.mending import mend

APPLY_FIX = "lispread.applyFix"
QUICK_FIX = "quickfix"
FIX_ALL = "source.fixAll"


def _action(
    title: str, edits: list[Edit], snapshot: Snapshot, client: Client, **more: object
) -> Json:
    changes = replies.text_edits(edits, snapshot.positions)
    document = {"uri": snapshot.uri, "version": snapshot.version}
    edit = (
        {"documentChanges": [{"textDocument": document, "edits": changes}]}
        if client.versioned_edits
        else {"changes": {snapshot.uri: changes}}
    )
    if client.action_literals:
        return {"title": title, **more, "edit": edit}
    return {"title": title, "command": APPLY_FIX, "arguments": [document, edit]}


def quick_fixes(snapshot: Snapshot, client: Client, start: int, end: int) -> list[Json]:
    lines = snapshot.positions.lines
    first, last = lines.line_of(start), lines.line_of(end)
    fixes = [
        (found, fix)
        for found in snapshot.shown
        if lines.line_of(found.start) <= last and lines.line_of(found.end) >= first
        for fix in found.fixes
    ]
    titles = Counter(fix.title for _, fix in fixes)

    def title(fix: Fix) -> str:
        at = fix.edits[0].start
        line = lines.line_of(at)
        place = f" (line {line + 1}, column {at - lines.start(line) + 1})"
        return fix.title + place * (titles[fix.title] > 1)

    return [
        _action(
            title(fix),
            list(fix.edits),
            snapshot,
            client,
            kind=QUICK_FIX,
            diagnostics=[replies.diagnostic(found, snapshot.uri, snapshot.positions)],
            isPreferred=fix is found.fixes[0],
        )
        for found, fix in fixes
    ]


def fix_all(snapshot: Snapshot, client: Client) -> list[Json]:
    if not snapshot.is_served or snapshot.identity.assumed:
        return []
    edits = mend(snapshot.tree, snapshot.config).edits
    title = "Apply the fixes that are sure"
    return [_action(title, edits, snapshot, client, kind=FIX_ALL)] if edits else []
