"""Calls: matching arguments to parameters, choosing an overload, and finding type arguments."""

from collections.abc import Sequence

from compiler.check import call_errors
from compiler.check.arguments import is_simple, positions_in, role_of, spelling_of, turn_of
from compiler.check.context import Context
from compiler.check.facts import except_about, facts_of
from compiler.check.paths import is_checked_by_paths, paths_in, related_result, select_path
from compiler.check.typing import Template
from compiler.check.unrolling import unrolled
from compiler.diagnostics.diagnostic import Diagnostic
from compiler.diagnostics.source import Span
from compiler.resolve import hir
from compiler.resolve.traversal import walk
from compiler.stdlib.core.comparison import ORDERINGS
from compiler.stdlib.core.logic import AND, OR
from compiler.stdlib.function import Overload
from compiler.stdlib.graph.heads import EVERY_ENTITY
from compiler.stdlib.graph.moments import MOMENTS
from compiler.types.cases import cases
from compiler.types.graph import entity_of
from compiler.types.inference.classes import Selection
from compiler.types.inference.constraints import Origin, collect
from compiler.types.inference.regions import Region
from compiler.types.kinds import (
    ERROR,
    UNKNOWN,
    ClosureType,
    EntityType,
    Generic,
    GraphType,
    Hole,
    Intersection,
    Need,
    Type,
)
from compiler.types.lattice import join
from compiler.types.relations import RelationalFunction
from compiler.types.substitution import Scheme, holes_in, solved, substitute
from compiler.types.subtyping import widened


class Calls:
    def __init__(self, context: Context) -> None:
        self._context, self._inference = context, context.inference
        self._known: dict[tuple[object, ...], tuple[Overload, Type]] = {}
        """Results by function and argument types. Most calls in a program repeat an earlier one."""
        self._first_calls: dict[tuple[object, ...], tuple[hir.Reference, Type]] = {}

    def instantiate(
        self, scheme: Scheme, arguments: Sequence[hir.Annotation], span: Span, name: str
    ) -> Type:
        if not arguments:
            return self._inference.instantiate(scheme, Origin(span, f"a type argument of {name}"))
        if len(arguments) != len(scheme.generics):
            count = len(scheme.generics)
            return self._context.fail(
                call_errors.type_argument_count(span, name, count, len(arguments))
            )
        given = [self._inference.adopt(argument.type) for argument in arguments]
        replacements = dict(zip(scheme.generics, given, strict=True))
        for generic, argument in zip(scheme.generics, arguments, strict=True):
            origin = Origin(argument.span, f"the argument `{generic}` of {name}")
            bound = substitute(generic.bound, replacements)
            self._inference.require(replacements[generic], bound, origin)
        return substitute(scheme.type, replacements)

    # Closures

    def call(self, node: hir.Call) -> Type:
        if isinstance(callee := node.callee, hir.Reference):
            if own_way := self._context.known_calls.get(callee.variable):
                return own_way(node)
            if template := self._context.typing.templates.get(callee.variable):
                return self._call_template(node, callee, template)
        return self._call(node, self._inference.begin(), None)

    def _call_template(self, node: hir.Call, callee: hir.Reference, template: Template) -> Type:
        """Calls with arguments of the same types share an instance."""
        context, typing, region = self._context, self._context.typing, self._inference.begin()
        types = self._plain_arguments(node)
        known = [solved(each) for each in types if each]
        is_plain = len(known) == len(types) and not any(each.label for each in node.arguments)
        if callee.type_arguments or not is_plain:
            return self._call(node, region, types)
        key = (template, *known, *map(spelling_of, known))
        if earlier := self._first_calls.get(key):
            first, result = earlier
            typing.instance_at[callee] = typing.instance_at[first]
            typing.types[callee] = typing.types[first]
            for hole in holes_in(result := solved(result)):
                self._inference.touch(hole)
            return self._inference.end(region, result)
        problems, result = context.problems, self._call(node, region, types)
        result = self._inference.gathered(result, node.span)
        if problems == context.problems:
            result = unrolled(template, known, context) or result
            if self._inference.only_gives(result):
                self._first_calls[key] = callee, result
        return result

    def _call(self, node: hir.Call, region: Region, types: list[Type | None] | None) -> Type:
        name = (
            f"`{node.callee.variable.name}`"
            if isinstance(node.callee, hir.Reference)
            else "the function"
        )
        if isinstance(node.callee, hir.Closure) and not any(each.label for each in node.arguments):
            # Called where it is written, so its parameters can take their types from the arguments.
            types = self._plain_arguments(node)
            hint = ClosureType([UNKNOWN if each is None else each for each in types], UNKNOWN)
            callee = self._context.infer(node.callee, hint if None not in types else None)
        else:
            callee = self._context.infer(node.callee, self._for_writing(node, types))
            types = self._plain_arguments(node) if types is None else types
        match _callable_cases(callee):
            case [ClosureType() as signature]:
                result = self._pass(node, signature, types, name, region)
            case [RelationalFunction() as function]:
                given = self._all_arguments(node, types)
                result = self._pass(node, function.wider(), given, name, region)
                if result is not ERROR:
                    place = self._context.typing.positions.get(node, range(len(given)))
                    argument = given[place[function.position]]
                    result = related_result(node, function, argument, self._context)
            case found:
                given = self._all_arguments(node, types, ERROR if ERROR in found else UNKNOWN)
                result = self._call_each(node, found, given, name, callee)
        return self._inference.end(region, result)

    def _for_writing(self, node: hir.Call, types: Sequence[Type | None] | None) -> Type | None:
        """A write has to know the types of its entities at once, so it is told those it gets."""
        if not (types and isinstance(node.callee, hir.Reference)):
            return None
        closure = self._context.typing.templates[node.callee.variable].closure
        is_plain = not (closure.itself or any(each.label for each in node.arguments))
        if not (is_plain and len(types) == len(closure.parameters)):
            return None
        if not any(isinstance(each, hir.Write) for each in walk(closure)):
            return None
        parameters = [
            type_ if isinstance(type_, EntityType) else self._inference.hole(name.span, Need.BOUND)
            for type_, (name, _) in zip(types, closure.parameters, strict=True)
        ]
        return ClosureType(parameters, UNKNOWN)

    def _call_each(
        self, node: hir.Call, callees: Sequence[Type], types: Sequence[Type], name: str, whole: Type
    ) -> Type:
        """The callee is one of several functions, or is not known yet."""
        if ERROR in callees:
            return ERROR
        if not all(isinstance(each, ClosureType | Hole) or paths_in(each) for each in callees):
            return self._context.fail(call_errors.not_callable(node.callee.span, whole))
        labelled = [each.label for each in node.arguments if each.label]
        signatures = {each.labels if isinstance(each, ClosureType) else () for each in callees}
        if labelled and (len(signatures) > 1 or () in signatures):
            return self._context.fail(call_errors.unknown_label(labelled[0], name, ()))
        results = []
        for callee in callees:
            if isinstance(callee, ClosureType):
                results.append(self._pass(node, callee, types, name, None))
            elif paths := paths_in(callee):
                if len(paths[0].parameters) != len(types):
                    return self._pass(node, paths[0], types, name, None)
                results.append(select_path(node, paths, types, self._context))
            else:
                results.append(self._inference.hole(node.span, Need.BOUND))
                wanted = ClosureType(types, results[-1])
                self._inference.require(callee, wanted, Origin(node.span, "this call"))
        return join(*results)

    # Library functions

    def apply(self, node: hir.Apply) -> Type:
        context = self._context
        if not (context.facts and node.function in MOMENTS):
            return self._apply(node)

        def is_read_again(variable: hir.Variable) -> bool:
            type_ = solved(context.typing.variables.get(variable, Scheme((), UNKNOWN)).type)
            return any(isinstance(each, EntityType | Hole | Intersection) for each in cases(type_))

        with context.knowing(except_about(context.facts, is_read_again)):
            return self._apply(node)

    def _apply(self, node: hir.Apply) -> Type:
        region = self._inference.begin()
        types = self._plain_arguments(node)
        is_plain = not (node.type_arguments or any(each.label for each in node.arguments))
        key = (node.function, *types) if is_plain and all(map(is_simple, types)) else ()
        if key in self._known:
            self._context.typing.overloads[node], result = self._known[key]
            return self._inference.end(region, result)
        problems = len(self._inference.conflicts) + self._context.report.errors
        result = self._inference.end(region, self._choose(node, types, region))
        is_clean = problems == len(self._inference.conflicts) + self._context.report.errors
        if key and is_clean and not result.has_holes and node in self._context.typing.overloads:
            self._known[key] = self._context.typing.overloads[node], result
        return result

    def _choose(self, node: hir.Apply, types: list[Type | None], region: Region) -> Type:
        function = node.function
        fitting = [
            each for each in function.overloads if len(each.signature.parameters) == len(types)
        ]
        if not fitting:
            self._all_arguments(node, types, ERROR)
            signatures = [each.signature for each in function.overloads]
            return self._context.fail(
                call_errors.argument_count(node.span, f"`{function}`", signatures, len(types))
            )
        if len(fitting) > 1 and ERROR in types:
            self._all_arguments(node, types, ERROR)
            return _common_result(fitting)
        viable = self._viable(node, fitting, types) if len(fitting) > 1 else fitting
        if not viable:
            return self._refuse(node, fitting, self._all_arguments(node, types, ERROR))
        if len(viable) == 1 or not any(type_ and type_.has_holes for type_ in types):
            return self._use(node, viable[0], types, region)
        return self._choose_later(node, viable, self._all_arguments(node, types))

    def _viable(
        self, node: hir.Apply, overloads: Sequence[Overload], types: Sequence[Type | None]
    ) -> list[Overload]:
        origin = Origin(node.span, "")
        known = [type_ and self._inference.so_far(type_) for type_ in types]

        def fits(overload: Overload) -> bool:
            positions = positions_in(node, overload.signature, "")
            if isinstance(positions, Diagnostic):
                return False
            blanks = {each: Hole(node.span, Need.NOTHING, 0) for each in overload.generics}
            pairs = zip(positions, overload.signature.parameters, strict=True)
            return all(
                (given := known[position]) is None
                or collect(given, substitute(parameter, blanks), origin, origin) is not None
                for position, parameter in pairs
            )

        is_mislabelled = all(
            isinstance(positions_in(node, each.signature, ""), Diagnostic) for each in overloads
        )
        return list(overloads[:1] if is_mislabelled else filter(fits, overloads))

    def _choose_later(self, node: hir.Apply, overloads: list[Overload], types: list[Type]) -> Type:
        """It waits until what flows into the arguments leaves one overload, or nothing more can."""
        inference, origin = self._inference, Origin(node.span, "this")
        result = _common_result(overloads)
        result = inference.hole(node.span, Need.NOTHING) if result is ERROR else result
        is_chosen = False

        def decide(must: bool) -> None:
            nonlocal is_chosen
            if is_chosen or (len(viable := self._viable(node, overloads, types)) > 1 and not must):
                return
            is_chosen = True
            if viable:
                found = self._use(node, viable[inference.choose(len(viable))], types, None)
            else:
                found = self._refuse(node, overloads, [inference.so_far(each) for each in types])
            inference.require(found, result, origin)

        for hole in (
            hole
            for type_ in types
            if not isinstance(type_, ClosureType)
            for hole in holes_in(type_)
        ):
            inference.watch(hole, Selection(node.span, lambda _: decide(False)))
        inference.as_last_resort(lambda: decide(True))
        return result

    def _refuse(self, node: hir.Apply, overloads: Sequence[Overload], types: list[Type]) -> Type:
        if node.function in ORDERINGS:
            self._context.fail(call_errors.unordered(node, types))
        else:
            self._context.fail(
                call_errors.no_overload(node, types, [each.signature for each in overloads])
            )
        return _common_result(overloads)

    def _use(
        self,
        node: hir.Apply,
        overload: Overload,
        types: Sequence[Type | None],
        region: Region | None,
    ) -> Type:
        self._context.typing.overloads[node] = overload
        name = f"`{node.function}`"
        scheme = Scheme(overload.generics, self._inference.adopt(overload.signature))
        signature = self.instantiate(scheme, node.type_arguments, node.span, name)
        if not isinstance(signature, ClosureType):
            self._all_arguments(node, types, ERROR)
            return ERROR
        result = self._pass(node, signature, types, name, region)
        if (ontology := self._context.ontology) and overload.signature.result is EVERY_ENTITY:
            return GraphType(entity_of(ontology.all_types, ontology))
        return result

    # Arguments

    def _plain_arguments(self, node: hir.Apply | hir.Call) -> list[Type | None]:
        """None for those that are easier to check once the parameter's type is known."""
        context = self._context
        if isinstance(node, hir.Apply) and node.function in (AND, OR):
            match node.arguments:
                case [hir.Argument(left, None), hir.Argument(right, None)]:
                    facts = facts_of(left, node.function is AND)
                    return [
                        context.infer(left, UNKNOWN),
                        context.infer_given(facts, right, UNKNOWN),
                    ]
        return [
            None if turn_of(each.value) else context.infer(each.value, UNKNOWN)
            for each in node.arguments
        ]

    def _all_arguments(
        self, node: hir.Apply | hir.Call, types: Sequence[Type | None], hint: Type = UNKNOWN
    ) -> list[Type]:
        pairs = zip(node.arguments, types, strict=True)
        return [type_ or self._context.infer(each.value, hint) for each, type_ in pairs]

    def _pass(
        self,
        node: hir.Apply | hir.Call,
        signature: ClosureType,
        types: Sequence[Type | None],
        name: str,
        region: Region | None,
    ) -> Type:
        positions = positions_in(node, signature, name)
        if isinstance(positions, Diagnostic):
            self._all_arguments(node, types, ERROR)
            return self._context.fail(positions)
        if positions != sorted(positions):
            self._context.typing.positions[node] = positions
        is_operator = isinstance(node, hir.Apply) and node.function.is_operator
        role, operation = role_of(is_operator, signature, name), node.span if is_operator else None
        slots = sorted(
            enumerate(positions), key=lambda slot: turn_of(node.arguments[slot[1]].value)
        )
        for done, (number, position) in enumerate(slots):
            value, parameter = node.arguments[position].value, signature.parameters[number]
            if (type_ := types[position]) is None:
                waiting = [signature.parameters[each] for each, _ in slots[done:]]
                type_ = self._context.infer(value, self._hint(parameter, waiting, region))
            elif isinstance(value, hir.Reference) and is_checked_by_paths(parameter):
                type_ = self._context.infer(value, parameter)
            origin = Origin(value.span, role(number), operation=operation)
            self._inference.require(type_, parameter, origin)
        return signature.result

    def _hint(self, parameter: Type, waiting: Sequence[Type], region: Region | None) -> Type:
        """A closure's parameters get plain types, unless a later argument may widen them."""
        if not isinstance(parameter, ClosureType) or region is None:
            return parameter
        open_holes = {
            hole
            for each in waiting
            for hole in holes_in(each.result if isinstance(each, ClosureType) else each)
        }
        parameters = [
            self._inference.certain(each, region) if open_holes.isdisjoint(holes_in(each)) else each
            for each in parameter.parameters
        ]
        return ClosureType(parameters, parameter.result)


def _callable_cases(callee: Type) -> list[Type]:
    found: list[Type] = []
    for case in cases(callee):
        members = case.parts if isinstance(case, Intersection) else (case,)
        if isinstance(case, RelationalFunction) and len(cases(callee)) > 1:
            found.append(case.wider())
        elif paths_in(case):
            found.append(case)
        elif closure := next((each for each in members if isinstance(each, ClosureType)), None):
            found.append(closure)
        elif any(isinstance(each, Generic) for each in members):
            found += _callable_cases(widened(case))
        else:
            found.append(case)
    return found


def _common_result(overloads: Sequence[Overload]) -> Type:
    results = {each.signature.result for each in overloads}
    result = results.pop()
    return ERROR if results or result.has_generics else result
