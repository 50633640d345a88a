"""The properties of an element, and the conditions and aggregates that suit each."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto

from compiler.assist.descriptions import about_property
from compiler.assist.members import members
from compiler.assist.sketch.model import Comparison, Key, Operand, Operator, Reading
from compiler.ontology.inheritance import ancestry
from compiler.ontology.ontology import Ontology
from compiler.ontology.schemas import Shape, base_url
from compiler.types.cases import cases
from compiler.types.graph import entity_of
from compiler.types.kinds import BOOLEAN, NULL, NUMBER, STRING, ListType, Type
from compiler.types.lattice import may_be_null, without_null
from compiler.values.kinds import Scalar

_DEEPEST = 3


class Form(Enum):
    TEXT = auto()
    NUMBER = auto()
    BOOLEAN = auto()
    DATE = auto()
    MIXED = auto()
    """Text or a number, or the like."""
    OBJECT = auto()


_EQUALITY = (Operator.EQUAL, Operator.UNEQUAL)
_ORDER = (Operator.LESS, Operator.AT_MOST, Operator.GREATER, Operator.AT_LEAST)
_SEARCH = (Operator.CONTAINS, Operator.STARTS_WITH, Operator.ENDS_WITH)
_OPERATORS = {
    Form.TEXT: (*_EQUALITY, *_SEARCH, *_ORDER),
    Form.NUMBER: (*_EQUALITY, *_ORDER),
    Form.DATE: (*_EQUALITY, *_ORDER),
    Form.BOOLEAN: (Operator.EQUAL,),
    Form.MIXED: _EQUALITY,
    Form.OBJECT: (),
}
_FORMS: dict[Type, Form] = {STRING: Form.TEXT, NUMBER: Form.NUMBER, BOOLEAN: Form.BOOLEAN}


@dataclass(frozen=True)
class Property:
    path: tuple[str, ...]
    urls: tuple[str, ...]
    """The base URL of each step of the path."""
    form: Form
    """Of a list, that of its elements."""
    is_list: bool
    is_optional: bool
    choices: tuple[Scalar, ...]
    """All its values, if its data type lists them."""
    about: str

    @property
    def operators(self) -> tuple[Operator, ...]:
        own = _OPERATORS[self.form]
        own = (Operator.CONTAINS,) if self.is_list and own else own
        return (*own, *(Operator.PRESENT, Operator.ABSENT) * self.is_optional)

    @property
    def is_sortable(self) -> bool:
        return not self.is_list and self.form not in (Form.MIXED, Form.OBJECT)

    @property
    def aggregates(self) -> tuple[str, ...]:
        if not self.is_sortable or self.form is Form.BOOLEAN:
            return ()
        return (*("sum", "mean") * (self.form is Form.NUMBER), "min", "max")

    def comparison(self, key: Key, operator: Operator, operand: Operand | None) -> Comparison:
        needs_fallback = self.is_optional and operator in _SEARCH
        fallback = (list[str]() if self.is_list else "") if needs_fallback else None
        has_operand = operator not in (Operator.PRESENT, Operator.ABSENT)
        return Comparison(
            Reading(key, self.path), operator, operand if has_operand else None, fallback
        )


def properties_of(types: frozenset[str], ontology: Ontology) -> list[Property]:
    """Each is followed by those inside it."""
    return list(_inside(entity_of(types, ontology), (), (), ontology)) if types else []


def _inside(
    owner: Type, path: tuple[str, ...], urls: tuple[str, ...], ontology: Ontology
) -> Iterator[Property]:
    for name, (type_, url) in members(owner).items():
        if url is None:
            continue
        value, constraints = without_null(type_), _constraints(url, ontology)
        element = value.element if isinstance(value, ListType) else value
        is_plain = all(case in _FORMS or case is NULL for case in cases(element))
        form = _FORMS.get(element, Form.MIXED if is_plain else Form.OBJECT)
        listed = constraints.get("enum")
        yield Property(
            (*path, name),
            (*urls, url),
            Form.DATE if form is Form.TEXT and constraints.get("format") == "date" else form,
            element is not value,
            may_be_null(type_),
            tuple(each for each in listed if isinstance(each, Scalar))
            if isinstance(listed, list)
            else (),
            about_property(url, ontology),
        )
        if len(path) + 1 < _DEEPEST and url not in urls:
            yield from _inside(type_, (*path, name), (*urls, url), ontology)


def _constraints(base: str, ontology: Ontology) -> Mapping[str, object]:
    """Those of its data type and that one's ancestors, if it has just one."""
    versions = (each for url, each in ontology.property_types.items() if base_url(url) == base)
    shapes = (shape for each in versions for shape in Shape(one_of=each.one_of).walk())
    if len(found := {shape.reference for shape in shapes if shape.reference}) != 1:
        return {}
    family = reversed(ancestry(found.pop(), ontology.data_types))
    return {
        key: each for url in family for key, each in ontology.data_types[url].constraints.items()
    }
