"""Colours the text with the compiler's own lexers."""

from collections.abc import Iterator, Sequence

from PySide6.QtGui import QColor, QSyntaxHighlighter, QTextCharFormat, QTextDocument

from compiler.diagnostics.source import Source, Syntax
from compiler.stdlib.kernel import SPECIAL_FORMS
from compiler.stdlib.module import Universe
from compiler.syntax.hql import lexer
from compiler.syntax.hql.lexer import Kind, Token
from compiler.syntax.jexpr import jsonc
from studio.model.document import Document
from studio.model.theme import SyntaxColours
from studio.ui.text import utf16_length

_IN_COMMENT = 1
_LONGEST_LINE = 5_000
_ROLES = {
    Kind.COMMENT: "comment",
    Kind.OPEN_COMMENT: "comment",
    Kind.STRING: "string",
    Kind.OPEN_STRING: "string",
    Kind.NUMBER: "number",
    Kind.KEYWORD: "keyword",
}
_FORMS = frozenset(filter(str.isalpha, SPECIAL_FORMS.names(Universe.VALUE)))


class Highlighter(QSyntaxHighlighter):
    def __init__(self, document: QTextDocument, query: Document) -> None:
        super().__init__(document)
        self._query = query
        self._formats: dict[str, QTextCharFormat] = {}
        query.syntax_changed.connect(self._read_again)

    def _read_again(self) -> None:
        self.rehighlight()

    def set_colours(self, colours: SyntaxColours) -> None:
        for role in colours.__struct_fields__:
            self._formats[role] = QTextCharFormat()
            self._formats[role].setForeground(QColor(getattr(colours, role)))
        self.rehighlight()

    def highlightBlock(self, text: str) -> None:
        opening = "/*" if self.previousBlockState() == _IN_COMMENT else ""
        line = opening + text[:_LONGEST_LINE]
        is_jexpr = self._query.syntax is Syntax.JEXPR
        tokens = list((jsonc if is_jexpr else lexer).tokenize(Source("", line)))
        for before, token, after in _with_neighbours(tokens):
            role = (_jexpr_role if is_jexpr else _role)(before, token, after)
            if style := self._formats.get(role):
                start, end = (
                    utf16_length(line[len(opening) : offset])
                    for offset in (token.span.start, token.span.end)
                )
                self.setFormat(start, end - start, style)
        is_open = bool(tokens) and tokens[-1].kind is Kind.OPEN_COMMENT
        self.setCurrentBlockState(_IN_COMMENT if is_open else 0)


def _with_neighbours(tokens: Sequence[Token]) -> Iterator[tuple[str, Token, str]]:
    """Each token between the texts around it. A key and its colon count as one."""
    texts = ["", "", *(token.text for token in tokens), ""]
    for position, token in enumerate(tokens):
        earlier, before, _, after = texts[position : position + 4]
        yield earlier + before if before == ":" else before, token, after


def _role(before: str, token: Token, after: str) -> str:
    if token.kind not in (Kind.NAME, Kind.QUOTED_NAME):
        return _ROLES.get(token.kind, "")
    if before == ".":
        return "property"
    if token.text in lexer.SOFT_KEYWORDS and (
        after == "(" if token.text == "input" else after[:1].isalpha() or after == "::"
    ):
        return "keyword"
    if token.text in lexer.CLAUSE_WORDS and _is_clause(before, token.text, after):
        return "keyword"
    return "type" if token.text[0].isupper() or "://" in token.text else ""


def _is_clause(before: str, word: str, after: str) -> bool:
    if word in ("optional", "order", "by"):
        return f"{word} {after}" in ("optional match", "order by") or before == "order"
    if word == "distinct":
        return before == "return" or (before == "(" and after[:1].isalnum())
    follows_value = before[-1:].isalnum() or before[-1:] in ")]"
    return follows_value and before not in lexer.KEYWORDS and after not in (":", "=")


def _jexpr_role(before: str, token: Token, after: str) -> str:
    """Nearly everything is a JSON string, so the colour says what the string is."""
    if token.kind is not Kind.STRING or before == '"#literal":':
        return _ROLES.get(token.kind, "")
    name = token.text.strip('"')
    if after == ":":
        return "comment" if name.startswith("#") else "property"
    if before == "[" and name.rpartition("::")[2] in _FORMS:
        return "keyword"
    return "type" if name[:1].isupper() or before == '"#type":' else ""
