"""The type of a function as it is written."""

from compiler.check.context import Context
from compiler.check.hints import expected, vaguely
from compiler.check.paths import is_checked_by_paths, paths_in, relational
from compiler.resolve import hir
from compiler.resolve.copying import copy_of
from compiler.types.inference.constraints import Origin
from compiler.types.kinds import ERROR, UNKNOWN, ClosureType, Need, Type, union
from compiler.types.substitution import Scheme
from compiler.types.subtyping import is_subtype


class Closures:
    def __init__(self, context: Context) -> None:
        self._context, self._inference = context, context.inference
        self._variables = context.typing.variables

    def scheme(self, node: hir.Closure, hint: Type | None) -> Scheme:
        if hint and is_checked_by_paths(hint) and not node.generics:
            function = relational(hint)
            paths = function.paths(node) if function else paths_in(hint)
            if paths and len(paths[0].parameters) == len(node.parameters):
                self._check_paths(node, paths, hint)
                return Scheme((), hint)
        return self._scheme(node, hint, None)

    def _check_paths(self, node: hir.Closure, paths: list[ClosureType], whole: Type) -> None:
        """The function that runs takes what any path does. A copy is checked for each."""
        origin = Origin(node.span, "this function")
        columns = zip(*(path.parameters for path in paths), strict=True)
        widest = ClosureType([union(*column) for column in columns], UNKNOWN)
        for closure, path in ((node, widest), *((copy_of(node), path) for path in paths)):
            self._inference.require(self._scheme(closure, path, whole).type, path, origin)

    def _scheme(self, node: hir.Closure, hint: Type | None, itself: Type | None) -> Scheme:
        inference, wanted = self._inference, expected(hint, ClosureType)
        if node.generics or (wanted and len(wanted.parameters) != len(node.parameters)):
            wanted, hint = None, hint and (UNKNOWN if node.generics else ERROR)
        region = inference.begin() if node.generics or node.itself else None
        inference.level += bool(node.generics)
        parameters = []
        for number, (variable, annotation) in enumerate(node.parameters):
            if annotation:
                parameters.append(inference.adopt(annotation.type))
            elif wanted or hint is ERROR:
                parameters.append(wanted.parameters[number] if wanted else ERROR)
            else:
                subject = f"`{variable.name}`"
                parameters.append(inference.hole(variable.span, Need.BOUND, subject=subject))
            self._variables[variable] = Scheme((), parameters[-1])
        labels = [str(variable.name) for variable, _ in node.parameters]
        promised = None
        if node.itself and itself:
            self._variables[node.itself] = Scheme((), itself)
        elif node.itself:
            promised = self._promise(node, wanted)
            own = ClosureType(parameters, promised, labels)
            self._variables[node.itself] = Scheme(() if own.has_holes else node.generics, own)
        if node.result:
            result = self._context.ascribe(node.body, node.result, "the result")
        else:
            result = self._body(node.body, wanted.result if wanted else vaguely(hint))
        if promised and not node.result and result is not ERROR:
            origin = Origin(hir.result_of(node.body).span, "what this function gives")
            inference.require(result, promised, origin)
            result = promised
        inference.level -= bool(node.generics)
        type_: Type = ClosureType(parameters, result, labels)
        if region:
            type_ = (inference.end_generic if node.generics else inference.end)(region, type_)
        return Scheme(node.generics, type_)

    def _promise(self, node: hir.Closure, wanted: ClosureType | None) -> Type:
        """What a recursive function takes its own calls to give."""
        if node.result:
            return self._inference.adopt(node.result.type)
        if wanted and wanted.result is not UNKNOWN and not wanted.result.has_holes:
            return wanted.result
        return self._inference.result_hole(node.span)

    def _body(self, body: hir.Node, wanted: Type | None) -> Type:
        """A wrong result is shown where it is, rather than as a wrong function."""
        found = self._context.infer(body, wanted)
        if not wanted or wanted.has_holes or found.has_holes or is_subtype(found, wanted):
            return found
        origin = Origin(hir.result_of(body).span, "what this function gives")
        self._inference.require(found, wanted, origin)
        return ERROR
