"""Keeps the open texts checked, and hands each request to its handler."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from compiler.assist.edits import RefusalError
from compiler.diagnostics.source import Source, Syntax
from studio.engine.engine import Engine
from studio.engine.query import SUFFIXES, Query
from studio.engine.threads import CheckIn
from studio.lsp.graph import GraphOntology
from studio.lsp.requests import HANDLERS, Text, diagnostics

_Answer = TypeVar("_Answer")
_TYPING_PAUSE = 0.03
_REQUEST_FAILED = types.LSPErrorCodes.RequestFailed.value


class Server(LanguageServer):
    def __init__(self, engine: Engine) -> None:
        # Whole texts, since pygls would apply a change by Python's idea of a line.
        super().__init__("hashql", version("hashql-studio"), types.TextDocumentSyncKind.Full)
        self._engine = engine
        self._checks: dict[str, asyncio.Task[None]] = {}
        for method, options, handler in HANDLERS:
            self.feature(method, options)(self._answering(handler))
        self.feature(types.TEXT_DOCUMENT_DID_OPEN)(
            lambda event: self._check_soon(event.text_document.uri)
        )
        self.feature(types.TEXT_DOCUMENT_DID_CHANGE)(
            lambda event: self._check_soon(event.text_document.uri)
        )
        self.feature(types.TEXT_DOCUMENT_DID_SAVE)(lambda _: self._check_all())
        self.feature(types.TEXT_DOCUMENT_DID_CLOSE)(
            lambda event: self._forget(event.text_document.uri)
        )

    @cached_property
    def _ontology(self) -> GraphOntology:
        def warn(message: str) -> None:
            self.window_show_message(types.ShowMessageParams(types.MessageType.Warning, message))

        return GraphOntology(self._engine, warn)

    def _ask(self, uri: str, question: Callable[[Text], _Answer]) -> Awaitable[_Answer]:
        document, file = self.workspace.get_text_document(uri), to_fs_path(uri)
        by_language = Syntax.JEXPR if document.language_id in ("json", "jsonc") else Syntax.HQL
        source = Source(
            file or uri, document.source, SUFFIXES.get(Path(uri).suffix.lower(), by_language)
        )
        query, ontology = Query(source, Path(file).parent if file else None), self._ontology
        encoding = types.PositionEncodingKind(self.workspace.position_encoding or "utf-16").value

        def answer(check_in: CheckIn) -> _Answer:
            return question(Text(uri, source, query.surroundings(ontology, check_in), encoding))

        return self._engine.on_compiler_thread(answer)

    def _answering(
        self, handler: Callable[[Text, Any], object]
    ) -> Callable[[Any], Awaitable[object]]:
        async def answer(request: Any) -> object:
            try:
                return await self._ask(
                    request.text_document.uri, lambda text: handler(text, request)
                )
            except RefusalError as refusal:
                raise JsonRpcException(str(refusal), _REQUEST_FAILED) from None

        return answer

    def _check_soon(self, uri: str) -> None:
        async def check() -> None:
            await asyncio.sleep(_TYPING_PAUSE)
            found = await self._ask(uri, diagnostics)
            self._publish(uri, found, self.workspace.get_text_document(uri).version)

        if earlier := self._checks.get(uri):
            earlier.cancel()
        self._checks[uri] = asyncio.create_task(check())

    def _check_all(self) -> None:
        """What was saved may be a module of the others."""
        for uri in list(self._checks):
            self._check_soon(uri)

    def _forget(self, uri: str) -> None:
        if check := self._checks.pop(uri, None):
            check.cancel()
        self._publish(uri, [], None)

    def _publish(self, uri: str, found: list[types.Diagnostic], edition: int | None) -> None:
        self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, found, edition))
