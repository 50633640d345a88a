"""What can be wrong with a name, or with the shape of a special form."""

from collections.abc import Collection, Sequence

from compiler.diagnostics.diagnostic import Diagnostic, DiagnosticError, Fix, Label, Severity
from compiler.diagnostics.source import Span, Syntax
from compiler.diagnostics.wording import counted, listing, misspelt
from compiler.resolve.scope import Declared
from compiler.stdlib.module import Module, SpecialForm, Universe
from compiler.syntax import ast

_NOT_FOUND = {
    Universe.VALUE: ("resolve::variable-not-found", "variable or function"),
    Universe.TYPE: ("resolve::type-not-found", "type"),
    Universe.MODULE: ("resolve::module-not-found", "module"),
}


def name_not_found(
    name: ast.Name,
    universe: Universe,
    known: Sequence[str],
    other: Universe | None,
    homes: Sequence[str],
) -> Diagnostic:
    """`other` is a universe that has the name, and `homes` are its paths in the library."""
    code, noun = _NOT_FOUND[universe]
    message = f"there is no {noun} `{name.text}`"
    if homes:
        paths = [home.removeprefix("std::") if home.count("::") > 1 else home for home in homes]
        fix = Fix(name.span, paths[0]) if len(paths) == 1 else None
        return Diagnostic(
            code, name.span, message, f"did you mean {listing(paths, 'or')}?", fix=fix
        )
    if other:
        note = f"`{name.text}` is a {other.value}, and a {universe.value} is needed here"
        return Diagnostic(code, name.span, message, note=note)
    advice = None
    if universe is Universe.MODULE:
        advice = f"a module of your own is a file `{name.text}.hql` beside the query"
    elif universe is Universe.TYPE and "Link" not in known:
        advice = "an entity type can be named only in a module, or in a query that reads the graph"
    elif universe is Universe.VALUE and name.span.source.syntax is Syntax.JEXPR:
        advice = f'a bare string is a name; text is `{{"#literal": "{name.text}"}}`'
    return misspelt(code, name.span, message, name.text, known, advice)


def used_in_own_value(name: ast.Name) -> Diagnostic:
    return Diagnostic(
        "resolve::variable-not-found",
        name.span,
        f"`{name.text}` is used in its own definition",
        note="`let` binds a name only for what follows, and not for its own value",
        help="a function that calls itself is declared with `let rec`",
    )


def recursive_value(span: Span) -> Diagnostic:
    message = "only a function can be recursive"
    return Diagnostic("resolve::recursive-value", span, message, "write it out, as in `n -> …`")


def not_a_pattern(span: Span) -> Diagnostic:
    return Diagnostic(
        "resolve::not-a-pattern",
        span,
        "this is not a pattern",
        "a pattern is `_`, a name, a literal, a type, or a tag, tuple or struct of patterns",
    )


def untestable(span: Span, part: object) -> Diagnostic:
    return Diagnostic(
        "resolve::untestable-type",
        span,
        f"a value does not tell whether it is `{part}`",
        note="a test cannot look into a function, a stream, a dict, a `_` or a type parameter",
    )


def type_as_value(span: Span, is_optional_field: bool) -> Diagnostic:
    advice = "to add a field sometimes, spread a choice: `(..r, ..if c then (a: 1) else (:))`"
    message = "this can stand only in a type"
    return Diagnostic(
        "resolve::type-as-value", span, message, advice if is_optional_field else None
    )


def invalid_relation(span: Span) -> Diagnostic:
    return Diagnostic(
        "resolve::invalid-relation",
        span,
        "this does not use the names after `for` as a relation must",
        help="write `{(#Succ(N), #Cons(T, L)) for (N, L): R}` or `{fn(T, N) -> L for (N, L): R}`",
        note="each member of the tuple holds its own name once, and some member wraps it",
    )


def item_not_found(name: ast.Name, module: Module, universes: Sequence[Universe]) -> Diagnostic:
    noun = universes[0].value if len(universes) == 1 else "item"
    known = sorted({each for universe in universes for each in module.names(universe)})
    advice = f"it has {listing(known)}" if known else None
    if module.name == "main":
        advice = f"a module of your own is a file `{name.text}.hql` beside the query"
        return misspelt(
            "resolve::module-not-found",
            name.span,
            f"there is no module `{name.text}`",
            name.text,
            known,
            advice,
        )
    message = f"`{module.name}` has no {noun} `{name.text}`"
    return misspelt("resolve::item-not-found", name.span, message, name.text, known, advice)


def entity_type_not_found(name: ast.Name, known: Collection[str]) -> Diagnostic:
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


def duplicate_name(name: ast.Name, first: ast.Name, noun: str) -> Diagnostic:
    return Diagnostic(
        "resolve::duplicate-field" if noun == "field" else "resolve::duplicate-name",
        name.span,
        f"there is already {'an' if noun == 'import' else 'a'} {noun} `{name.text}`",
        labels=(Label(first.span, "first given here"),),
    )


def unused(declared: Declared) -> Diagnostic:
    name = declared.name
    if declared.is_import:
        subject = (
            "nothing that this imports is"
            if name.text == "*"
            else f"`{name.text}` is imported but never"
        )
        return Diagnostic(
            "lint::unused-import",
            name.span,
            f"{subject} used",
            "remove it",
            severity=Severity.WARNING,
        )
    can_rename = name.span.text == name.text and name.text.isidentifier()
    return Diagnostic(
        "lint::unused-binding",
        name.span,
        f"`{name.text}` is never used",
        help=f"remove it, or call it `_{name.text}` to keep it" if can_rename else "remove it",
        fix=Fix(name.span, f"_{name.text}") if can_rename and name.text.islower() else None,
        severity=Severity.WARNING,
    )


# Modules


def import_cycle(span: Span, cycle: Sequence[str]) -> Diagnostic:
    return Diagnostic(
        "resolve::import-cycle",
        span,
        f"`{cycle[0]}` imports itself",
        note=" imports ".join(f"`{name}`" for name in (*cycle, cycle[0])),
        help="move what they share into a module of its own" if len(cycle) > 1 else None,
    )


def imports_too_deep(span: Span, most: int) -> Diagnostic:
    message = f"this ends a chain of more than {most} modules that each import the next"
    return Diagnostic("limit::imports-too-deep", span, message)


def unreadable_module(span: Span, cause: str) -> Diagnostic:
    return Diagnostic("resolve::unreadable-module", span, cause)


def not_a_module_path(span: Span) -> Diagnostic:
    message = "`use` starts with the path of a module, with no type arguments"
    return Diagnostic("resolve::invalid-use-path", span, message)


# Special forms


def form_as_value(path: ast.Path) -> Diagnostic:
    return Diagnostic(
        "resolve::special-form-as-value",
        path.span,
        f"the special form `{path.segments[-1]}` cannot be used as a value",
        note="it is expanded before anything runs, so it can only be called, or renamed by `let`",
    )


def form_argument_count(call: ast.Call, form: SpecialForm, lists: Sequence[str]) -> Diagnostic:
    return Diagnostic(
        "resolve::special-form-argument-count",
        call.span,
        f"`{form.value}` cannot take {counted(len(call.arguments), 'argument')}",
        help=f"it takes {' or '.join(f'({each})' for each in lists)}",
    )


def labelled_form(argument: ast.Labelled, form: SpecialForm) -> Diagnostic:
    message = f"the special form `{form.value}` takes no labelled argument"
    return Diagnostic("resolve::labelled-special-form", argument.span, message)


def not_a_name(node: ast.Part, role: str) -> Diagnostic:
    note = "a name has no `::` and no type arguments" if isinstance(node, ast.Path) else None
    return Diagnostic(
        "resolve::invalid-binding-name", node.span, f"{role} must be a plain name", note=note
    )


def not_a_name_list(span: Span, role: str, expected: str) -> Diagnostic:
    return Diagnostic(
        "resolve::invalid-name-list", span, f"{role} must be {expected}, with no `#type`"
    )


def not_a_field(span: Span) -> Diagnostic:
    return Diagnostic(
        "resolve::invalid-access-field",
        span,
        "a field is a name, or the position in a tuple as a plain integer from 0",
        help="to look up a computed key in a list or a dict, index it: `value[key]`",
    )


def underscore_as_value(span: Span) -> Diagnostic:
    note = "it stands for a type that is to be inferred"
    return Diagnostic("resolve::underscore-as-value", span, "`_` is not a value", note=note)


# Types


def not_a_type(span: Span, is_annotated: bool = False) -> Diagnostic:
    advice = "a type is a name, a struct or tuple of types, or a union or intersection of them"
    return Diagnostic(
        "resolve::invalid-type",
        span,
        "a type is needed here",
        help="a type has no `#type` of its own: remove it" if is_annotated else advice,
    )


def type_called(call: ast.Call) -> Diagnostic:
    advice = "type arguments go in angle brackets: `List<String>`"
    return Diagnostic("resolve::invalid-type", call.span, "a type cannot be called", advice)


def type_argument_count(path: ast.Path, expected: int) -> Diagnostic:
    wanted = counted(expected, "type argument") if expected else "no type arguments"
    return Diagnostic(
        "resolve::generic-argument-count",
        path.span,
        f"`{path.segments[-1]}` takes {wanted}, but has {len(path.arguments) or 'none'}",
        help=f"write `{path}<{', '.join('_' * expected)}>` to have them inferred"
        if 0 < expected < 9
        else None,
    )


def misplaced_constraint(node: ast.Constraint) -> Diagnostic:
    return Diagnostic(
        "resolve::invalid-generic-constraint",
        node.span,
        "a bound can be given only where a type parameter is declared",
        help=f"write just `{node.name.text}`",
        fix=Fix(node.span, node.name.span.text),
    )


def blank_in_bound(span: Span) -> Diagnostic:
    message = "a part of a bound cannot be inferred"
    return Diagnostic(
        "resolve::blank-in-bound",
        span,
        message,
        "write `Unknown` to admit any type",
        fix=Fix(span, "Unknown"),
    )


def unused_generic(name: ast.Name) -> Diagnostic:
    message = f"the type parameter `{name.text}` is never used"
    return Diagnostic("resolve::unused-generic-parameter", name.span, message, "remove it")


def non_contractive(name: ast.Name, is_bound: bool) -> Diagnostic:
    return Diagnostic(
        "resolve::non-contractive-type",
        name.span,
        f"`{name.text}` is {'bounded by' if is_bound else 'defined as'} itself",
        note="it may mention itself only inside a struct, tuple, list, dict, function or newtype",
    )


def too_complex(span: Span) -> DiagnosticError:
    return DiagnosticError(
        Diagnostic(
            "limit::type-too-complex",
            span,
            "the type of this is too large to work with",
            note="a type may double at each step, or mention itself with ever larger arguments",
            help="name a simpler type for it, as in `… as Unknown`",
        )
    )
