"""Constraints merge as a semilattice: their order and their repeats change nothing."""

from random import Random

import pytest

from compiler.diagnostics.source import Source, Span
from compiler.types import kinds
from compiler.types.inference.constraints import Origin
from compiler.types.inference.deferred import Deferred
from compiler.types.inference.regions import Inference
from compiler.types.kinds import Need, Opaque, StructType, union
from compiler.types.records import Method, Reshaping
from compiler.types.substitution import solved
from compiler.types.subtyping import is_equivalent
from compiler.values.kinds import structural_tag
from tests.support.language import compiled

HOLES = 6
ATOMS = [kinds.INTEGER, kinds.NUMBER, kinds.STRING, kinds.NULL]
SOURCE = Source("query", " " * 100)
FORMS = [
    lambda part, _: part,
    lambda part, _: part,
    lambda part, _: kinds.ListType(part),
    lambda part, _: Opaque(structural_tag("A"), part),
    lambda part, _: union(part, kinds.NULL),
    lambda part, is_upper: StructType({"x": part}, is_upper),
    lambda part, _: kinds.ClosureType([part], kinds.STRING),
]


def random_constraint(random):
    """Holes are given by number, so that each order can have its own."""
    kind = random.choice(["lower", "lower", "upper", "edge", "edge", "split", "merge"])
    part = random.choice([*ATOMS, *range(HOLES)])
    return kind, *random.sample(range(HOLES), 2), part, random.choice(FORMS), random.choice(ATOMS)


def outcome(numbered):
    inference, nowhere = Inference(), Span(0, 0, SOURCE)
    deferred, region = Deferred(inference), inference.begin()
    holes = [inference.hole(nowhere, Need.NOTHING) for _ in range(HOLES)]
    for number, (kind, one, other, part, form, atom) in numbered:
        origin = Origin(span := Span(number, number + 1, SOURCE), "this")
        hole, inner = holes[one], holes[part] if isinstance(part, int) else part
        if kind == "merge":
            operands = (StructType({"x": hole}), StructType({"y": atom}))
            pair = deferred.reshaped(Reshaping(Method.MERGE), operands, span), holes[other]
        else:
            pair = {
                "lower": (form(inner, False), hole),
                "upper": (hole, form(inner, True)),
                "edge": (hole, holes[other]),
                "split": (deferred.split(hole, atom, span).failing, holes[other]),
            }[kind]
        inference.require(*pair, origin)
        inference.so_far(hole)  # each is solved before the next is known
    inference.settle(region, kinds.NULL)
    # Each value that meets a place which refuses it, by their outermost forms.
    errors = {(head(each.lower), head(each.upper)) for each in inference.conflicts}
    return [*map(solved, holes)], errors


def head(type_):
    return type_.rebuilt([kinds.Atom("_")] * len(type_.parts))


@pytest.mark.parametrize("seed", range(4))
def test_shuffled_constraints_give_the_same_types_and_errors(seed):
    random, failing = Random(seed), 0
    for _ in range(100):
        numbered = list(enumerate(random_constraint(random) for _ in range(7)))
        types, errors = outcome(numbered)
        failing += bool(errors)
        for _ in range(3):
            again = [*numbered, *random.sample(numbered, 2)]
            random.shuffle(again)
            other_types, other_errors = outcome(again)
            assert all(map(is_equivalent, types, other_types)), (numbered, again)
            assert errors == other_errors, (numbered, again)
    assert 10 < failing < 90


USES = [
    *("r.a + 1", "upper(r.b)", "length(r.c)", "(..r, d: 1).a", "r?.e", "r.c[0]", "r.a < 2"),
    *("case r.t { #A(n) => n + 1, #B => 0 }", "if r.b != null then upper(r.b) else 0"),
]
GIVEN = {"a": ["1", '"a"'], "b": ['"b"', "null"], "c": ["[1]", '"c"'], "t": ["#A(1)", "#B", "#C"]}


@pytest.mark.parametrize("seed", range(4))
def test_shuffled_uses_of_a_parameter_give_the_same_type_and_errors(seed):
    random, outcomes = Random(seed), set()
    for _ in range(25):
        uses = [f"u{n}: {each}" for n, each in enumerate(random.sample(USES, 4))]
        given = ", ".join(f"{name}: {random.choice(each)}" for name, each in GIVEN.items())
        found = set()
        for _ in range(4):
            random.shuffle(uses)
            compilation = compiled(f"let f = r -> ({', '.join(uses)}); f(({given}))")
            errors = frozenset((each.code, each.span.text) for each in compilation.errors)
            found.add((compilation.type, errors))
        assert len(found) == 1, (uses, given, found)
        outcomes.add(bool(compilation.type))
    assert outcomes == {True, False}
