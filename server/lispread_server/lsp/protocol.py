"""pygls's protocol, mended so that every request is answered as the specification says."""

from __future__ import annotations

import asyncio
import enum
import json
import logging
from collections.abc import Callable, Generator
from concurrent.futures import Future
from functools import cache, partial
from typing import Any

import attrs
from cattrs import Converter
from lsprotocol import converters, types
from pygls.exceptions import JsonRpcException
from pygls.protocol import LanguageServerProtocol, lsp_method

from lispread_server.lsp.client import Client
from lispread_server.lsp.positions import Json

_LARGEST_NUMBER = 2**31 - 1
_TAKEN_AS_GIVEN = (
    types.INITIALIZED,
    types.WORKSPACE_DID_CHANGE_CONFIGURATION,
    types.COMPLETION_ITEM_RESOLVE,
)
_log = logging.getLogger("lispread")


@cache
def converter() -> Converter:
    """Made on first use, as that takes longer than all the rest of `initialize`."""

    def position(given: Json, _: object) -> types.Position:
        # Some clients write the end of a line as the largest number that they have.
        return types.Position(*(min(given[key], _LARGEST_NUMBER) for key in ("line", "character")))

    made: Converter = converters.get_converter()
    made.register_structure_hook(types.Position, position)
    return made


def _plain(value: object) -> object:
    """JSON for a protocol type, without generating code for it as the converter would."""
    if isinstance(value, enum.Enum):
        return value.value
    kind = type(value)
    if not attrs.has(kind):
        raise TypeError(f"a {kind.__name__} cannot be sent")
    plain = {}
    for field in attrs.fields(kind):
        if (held := getattr(value, field.name)) is not None:
            first, *rest = field.name.split("_")
            plain[first + "".join(word.title() for word in rest)] = held
    return plain


class Protocol(LanguageServerProtocol):
    client = Client()
    exit_status: int | None = None
    _initialized = False

    def __init__(self, server: Any, given: Converter) -> None:
        super().__init__(server, given)
        self.own_params: dict[str, type] = {}
        self.initialize_params: Json = {}
        # The server keeps its own documents and folders.
        for method in list(self.fm.builtin_features):
            if "/did" in method:
                del self.fm.builtin_features[method]

    def structure_message(self, data: Json) -> Json:
        # pygls calls this for every object in a message, not only for the whole.
        return data

    def handle_message(self, message: Any) -> None:
        if not isinstance(message, dict):
            self.refuse(None, types.ErrorCodes.InvalidRequest, "a message must be an object")
            return
        number, method = message.get("id"), message.get("method")
        is_request = "id" in message
        if is_request and type(number) not in (int, str):
            if method is not None:
                self.refuse(None, types.ErrorCodes.InvalidRequest, "an id is a number or a string")
        elif method is None and ("result" in message or "error" in message):
            self._take_reply(message)
        elif not isinstance(method, str) or message.get("jsonrpc") != self.VERSION:
            self.refuse(number, types.ErrorCodes.InvalidRequest, "not a JSON-RPC 2.0 request")
        elif (refusal := self._refusal(method)) is None:
            self._dispatch(message)
        elif is_request:
            self.refuse(number, *refusal)

    def _refusal(self, method: str) -> tuple[int, str] | None:
        if method == types.EXIT:
            return None
        if self._shutdown:
            return types.ErrorCodes.InvalidRequest, "the server is shut down"
        if method == types.INITIALIZE:
            return (
                (types.ErrorCodes.InvalidRequest, "already initialized")
                if self._initialized
                else None
            )
        if not self._initialized:
            return types.ErrorCodes.ServerNotInitialized, "`initialize` must come first"
        if method in self.fm.features or method in (types.SHUTDOWN, types.CANCEL_REQUEST):
            return None
        return types.ErrorCodes.MethodNotFound, f"unknown method {method}"

    def _dispatch(self, message: Json) -> None:
        method = message["method"]
        try:
            params = self._params(method, message.get("params"))
        except Exception as error:  # the converter raises many kinds
            reason = f"invalid params for {method}: {error}"
            if "id" in message:
                self.refuse(message["id"], types.ErrorCodes.InvalidParams, reason)
            else:
                _log.warning(reason)
            return
        if "id" in message:
            self._handle_request(message["id"], method, params)
        elif method != types.CANCEL_REQUEST or params.id in self._request_futures:
            self._handle_notification(method, params)

    def _params(self, method: str, given: Any) -> Any:
        if method == types.INITIALIZE:
            self.initialize_params = {**given}
            self.client = Client(given.get("capabilities"))
            general = types.GeneralClientCapabilities(position_encodings=[self.client.encoding])
            self._initialized = True
            rename = types.RenameClientCapabilities(prepare_support=self.client.prepares_rename)
            document = types.TextDocumentClientCapabilities(rename=rename)
            moves = types.FileOperationClientCapabilities(will_rename=True)
            workspace = types.WorkspaceClientCapabilities(file_operations=moves)
            return types.InitializeParams(
                types.ClientCapabilities(workspace, general=general, text_document=document)
            )
        if method in _TAKEN_AS_GIVEN:
            return given
        if method == types.TEXT_DOCUMENT_CODE_ACTION:
            # They may be other servers', in any shape, and are not needed.
            given = {**given, "context": {**given["context"], "diagnostics": []}}
        kind: Any = self.own_params.get(method) or types.METHOD_TO_TYPES[method][2]
        return None if kind is None else converter().structure(given, kind)

    def _take_reply(self, message: Json) -> None:
        waiting = self._request_futures.pop(message.get("id", ""), None)
        if waiting is not None and not waiting.done():
            waiting.set_result("error" not in message)

    def ask(self, method: str, params: Json | None = None) -> asyncio.Future[bool]:
        """Send a request. The future says whether the client accepted it."""
        number = f"lispread-{len(self._result_types)}"
        self._result_types[number] = None
        reply: Future[bool] = Future()
        self._request_futures[number] = reply
        self._send(id=number, method=method, **({} if params is None else {"params": params}))
        return asyncio.wrap_future(reply)

    def notify(self, method: str, params: Any = None) -> None:
        self._send(method=method, params=params)

    def tell(self, kind: types.MessageType, message: str) -> None:
        self.notify(types.WINDOW_SHOW_MESSAGE, {"type": kind, "message": f"lispread: {message}"})

    def refuse(self, number: object, code: int, reason: str) -> None:
        self._send(id=number, error={"code": code, "message": reason})

    def _send(self, **message: Any) -> None:
        body = json.dumps(
            {"jsonrpc": self.VERSION, **message},
            default=_plain,
            check_circular=False,
            separators=(",", ":"),
        )
        if self.writer is not None:
            self.writer.write(f"Content-Length: {len(body)}\r\n\r\n{body}".encode())

    def _serialize_message(self, data: Any) -> Any:
        return _plain(data)

    def _send_response(self, msg_id: Any, result: Any = None, error: Any = None) -> None:
        try:
            self._send(id=msg_id, **({"result": result} if error is None else {"error": error}))
        except (TypeError, ValueError, RecursionError) as problem:
            self.refuse(
                msg_id, types.ErrorCodes.InternalError, f"no reply could be made: {problem}"
            )

    def _send_handler_result(self, future: Any, *, msg_id: Any) -> None:
        """A handler may take its snapshot at once and return a coroutine, to be cancellable."""
        error = None if future.cancelled() else future.exception()
        if isinstance(error, JsonRpcException):  # an answer, and no fault to log
            self._request_futures.pop(msg_id, None)
            self.refuse(msg_id, error.code, error.message)
            return
        if future.cancelled() or error or not asyncio.iscoroutine(future.result()):
            super()._send_handler_result(future, msg_id=msg_id)
            return
        task: Any = asyncio.ensure_future(future.result())
        self._request_futures[msg_id] = task
        task.add_done_callback(partial(self._send_handler_result, msg_id=msg_id))

    @lsp_method(types.SHUTDOWN)
    def lsp_shutdown(self, *_: object) -> Generator[Any, Any, None]:
        self._shutdown = True
        yield self.fm.features[types.SHUTDOWN], (None,), None

    @lsp_method(types.EXIT)
    def lsp_exit(self, *_: object) -> Generator[Any, Any, None]:
        self.exit_status = 0 if self._shutdown else 1
        stop: Callable[[None], None] = self.fm.features[types.EXIT]
        yield stop, (None,), None
