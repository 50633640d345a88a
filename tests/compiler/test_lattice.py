"""The laws of chapter 6 on random types, and subtyping against the values that types hold."""

from decimal import Decimal
from itertools import product
from random import Random

import pytest

from compiler.stdlib.records import Reshape
from compiler.stdlib.variants import TypeTest, untestable_part
from compiler.types import kinds
from compiler.types.kinds import NEVER, UNKNOWN, Alias, intersection, union
from compiler.types.lattice import aligned_join, join, meet, overlap, simplify
from compiler.types.records import Method, Reshaping, reshaped
from compiler.types.splitting import split
from compiler.types.substitution import unfold
from compiler.types.subtyping import is_empty, is_equivalent, is_subtype
from compiler.values.equality import equal
from compiler.values.kinds import StructValue, Tag
from compiler.vm.budget import Budget
from tests.support.programs import has_type

ATOMS = [kinds.INTEGER, kinds.NUMBER, kinds.STRING, kinds.NULL, NEVER, UNKNOWN]
TAGS = [Tag("A", True), Tag("B", True)]
GENERICS = [kinds.Generic("T"), kinds.Generic("N", kinds.NUMBER)]
ROUNDS = 150


def random_type(random, depth, leaves=ATOMS, forms=range(10)):
    """`forms` is narrow in some rounds, so that two types often have the same shape."""

    def inner():
        return random_type(random, depth - 1, leaves, forms)

    if depth == 0 or random.random() < 0.2:
        return random.choice(leaves)
    match random.choice(forms):
        case 0:
            return kinds.ListType(inner())
        case 1:
            return kinds.TupleType(*[inner() for _ in range(random.choice([1, 2, 2]))])
        case 2:
            names = random.sample("xy", random.randrange(3))
            optional = [name for name in names if random.random() < 0.3]
            return kinds.StructType({n: inner() for n in names}, random.random() < 0.6, optional)
        case 3:
            key = random.choice([kinds.STRING, kinds.NUMBER, union(kinds.NUMBER, kinds.INTEGER)])
            return kinds.DictType(key, inner())
        case 4:
            return kinds.ClosureType([inner()], inner())
        case 5:
            return kinds.Opaque(random.choice(TAGS), inner())
        case 6:
            return intersection(inner(), inner())
        case 7:
            definition = kinds.Definition("R", is_recursive=True)
            guarded = kinds.TupleType(
                random_type(random, depth - 1, [*leaves, *[definition()] * 4])
            )
            definition.body = union(guarded, inner())
            return definition()
    return union(inner(), inner())


def triples(seed, leaves=(*ATOMS, *GENERICS)):
    random = Random(seed)
    for _ in range(ROUNDS):
        forms = [*random.sample(range(8), random.choice([1, 2, 8])), 8]
        yield [random_type(random, random.randint(1, 3), leaves, forms) for _ in range(3)]


@pytest.mark.parametrize("seed", range(8))
def test_subtyping_is_a_bounded_order(seed):
    related = 0
    for a, b, c in triples(seed):
        assert is_subtype(NEVER, a)
        assert is_subtype(a, UNKNOWN)
        assert is_equivalent(a, simplify(a)), a
        assert is_equivalent(a, unfold(a) if isinstance(a, Alias) else a), a
        for low, middle, high in ((a, b, c), (meet(a, c), b, join(c, b)), (meet(a, b), b, c)):
            if is_subtype(low, middle) and is_subtype(middle, high):
                related += 1
                assert is_subtype(low, high), (low, middle, high)
    assert related > ROUNDS / 3


@pytest.mark.parametrize("seed", range(8))
def test_join_and_meet_are_the_least_and_the_greatest_bound(seed):
    for a, b, c in triples(seed):
        assert is_subtype(join(a, b), c) == (is_subtype(a, c) and is_subtype(b, c)), (a, b, c)
        assert is_subtype(c, meet(a, b)) == (is_subtype(c, a) and is_subtype(c, b)), (a, b, c)
        assert is_subtype(a, join(a, b)), (a, b)
        assert is_subtype(meet(a, b), a), (a, b)
        assert is_subtype(join(a, b, c), aligned_join([a, b, c])), (a, b, c)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("one", "other", "neutral"), [(join, meet, NEVER), (meet, join, UNKNOWN)])
def test_the_laws_of_a_distributive_lattice(seed, one, other, neutral):
    for a, b, c in triples(seed):
        laws = {
            "commutative": (one(a, b), one(b, a)),
            "associative": (one(a, one(b, c)), one(one(a, b), c)),
            "idempotent": (one(a, a), a),
            "absorptive": (one(a, other(a, b)), a),
            "distributive": (one(a, other(b, c)), other(one(a, b), one(a, c))),
            "bounded": (one(a, neutral), a),
        }
        for name, sides in laws.items():
            assert is_equivalent(*sides), (name, a, b, c)
        assert is_subtype(one(meet(a, c), b), one(a, join(b, c))), ("monotone", a, b, c)


def small_values():
    values = [1, Decimal("0.5"), "a", None, [], {}, StructValue({})]
    for _ in range(2):
        inner = values[:4] + values[7::5]
        values += [
            built
            for x in inner
            for built in (
                *([x], (x,), (x, 1), ("a", x), {"k": x}, TAGS[0](x), TAGS[1](x)),
                *map(StructValue, ({"x": x}, {"y": x}, {"x": x, "y": None})),
            )
        ]
    return values


@pytest.mark.parametrize("seed", range(3))
def test_the_operations_agree_with_the_values_that_the_types_hold(seed):
    values, held = small_values(), 0
    for a, b, _ in triples(seed, ATOMS):
        ours, theirs = ([value for value in values if has_type(value, each)] for each in (a, b))
        held += bool(ours)
        both, either = meet(a, b), join(a, b)
        assert all(has_type(value, either) for value in ours + theirs), (a, b)
        assert all(has_type(v, a) and has_type(v, b) for v in values if has_type(v, both)), (a, b)
        assert not is_subtype(a, b) or all(has_type(value, b) for value in ours), (a, b)
        assert not (is_empty(a) and ours), a
        assert overlap(a, b) or not any(equal(x, y) for x in ours for y in theirs), (a, b)
    assert held > ROUNDS / 2


@pytest.mark.parametrize("seed", range(3))
def test_each_value_lies_on_its_side_of_a_split(seed):
    values, divided = small_values(), 0
    for first, test, other in triples(seed, ATOMS):
        whole = union(first, other, meet(test, first), random_type(Random(seed), 2))
        if untestable_part(test, set()):
            continue
        passing, failing = split(whole, test, None)
        divided += not is_equivalent(whole, failing) and not is_empty(failing)
        for value in (each for each in values if has_type(each, whole)):
            passes = TypeTest.of(test).evaluate(Budget(lambda: None), value)
            assert passes == has_type(value, test), (value, test)
            assert has_type(value, passing if passes else failing), (value, whole, test)
    assert divided > 2


@pytest.mark.parametrize("method", Method)
def test_a_reshaped_value_has_the_reshaped_type(method):
    random, held = Random(0), 0
    reshaping = Reshaping(method, ("x",) * (method is Method.WITHOUT))
    structs = [each for each in small_values() if isinstance(each, StructValue)]
    for _ in range(2 * ROUNDS):
        types = [
            random_type(random, 3, ATOMS, [2, 2, 2, 8]) for _ in range(2 - len(reshaping.names))
        ]
        if (result := reshaped(reshaping, types)) is kinds.ERROR:
            continue
        for operands in product(*([v for v in structs if has_type(v, t)][:8] for t in types)):
            held += 1
            value = Reshape.of(reshaping).evaluate(Budget(lambda: None), *operands)
            assert has_type(value, result), (types, operands)
    assert held > ROUNDS
