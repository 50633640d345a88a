"""What can be wrong with a name."""

from collections.abc import Collection, Iterable

from compiler.diagnostics.diagnostic import Diagnostic, Label
from compiler.diagnostics.source import Span
from compiler.diagnostics.wording import counted, listing, misspelt
from compiler.stdlib.function import Function
from compiler.syntax import ast


def unknown_variable(path: ast.Path, in_scope: Collection[str]) -> Diagnostic:
    advice = f"the pattern names {listing(in_scope)}" if in_scope else None
    message = f"there is no variable `{path}`"
    return misspelt("resolve::variable-not-found", path.span, message, str(path), in_scope, advice)


def unknown_function(path: ast.Path, known: Iterable[str]) -> Diagnostic:
    message = f"there is no function `{path}`"
    return misspelt("resolve::function-not-found", path.span, message, str(path), known, None)


def unknown_type(name: ast.Name, known: Collection[str]) -> Diagnostic:
    own = sorted(set(known) - {"Link"})
    advice = f"its types are {listing(own)}" if own else "it has no types yet: import some data"
    message = f"the ontology has no type `{name.text}`"
    return misspelt("resolve::type-not-found", name.span, message, name.text, known, advice)


def ambiguous_type(name: ast.Name, urls: Collection[str]) -> Diagnostic:
    return Diagnostic(
        "resolve::ambiguous-type",
        name.span,
        f"{len(urls)} types are called `{name.text}`",
        help=f"write the URL in backticks: {listing(sorted(urls), 'or')}",
    )


def not_callable(span: Span) -> Diagnostic:
    return Diagnostic("resolve::not-callable", span, "this is a value, so it cannot be called")


def function_not_called(path: ast.Path) -> Diagnostic:
    message = f"`{path}` is a function"
    return Diagnostic("resolve::function-not-called", path.span, message, f"call it: `{path}(…)`")


def argument_count(call: ast.Call, function: Function) -> Diagnostic:
    expected = counted(function.arity, "argument")
    message = f"`{function}` takes {expected}, not {len(call.arguments)}"
    return Diagnostic("resolve::argument-count", call.span, message)


def duplicate_field(name: ast.Name, first: ast.Name) -> Diagnostic:
    return Diagnostic(
        "resolve::duplicate-field",
        name.span,
        f"the struct already has a field `{name.text}`",
        labels=(Label(first.span, "first given here"),),
    )
