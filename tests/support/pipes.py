"""A client that speaks to `lispread server` over raw pipes, and can say what no library would."""

import json
import queue
import subprocess
import sys
import threading

from lispread_server.features.structure.commands import COMMANDS

SERVER = [sys.executable, "-m", "lispread_server", "server"]
PATIENCE = 60
REFUSED = -32803


def frame(body):
    body = body if isinstance(body, bytes) else json.dumps({"jsonrpc": "2.0", **body}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def at(line, character):
    return {"line": line, "character": character}


def span(*numbers):
    return {"start": at(*numbers[:2]), "end": at(*numbers[2:])}


class Pipes:
    def __init__(self, command=SERVER, **options):
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, **options)
        self.passed = []  # messages that `wait` did not want
        self.uri = "untitled:one"
        self.version = 0
        self._inbox = queue.SimpleQueue()
        self._last_id = 0
        threading.Thread(target=self._listen, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def _listen(self):
        with self.process.stdout as output:
            while header := output.readline():
                length = int(header.split(b":")[1])
                while output.readline().strip():
                    pass
                self._inbox.put(json.loads(output.read(length)))

    def send(self, *bodies):
        """All in one write."""
        self.process.stdin.write(b"".join(map(frame, bodies)))
        self.process.stdin.flush()

    def wait(self, wanted):
        while True:
            message = self._inbox.get(timeout=PATIENCE)
            if "id" in message and "method" in message:
                self.send({"id": message["id"], "result": None})
            if wanted(message):
                return message
            self.passed.append(message)

    def reply(self, number):
        return self.wait(lambda message: "method" not in message and message["id"] == number)

    def call(self, method, params=None):
        self._last_id += 1
        self.send({"id": self._last_id, "method": method, "params": params})
        return self.reply(self._last_id)

    def notify(self, method, params):
        self.send({"method": method, "params": params})

    def ask(self, method, **params):
        method = method if method.startswith("lispread/") else f"textDocument/{method}"
        reply = self.call(method, {"textDocument": {"uri": self.uri}, **params})
        assert "error" not in reply, (method, reply)
        return reply["result"]

    def start(self, capabilities=None, **params):
        reply = self.call("initialize", {"capabilities": capabilities or {}, **params})
        self.capabilities = reply["result"]["capabilities"]
        self.notify("initialized", {})
        return self

    def open(self, text, uri="untitled:one", language="racket"):
        self.uri, self.version = uri, 1
        document = {"uri": uri, "languageId": language, "version": 1, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": document})
        return self

    def change_message(self, where, text):
        self.version += 1
        document = {"uri": self.uri, "version": self.version}
        params = {"textDocument": document, "contentChanges": [{"range": where, "text": text}]}
        return {"method": "textDocument/didChange", "params": params}

    def change(self, where, text):
        self.send(self.change_message(where, text))
        return self

    def close(self):
        self.notify("textDocument/didClose", {"textDocument": {"uri": self.uri}})

    def diagnostics(self):
        """The next that are published for the current version."""

        def is_current(message):
            params = message.get("params") or {}
            is_ours = "diagnostics" in params and params["uri"] == self.uri
            return is_ours and params.get("version") == self.version

        return self.wait(is_current)["params"]["diagnostics"]


def every_request(server, position):
    """The result of each request about the open document. None may fail."""
    here = {"position": position}
    around = {"range": {"start": position, "end": at(position["line"] + 30, 0)}}
    options = {"options": {"tabSize": 2, "insertSpaces": True}}
    requests = {
        "foldingRange": {},
        "documentSymbol": {},
        "semanticTokens/full": {},
        **dict.fromkeys(
            ["documentHighlight", "hover", "definition", "lispread/matchingBracket"], here
        ),
        **dict.fromkeys(["completion", "signatureHelp"], here),
        "references": {**here, "context": {"includeDeclaration": True}},
        "semanticTokens/range": around,
        "codeAction": {**around, "context": {"diagnostics": []}},
        "selectionRange": {"positions": [position]},
        "formatting": options,
        "rangeFormatting": around | options,
        "onTypeFormatting": {**here, **options, "ch": "\n"},
    }
    results = {method: server.ask(method, **params) for method, params in requests.items()}
    renaming = {"textDocument": {"uri": server.uri}, **here, "newName": "fresh"}
    for method in ("prepareRename", "rename"):
        reply = server.call(f"textDocument/{method}", renaming)
        assert reply.get("error", {"code": REFUSED})["code"] == REFUSED, reply
        results[method] = reply.get("result")
    for command in COMMANDS:
        results[command] = server.ask("lispread/structuralEdit", **here, command=command)
    return results
