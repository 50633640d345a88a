"""What `compiler.assist` finds, as the protocol's objects."""

import re

from lsprotocol import types

from compiler.assist.colouring import ROLES, colour_line
from compiler.assist.completion import Completions
from compiler.assist.descriptions import Role
from compiler.assist.hover import Hover
from compiler.assist.signatures import SignatureHelp
from compiler.diagnostics.diagnostic import Diagnostic, Severity
from compiler.diagnostics.source import Source, Syntax
from studio.lsp.places import Places
from studio.model.document import place_of, span_in_query

_Kind = types.CompletionItemKind
_KINDS = {
    Role.VARIABLE: _Kind.Variable,
    Role.FUNCTION: _Kind.Function,
    Role.PROPERTY: _Kind.Property,
    Role.ENTITY: _Kind.Class,
    Role.LINK: _Kind.Interface,
    Role.TYPE: _Kind.Struct,
    Role.MODULE: _Kind.Module,
    Role.KEYWORD: _Kind.Keyword,
}
_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
}
LEGEND = types.SemanticTokensLegend(list(ROLES), [])


def diagnostic(found: Diagnostic, query: Source, uri: str, places: Places) -> types.Diagnostic:
    """One that lies in a module stands where the query has a part in it, or else at its start."""
    span = span_in_query(found, query)
    where = "" if found.span.source == query else f"{place_of(found.span, query)}: "
    related = [
        types.DiagnosticRelatedInformation(
            types.Location(uri, places.range(each.span.start, each.span.end)), each.text
        )
        for each in found.labels
        if each.span.source == query
    ]
    return types.Diagnostic(
        places.range(span.start, span.end) if span else places.range(0, 0),
        "\n".join(filter(None, [where + found.message, found.note, found.help])),
        _SEVERITIES[found.severity],
        code=found.code,
        source="hashql",
        related_information=related,
    )


def completions(found: Completions, offset: int, places: Places) -> list[types.CompletionItem]:
    typed = places.range(found.start, offset)
    return [
        types.CompletionItem(
            each.label,
            kind=_KINDS[each.description.role],
            detail=each.description.detail,
            documentation=each.description.about,
            sort_text=f"{position:05}",
            text_edit=types.TextEdit(typed, each.text),
        )
        for position, each in enumerate(found.items)
    ]


def hover(found: Hover, places: Places) -> types.Hover:
    """A description may come from anyone's ontology, and must not become a link or a picture."""
    about = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", found.about)
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", found.code))])
    text = f"{fence}hashql\n{found.code}\n{fence}\n\n{about}".rstrip()
    content = types.MarkupContent(types.MarkupKind.Markdown, text)
    return types.Hover(content, places.range(found.start, found.end))


def signature_help(found: SignatureHelp) -> types.SignatureHelp:
    signatures = [
        types.SignatureInformation(
            label,
            found.about,
            [types.ParameterInformation(label[start:end]) for start, end in parameters],
            active,
        )
        for label, parameters, active in found.signatures
    ]
    return types.SignatureHelp(signatures, found.active, found.signatures[found.active].active)


def colours(places: Places, syntax: Syntax) -> types.SemanticTokens:
    """Each token is placed relative to the one before."""
    data: list[int] = []
    last_line, last_column, is_in_comment = 0, 0, False
    for number, line in enumerate(places.lines):
        runs, is_in_comment = colour_line(line, syntax, is_in_comment)
        for start, end, role in runs:
            column, length = places.units(line[:start]), places.units(line[start:end])
            shift = column - last_column * (number == last_line)
            data += [number - last_line, shift, length, ROLES.index(role), 0]
            last_line, last_column = number, column
    return types.SemanticTokens(data)
