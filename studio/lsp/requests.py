"""The answer to each request about a text. They run on the compiler's thread."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from lsprotocol import types

from compiler.assist import navigation
from compiler.assist.analysis import analyse
from compiler.assist.completion import complete
from compiler.assist.edits import Edit
from compiler.assist.fixes import quick_fixes
from compiler.assist.hover import hover
from compiler.assist.signatures import signature_help
from compiler.diagnostics.source import Source, Span
from compiler.pipeline import compile_query, format_query
from compiler.resolve.surroundings import Surroundings
from studio.lsp import messages
from studio.lsp.places import Places

_Handler = TypeVar("_Handler", bound=Callable[..., object])
HANDLERS: list[tuple[str, object, Callable[["Text", Any], object]]] = []
"""Each with its method and its options."""


class Text(NamedTuple):
    """An open file, as a request finds it."""

    uri: str
    source: Source
    surroundings: Surroundings
    encoding: str

    @property
    def places(self) -> Places:
        return Places(self.source.text, self.encoding)


def diagnostics(text: Text) -> list[types.Diagnostic]:
    found, places = compile_query(text.source, text.surroundings).diagnostics, text.places
    return [messages.diagnostic(each, text.source, text.uri, places) for each in found]


def _handles(method: str, options: object = None) -> Callable[[_Handler], _Handler]:
    def register(handler: _Handler) -> _Handler:
        HANDLERS.append((method, options, handler))
        return handler

    return register


@_handles(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions([".", ":", '"', "#"]))
def _complete(text: Text, request: types.CompletionParams) -> list[types.CompletionItem]:
    places = text.places
    offset = places.offset(request.position)
    return messages.completions(complete(text.source, offset, text.surroundings), offset, places)


@_handles(types.TEXT_DOCUMENT_HOVER)
def _hover(text: Text, request: types.HoverParams) -> types.Hover | None:
    places = text.places
    found = hover(analyse(text.source, text.surroundings), places.offset(request.position))
    return messages.hover(found, places) if found else None


@_handles(types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpOptions(["(", ","]))
def _signature(text: Text, request: types.SignatureHelpParams) -> types.SignatureHelp | None:
    found = signature_help(text.source, text.places.offset(request.position), text.surroundings)
    return messages.signature_help(found) if found else None


@_handles(types.TEXT_DOCUMENT_DEFINITION)
def _definition(text: Text, request: types.DefinitionParams) -> types.Location | None:
    analysis = analyse(text.source, text.surroundings)
    if not isinstance(
        span := navigation.definition(analysis, text.places.offset(request.position)), Span
    ):
        return None
    uri = text.uri if span.source is text.source else Path(span.source.name).absolute().as_uri()
    return types.Location(uri, Places(span.source.text, text.encoding).range(span.start, span.end))


@_handles(types.TEXT_DOCUMENT_PREPARE_RENAME)
def _prepare_rename(text: Text, request: types.PrepareRenameParams) -> types.Range | None:
    offset = text.places.offset(request.position)
    spans = (
        each.span
        for each in navigation.occurrences(analyse(text.source, text.surroundings), offset)
    )
    return next(
        (text.places.range(s.start, s.end) for s in spans if s.start <= offset <= s.end), None
    )


@_handles(types.TEXT_DOCUMENT_RENAME)
def _rename(text: Text, request: types.RenameParams) -> types.WorkspaceEdit:
    analysis, places = analyse(text.source, text.surroundings), text.places
    edits = navigation.rename(
        analysis, places.offset(request.position), request.new_name, text.surroundings
    )
    return types.WorkspaceEdit({text.uri: list(map(places.edit, edits))})


@_handles(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([types.CodeActionKind.QuickFix]))
def _fixes(text: Text, request: types.CodeActionParams) -> list[types.CodeAction]:
    places, compilation = text.places, compile_query(text.source, text.surroundings)
    start, end = map(places.offset, (request.range.start, request.range.end))
    return [
        types.CodeAction(
            fix.title,
            types.CodeActionKind.QuickFix,
            [messages.diagnostic(fix.diagnostic, text.source, text.uri, places)],
            edit=types.WorkspaceEdit({text.uri: [places.edit(fix.edit)]}),
        )
        for fix in quick_fixes(compilation, start, end)
    ]


@_handles(types.TEXT_DOCUMENT_FORMATTING)
def _format(text: Text, _: types.DocumentFormattingParams) -> list[types.TextEdit]:
    old = text.source.text
    plain = Source(text.source.name, "\n".join(text.places.lines), text.source.syntax)
    if (new := format_query(plain, plain.syntax)[0]) is None:
        return []
    new = new.replace("\n", "\r\n") if "\r\n" in old else new
    return [text.places.edit(Edit(0, len(old), new))] if new != old else []


@_handles(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, messages.LEGEND)
def _colours(text: Text, _: types.SemanticTokensParams) -> types.SemanticTokens:
    return messages.colours(text.places, text.source.syntax)
