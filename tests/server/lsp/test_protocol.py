"""The protocol's rules, over raw pipes. pygls alone breaks each of these."""

import sys

import pytest

from support.pipes import Pipes, at


def code(reply):
    return reply["error"]["code"]


def test_the_life_cycle(fresh):
    assert code(fresh.call("workspace/symbol", {"query": ""})) == -32002
    fresh.start()
    assert fresh.call("shutdown")["result"] is None
    assert code(fresh.call("workspace/symbol", {"query": ""})) == -32600
    fresh.notify("exit", None)
    assert fresh.process.wait(60) == 0


def test_exit_without_shutdown(fresh):
    fresh.start().notify("exit", None)
    assert fresh.process.wait(60) == 1


def test_the_server_ends_with_its_input(fresh):
    fresh.start().process.stdin.close()
    assert fresh.process.wait(60) == 1


def test_unknown_capabilities_are_ignored(fresh):
    formats = {"hover": {"contentFormat": ["hologram"]}, "future": 1}
    fresh.start({"textDocument": formats, "general": {"positionEncodings": ["utf-7"]}})
    assert fresh.capabilities["positionEncoding"] == "utf-16"
    assert fresh.capabilities["textDocumentSync"]["change"] == 2


def test_bad_requests_are_answered(server):
    assert code(server.call("textDocument/hover", {"position": "here"})) == -32602
    server.open("a")
    params = {"textDocument": {"uri": server.uri}, "position": at(0, 0), "command": "fly"}
    assert code(server.call("lispread/structuralEdit", params)) == -32602
    server.send({"id": "x", "method": "no/such"})
    assert code(server.reply("x")) == -32601


@pytest.mark.parametrize(
    ("body", "expected"), [(b"{bad", -32700), (b"\xff", -32700), (b"[1]", -32600)]
)
def test_the_server_carries_on_after_bad_json(server, body, expected):
    server.send(body)
    assert code(server.reply(None)) == expected
    assert server.open("()").ask("lispread/matchingBracket", position=at(0, 0))["start"] == at(0, 1)
    assert not any(each.get("method") == "window/showMessage" for each in server.passed)


def test_a_result_that_cannot_be_sent_is_an_internal_error():
    script = """
from lispread_server.lsp import requests, server
requests.HANDLERS["textDocument/hover"] = (lambda *_: object(), None)
server.serve()
"""
    with Pipes([sys.executable, "-c", script]) as broken:
        params = {"textDocument": {"uri": broken.start().open("").uri}, "position": at(0, 0)}
        assert code(broken.call("textDocument/hover", params)) == -32603


def test_a_nested_jsonrpc_key_is_data(fresh):
    assert fresh.start().open("a[").diagnostics()
    settings = {"lispread": {"dialect": "common-lisp"}, "other": {"jsonrpc": "2.0"}}
    fresh.notify("workspace/didChangeConfiguration", {"settings": settings})
    assert fresh.diagnostics() == []


def test_deep_replies_are_capped(fresh):
    fresh.start({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}})
    fresh.open("(define (f)\n" * 2000 + ")" * 2000)
    assert 50 < str(fresh.ask("selectionRange", positions=[at(1999, 2)])).count("parent") <= 100
    (symbol,), depth = fresh.ask("documentSymbol"), 0
    while "children" in symbol:
        symbol, depth = symbol["children"][0], depth + 1
    assert 50 < depth <= 100


def test_a_long_request_can_be_cancelled(server):
    params = {"textDocument": {"uri": server.open("(f 1)\n" * 1000).uri}}
    server.send(
        {"id": "long", "method": "textDocument/semanticTokens/full", "params": params},
        {"method": "$/cancelRequest", "params": {"id": "long"}},
    )
    assert code(server.reply("long")) == -32800
