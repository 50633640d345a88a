"""The one path from text to a plan."""

from dataclasses import dataclass

from compiler.check.checker import check
from compiler.diagnostics.diagnostic import Diagnostic, has_errors
from compiler.diagnostics.source import Source
from compiler.ontology.ontology import Ontology
from compiler.plan.lowering import lower
from compiler.plan.operators import Plan
from compiler.resolve.resolver import resolve
from compiler.syntax import ast
from compiler.syntax.hql.parser import parse
from compiler.types.kinds import Type


@dataclass(frozen=True)
class Compilation:
    source: Source
    diagnostics: tuple[Diagnostic, ...]
    """In the order of the text."""
    type: Type | None = None
    plan: Plan | None = None
    """This and the type are None if there is an error."""


def needs_ontology(source: Source) -> bool:
    """False if `compile_query` gives the same for any ontology, so that no store need be opened."""
    tree, problems = parse(source.text)
    return not has_errors(problems) and any(
        isinstance(node, ast.Match) for node, _ in ast.walk(tree)
    )


def compile_query(source: Source, ontology: Ontology) -> Compilation:
    tree, diagnostics = parse(source.text)
    if has_errors(diagnostics):
        return Compilation(source, tuple(diagnostics))
    root, name_problems = resolve(tree, ontology)
    typing, type_problems = check(root, ontology)
    found = sorted([*diagnostics, *name_problems, *type_problems], key=lambda each: each.span)
    if has_errors(found):
        return Compilation(source, tuple(found))
    return Compilation(source, tuple(found), typing.types[root], lower(root, typing))
