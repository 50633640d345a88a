"""Let-polymorphism. Each use of a function with an unannotated parameter gets its own holes.

The constraints are copied by checking a copy of the function. So each use also finds its own
overloads and properties, which the plan needs.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from compiler.check.closures import Closures
from compiler.check.context import Context
from compiler.check.typing import Template
from compiler.resolve import hir
from compiler.resolve.copying import copy_of, is_bound_in
from compiler.resolve.traversal import annotations_of, variables_of, walk
from compiler.types.kinds import NEVER, UNKNOWN, ClosureType, Type
from compiler.types.substitution import Scheme

MOST_NODES = 4_000
MOST_DEPTH = 10
"""Past either, all uses of a function share one type. Copies could otherwise double at each
`let`."""


class Instances:
    def __init__(self, context: Context, closures: Closures) -> None:
        self._context, self._typing, self._closures = context, context.typing, closures
        self._own: set[Template] = set()
        """Those whose nodes as written are still unchecked. The first use gets them."""

    def declare(self, name: hir.Variable, closure: hir.Closure) -> bool:
        """False if all its uses have one type."""
        if not (self._context.refines and (template := self.template_of(closure))):
            return False
        self._typing.templates[name] = template
        self._own.add(template)
        any_function = ClosureType([NEVER] * len(closure.parameters), UNKNOWN)
        self._typing.variables[name] = Scheme((), any_function)
        return True

    def template_of(self, closure: hir.Closure) -> Template | None:
        if closure.generics or all(annotation for _, annotation in closure.parameters):
            return None
        templates = self._typing.templates
        nodes = list(walk(closure))
        named = [each for node in nodes for each in variables_of(node)]
        outer = [
            each for each in named if not (each is closure.itself or is_bound_in(closure, each))
        ]
        used = [templates[each] for each in outer if each in templates]
        size = len(nodes) + sum(each.size for each in used)
        depth = 1 + max((each.depth for each in used), default=0)
        has_blank = any(each.type.has_holes for node in nodes for each in annotations_of(node))
        if has_blank or size > MOST_NODES or depth > MOST_DEPTH:
            return None
        captured = {each: self._typing.variables[each] for each in outer}
        return Template(closure, captured, self._context.facts, size, depth)

    def use(self, node: hir.Reference, hint: Type | None) -> Type:
        binding, type_ = self._instance(self._typing.templates[node.variable], hint or UNKNOWN)
        self._typing.instances.setdefault(node.variable, []).append(binding)
        self._typing.instance_at[node] = binding.variable
        return type_

    def check_unused(self, bindings: Sequence[hir.Binding]) -> None:
        """The last first, since it may use the others."""
        for binding in reversed(bindings if self._own else ()):
            if (template := self._typing.templates.get(binding.variable)) in self._own:
                self._instance(template, None)

    def _instance(self, template: Template, hint: Type | None) -> tuple[hir.Binding, Type]:
        self._context.report.check_in()
        closure = template.closure if template in self._own else copy_of(template.closure)
        self._own.discard(template)
        with as_declared(template, self._context):
            type_ = self._typing.types[closure] = self._closures.scheme(closure, hint).type
        return hir.Binding(hir.Variable(closure.span, None), closure), type_


@contextmanager
def as_declared(template: Template, context: Context) -> Iterator[None]:
    """A pattern around the place of use may have narrowed what the function captures."""
    variables = context.typing.variables
    now = {each: variables[each] for each in template.captured if each in variables}
    variables |= template.captured
    with context.knowing(template.facts):
        yield
    variables |= now
