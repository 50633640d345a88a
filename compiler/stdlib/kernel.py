"""`kernel`: the special forms and the types that the compiler itself defines."""

from typing import Any

from compiler.stdlib.function import Implementation
from compiler.stdlib.module import Connective, Module, SpecialForm, Universe, module
from compiler.stdlib.run import Run
from compiler.types.kinds import (
    BOOLEAN,
    INTEGER,
    NEVER,
    NULL,
    NUMBER,
    STRING,
    UNKNOWN,
    Definition,
    DictType,
    Generic,
    ListType,
)
from compiler.values.equality import key_of
from compiler.values.kinds import Value, Wrapped

T, U, K, V = (Generic(name) for name in "TUKV")
"""For the signatures of the library."""


def _index(run: Run, subject: Any, key: Any) -> Value:
    while isinstance(subject, Wrapped):
        subject = subject.value
    if isinstance(subject, list):
        return subject[key] if 0 <= key < len(subject) else None
    run.measure(key)
    found: Value = subject.get(key_of(key))
    return found


INDEX = Implementation(_index)

SPECIAL_FORMS = Module("special_form", {(Universe.VALUE, form.value): form for form in SpecialForm})
SPECIAL_FORMS.items[Universe.VALUE, "."] = SpecialForm.ACCESS
SPECIAL_FORMS.items[Universe.VALUE, "[]"] = SpecialForm.INDEX
SPECIAL_FORMS.items[Universe.VALUE, ".."] = SpecialForm.MERGE

TYPES = module(
    "type",
    *(
        Definition(atom.name, (), atom, is_built_in=True)
        for atom in (BOOLEAN, NULL, NUMBER, INTEGER, STRING, UNKNOWN, NEVER)
    ),
    Definition("List", (T,), ListType(T), is_built_in=True),
    Definition("Dict", (K, V), DictType(K, V), is_built_in=True),
)
TYPES.items |= {(Universe.TYPE, connective.value): connective for connective in Connective}
TYPES.items |= {
    (Universe.TYPE, symbol): TYPES.items[Universe.TYPE, name]
    for symbol, name in {"?": "Unknown", "!": "Never", "|": "Union", "&": "Intersection"}.items()
}

PACKAGE = module("kernel", SPECIAL_FORMS, TYPES)
