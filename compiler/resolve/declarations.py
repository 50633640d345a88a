"""`let`, `type`, `newtype` and `use`. Each binds names for all that follows it."""

from collections.abc import Callable

from msgspec.structs import replace

from compiler.diagnostics.diagnostic import Report
from compiler.resolve import errors, hir, shapes
from compiler.resolve.modules import UserModule
from compiler.resolve.names import Names
from compiler.resolve.scope import ANYTHING, BROKEN, Declared
from compiler.resolve.types import Types, report_duplicates
from compiler.stdlib.module import Module, SpecialForm, Universe, constructor
from compiler.syntax import ast, forms
from compiler.types.kinds import Opaque, Type
from compiler.types.substitution import substitute
from compiler.values.kinds import Tag

_Resolve = Callable[[ast.Expression], hir.Node]
BINDERS = (SpecialForm.LET, SpecialForm.REC, SpecialForm.TYPE, SpecialForm.NEWTYPE, SpecialForm.USE)


class Declarations:
    def __init__(self, names: Names, types: Types, report: Report) -> None:
        self._names, self._types, self._report = names, types, report
        self._scope = names.scope
        self.declared: list[Declared] = []

    def declare(
        self, form: SpecialForm, arguments: list[ast.Expression], expression: _Resolve
    ) -> hir.Binding | None:
        """`arguments` lacks the body. Only a `let` leaves anything to evaluate."""
        self._report.check_in()
        if form is SpecialForm.LET:
            return self._let(expression, *arguments)
        if form is SpecialForm.REC:
            return self._recursive(expression, *arguments)
        if form is SpecialForm.USE:
            self._use(*arguments)
        else:
            self._type(form is SpecialForm.NEWTYPE, *arguments)
        return None

    def _note(self, name: ast.Name, is_import: bool = False) -> Declared:
        self.declared.append(Declared(name, is_import))
        return self.declared[-1]

    def _let(
        self, expression: _Resolve, target: ast.Expression, *rest: ast.Expression
    ) -> hir.Binding | None:
        name, (*written_type, written) = shapes.name_of(target, "what `let` binds"), rest
        if isinstance(written, ast.Path) and not written.arguments and not written_type:
            # Another name for the same thing, which may be generic, or a special form.
            item = self._names.find(written, Universe.VALUE)
            self._scope.bind(Universe.VALUE, name.text, item, self._note(name))
            return None
        self._names.defining.append(name.text)
        value = expression(written)
        self._names.defining.pop()
        return self._bind(name, written_type, value)

    def _recursive(
        self, expression: _Resolve, target: ast.Expression, *rest: ast.Expression
    ) -> hir.Binding:
        name, (*written_type, written) = shapes.name_of(target, "what `let rec` binds"), rest
        itself = hir.Variable(name.span, name.text)
        with self._scope.nested():
            self._scope.bind(Universe.VALUE, name.text, itself, Declared(name))
            value = expression(written)
        if isinstance(value, hir.Closure):
            return self._bind(name, written_type, replace(value, itself=itself))
        if not isinstance(value, hir.Invalid):
            self._report.add(errors.recursive_value(value.span))
        return self._bind(name, [], hir.Invalid(value.span))

    def _bind(
        self, name: ast.Name, written_type: list[ast.Expression], value: hir.Node
    ) -> hir.Binding:
        if written_type:
            annotation = self._types.annotation(written_type[0])
            value = hir.Ascription(value.span, value, annotation, f"`{name.text}`")
        variable = hir.Variable(name.span, name.text)
        self._scope.bind(Universe.VALUE, name.text, variable, self._note(name))
        return hir.Binding(variable, value)

    def _type(self, is_new: bool, target: ast.Expression, body: ast.Expression) -> None:
        name, generics = shapes.declared_type(target)
        use, tag = self._note(name), Tag(name.text, bool(generics))
        if isinstance(body, ast.Missing):
            for universe in (Universe.TYPE, *[Universe.VALUE] * is_new):
                self._scope.bind(universe, name.text, BROKEN, use)
            return

        def wrap(inner: Type) -> Type:
            return Opaque(tag, inner) if is_new else inner

        definition, captured = self._types.define(name, generics, body, use, wrap)
        if is_new:
            arguments = (*definition.parameters[: len(generics)], *captured)
            replacements = dict(zip(definition.parameters, arguments, strict=True))
            inner = substitute(definition.body.parts[0], replacements)
            self._scope.bind(
                Universe.VALUE, name.text, constructor(tag, definition, arguments, inner), use
            )

    def _use(self, path: ast.Expression, items: ast.Expression) -> None:
        if not isinstance(path, ast.Path) or path.arguments:
            raise shapes.MalformedError(path, errors.not_a_module_path(path.span))
        if (star := ast.as_name(items)) and star.text == "*":
            self._use_all(self._names.find(path, Universe.MODULE), star)
            return
        wanted = [
            (
                item,
                item if isinstance(local, ast.Underscore) else shapes.name_of(local, "a new name"),
            )
            for item, local in shapes.named_members(items, "the items to import")
        ]
        report_duplicates([local for _, local in wanted], "import", self._report)
        module = self._names.find(path, Universe.MODULE)
        for item, local in wanted:
            use = self._note(local, is_import=True)
            for universe, found in self._items(module, item).items():
                self._scope.bind(universe, local.text, found, use)

    def _items(self, module: object, name: ast.Name) -> dict[Universe, object]:
        if isinstance(module, Module):
            found = {universe: module.get(universe, name.text, name.span) for universe in Universe}
            self._scope.witness(name, None, next(filter(None, found.values()), None), module)
            if any(found.values()):
                return {universe: item for universe, item in found.items() if item}
            if (Universe.VALUE, ANYTHING) not in module.items:
                self._report.add(errors.item_not_found(name, module, list(Universe)))
        return dict.fromkeys(Universe, BROKEN)

    def _use_all(self, module: object, star: ast.Name) -> None:
        use = self._note(star, is_import=True)
        items = (
            module.items
            if isinstance(module, Module)
            else {(each, ANYTHING): BROKEN for each in Universe}
        )
        for (universe, name), item in items.items():
            # A reader of this file could not tell that an operator or a form had been rebound.
            if not (isinstance(module, UserModule) and name in forms.PATHS):
                self._scope.bind(universe, name, item, use)
