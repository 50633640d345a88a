"""The words and keys that a syntax allows at a place, as far as the tokens before it tell."""

from compiler.assist.tokens import WORDS, outermost, unclosed
from compiler.syntax.hql.lexer import CLAUSE_WORDS, DOTS, SOFT_KEYWORDS, WRITE_WORDS, Kind, Token
from compiler.syntax.jexpr.parser import CLAUSE_KEYS, MAIN_KEYS
from compiler.syntax.jexpr.writes import WRITE_KEYS

STARTING = (
    *(
        "match",
        "let",
        "if",
        "case",
        "fn",
        "true",
        "false",
        "null",
        "input",
        "type",
        "newtype",
        "use",
    ),
    *WRITE_WORDS,
)
_LEADING = {*CLAUSE_WORDS, *SOFT_KEYWORDS, *WRITE_WORDS} - {"asc", "desc"}
_FOLLOWING = {
    "match": ("where", "return", "optional match", *WRITE_WORDS),
    "where": ("return", "optional match", *WRITE_WORDS),
    **dict.fromkeys(WRITE_WORDS, WRITE_WORDS),
    "return": ("order by", "limit"),
    "by": ("desc", "asc", "limit"),
    "if": ("then",),
    "then": ("else",),
    ";": (),
}


def after_value(before: list[Token]) -> tuple[str, ...] | None:
    """The keywords that can go on from a value. None if the tokens do not end in one."""
    if not before:
        return None
    last, is_member = before[-1], len(before) > 1 and before[-2].text in DOTS
    if last.text in ("order", "optional") and not is_member:
        return ("by",) if last.text == "order" else ("match",)
    is_name = last.kind in WORDS and (is_member or last.text not in _LEADING)
    is_constant = last.kind in (Kind.STRING, Kind.NUMBER) or last.text in ("true", "false", "null")
    if not (is_name or is_constant or last.text in (")", "]", "}")):
        return None
    inside = before[(unclosed(before) or [-1])[-1] + 1 :]
    clauses = [token.text for token in outermost(inside) if token.text in _FOLLOWING]
    return _FOLLOWING[clauses[-1]] if clauses else ()


def object_keys(before: list[Token]) -> tuple[str, ...] | None:
    """In J-Expr, the keys that the object can still take. None if no key comes next."""
    opened = unclosed(before)
    if not opened or before[opened[-1]].text != "{" or before[-1].text not in "{,":
        return None
    if [token.text for token in before[opened[-1] - 1 : opened[-1]]] == [":"] and (
        before[opened[-1] - 2].text.startswith(('"#struct', '"#dict'))
    ):
        return ()
    given = {token.text.strip('"') for token in outermost(before[opened[-1] + 1 :])}
    if given.isdisjoint((*MAIN_KEYS, *WRITE_KEYS)):
        return (*MAIN_KEYS, *WRITE_KEYS)
    may_write = "#return" not in given and given.isdisjoint(set(MAIN_KEYS) - {"#match"})
    further = ("#type", *CLAUSE_KEYS * ("#match" in given), *WRITE_KEYS * may_write)
    return tuple(key for key in further if key not in given)
