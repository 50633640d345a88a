"""Random graphs and queries, with answers worked out one instant at a time in plain Python.

It shares no code with the compiler or the engine. A time is a year.
"""

import csv
import io
import json
import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from tests.support.ontologies import entity_type, link_type, property_type, to

YEARS = range(2001, 2008)
BEFORE, AFTER = 1000, 3000
_SLOTS = ("Size!", "Word", "Flag", "Mixed")
ONTOLOGY = [
    property_type("Size", "Number"),
    property_type("Word", "Text"),
    property_type("Flag", "Boolean"),
    property_type("Mixed", "Text", "Number"),
    entity_type("Thing", *_SLOTS, links={"Tie": to()}),
    entity_type("Gadget", parents=["Thing"]),
    link_type("Tie", *_SLOTS, links={"Tie": to()}),
    link_type("Knot", parents=["Tie"]),
]
SUBTYPES = {
    "Thing": {"Thing", "Gadget"},
    "Gadget": {"Gadget"},
    "Tie": {"Tie", "Knot"},
    "Knot": {"Knot"},
}
NUMBERS = ["0", "1", "1.0", "2.5", "-3", "708663653625634816", "708663653625634817"]
WORDS = ["a", "B", "é", "\uff5e", "😀", "o'%s"]


@dataclass
class Version:
    id: str
    type: str
    ends: tuple
    cells: dict
    decision: tuple
    transaction: tuple

    def value(self, name):
        cell = self.cells[name]
        if name == "flag":
            return {"true": True, "false": False, "": None}[cell]
        return Fraction(cell) if cell in NUMBERS else cell or None


def random_graph(random):
    """It has loops, parallel links, links to links, gaps, touching versions and unbounded ends."""

    def pieces(first):
        bounds = [first, *sorted(random.sample(YEARS[1:], random.randrange(3))), AFTER]
        return [piece for piece in pairwise(bounds) if random.random() < 0.9] or [(first, AFTER)]

    nodes, links = [f"n{n}" for n in range(4)], [f"l{n}" for n in range(8)]
    versions = []
    for id_ in nodes + links:
        ends = tuple(random.choices(nodes * 5 + links, k=2)) if id_ in links else ("", "")
        cells = {}
        for transaction in pieces(YEARS[0]):
            for decision in pieces(BEFORE):
                if not cells or random.random() < 0.6:
                    cells = {
                        "size": random.choice(NUMBERS),
                        "word": random.choice(["", *WORDS]),
                        "flag": random.choice(["", "true", "false"]),
                        "mixed": random.choice(["", "a", "1"]),
                    }
                type_ = random.choice(["Tie", "Knot"] if id_ in links else ["Thing", "Gadget"])
                versions.append(Version(id_, type_, ends, cells, decision, transaction))
    return versions


def as_csv(versions):
    times = [f"{axis}_{end}" for axis in ("decision", "transaction") for end in ("from", "to")]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["id", "type", "source", "target", *versions[0].cells, *times])
    for each in versions:
        years = [year if year in YEARS else "" for year in (*each.decision, *each.transaction)]
        writer.writerow([each.id, each.type, *each.ends, *each.cells.values(), *years])
    return text.getvalue()


def world_at(versions, decision, transaction):
    return {
        version.id: version
        for version in versions
        if version.decision[0] <= decision < version.decision[1]
        and version.transaction[0] <= transaction < version.transaction[1]
    }


def tagged(value):
    """Comparable and hashable, with `true` kept apart from 1."""
    if isinstance(value, dict):
        return frozenset((name, tagged(member)) for name, member in value.items())
    if isinstance(value, list):
        return tuple(map(tagged, value))
    is_plain = value is None or isinstance(value, bool | str)
    return repr(value) if is_plain else Fraction(value)


class RandomQuery:
    """Each part is made as its text, together with a function of a world and a binding."""

    def __init__(self, random):
        self._random, self._count = random, 0
        pattern, self.bindings, names = self._match([], depth=0)
        fields = {f"f{n}": self._value(names) for n in range(random.randint(1, 2))}
        self._fields = {name: evaluate for name, (_, evaluate) in fields.items()}
        returned = ", ".join(f"{name}: {text}" for name, (text, _) in fields.items())
        self.text = f"{pattern} return ({returned})"

    def answer(self, world):
        return [
            {name: evaluate(world, binding) for name, evaluate in self._fields.items()}
            for binding in self.bindings(world, {})
        ]

    def _match(self, outer, depth):
        random, names, tests, joins = self._random, list(outer), [], []

        def element(brackets):
            is_link = brackets == "[]"
            reusable = [name for name in names if name.startswith("l") or not is_link]
            if reusable and random.random() < (0.1 if is_link else 0.5):
                name, shown = (random.choice(reusable),) * 2
            else:
                self._count += 1
                name = f"{'l' if is_link else 'v'}{self._count}"
                shown = name if not names or random.random() < 0.8 else ""
                names.extend([name] * bool(shown))
            type_ = random.choice([None, None, *(["Tie", "Knot"] if name[0] == "l" else SUBTYPES)])
            tests.append((name, type_))
            return name, f"{brackets[0]}{shown}{f': {type_}' if type_ else ''}{brackets[1]}"

        chains = []
        for _ in range(random.choice([1, 1, 2]) if not depth else 1):
            previous, text = element("()")
            for _ in range(random.choice([0, 1, 1, 1, 2]) if not chains else 1):
                (link, link_text), (end, end_text) = element("[]"), element("()")
                forward = random.random() < 0.5
                joins.append((link, previous, end) if forward else (link, end, previous))
                text += f" -{link_text}-> {end_text}" if forward else f" <-{link_text}- {end_text}"
                previous = end
            chains.append(text)
        condition, holds = self._boolean(names, depth) if random.random() < 0.7 else ("", None)

        def bindings(world, given):
            found = [given]
            for name, type_ in tests:
                found = [
                    {**binding, name: id_}
                    for binding in found
                    for id_ in ([binding[name]] if name in binding else world)
                    if type_ is None or world[id_].type in SUBTYPES[type_]
                ]
                for link, *ends in joins:
                    found = [
                        binding
                        for binding in found
                        if link not in binding
                        or all(
                            binding.get(v, id_) == id_
                            for v, id_ in zip(ends, world[binding[link]].ends, strict=True)
                        )
                    ]
            return [binding for binding in found if not holds or holds(world, binding)]

        return f"match {', '.join(chains)}{condition and f' where {condition}'}", bindings, names

    def _property(self, names, field):
        name = self._random.choice(names)
        return f"{name}.{field}", lambda world, binding: world[binding[name]].value(field)

    def _number(self, names):
        random, roll = self._random, self._random.random()
        if roll < 0.3:
            text = random.choice(NUMBERS)
            return text, lambda *_: Fraction(text)
        if roll < 0.7:
            return self._property(names, "size")
        if roll < 0.85:
            return self._call(_ON_NUMBERS, self._property(names, "size"))
        symbol = random.choice("+-*")
        return self._binary(symbol, self._number(names), self._property(names, "size"))

    def _word(self, names):
        word, roll = self._random.choice(WORDS), self._random.random()
        literal = json.dumps(word), lambda *_: word
        read = self._property(names, "word")
        present = self._binary("??", read, literal)
        if roll > 0.9:
            return self._call(_ON_WORDS, present)
        return literal if roll < 0.3 else read if roll < 0.75 else present

    def _call(self, functions, operand):
        template, compute = self._random.choice(list(functions.items()))
        return f"({template.format(operand[0])})", lambda *place: compute(operand[1](*place))

    def _plain(self, names):
        makers = [self._number, self._word, lambda _: ("null", lambda *_: None)]
        makers += [
            lambda names, field=field: self._property(names, field) for field in ("mixed", "flag")
        ]
        first, second = (self._random.choice(makers)(names) for _ in range(2))
        return self._binary("??", first, second) if self._random.random() < 0.2 else first

    def _boolean(self, names, depth):
        random = self._random
        kinds = ["order", "order", "equal", "equal", "same", "flag", "text"]
        kind = random.choice(
            kinds
            + ["not", "logic", "logic", "if", "hidden", "hidden", *["exists"] * 4] * (depth < 2)
        )
        if kind == "order":
            side = random.choice([self._number, self._word])
            return self._binary(random.choice(["<", "<=", ">", ">="]), side(names), side(names))
        if kind == "equal":
            sides = [self._plain(names), self._plain(names)]
            wrapper = random.choice(["{}", "{}", "[{}]", "(x: {})"])
            sides = [(wrapper.format(text), evaluate) for text, evaluate in sides]
            return self._binary(random.choice(["==", "!="]), *sides)
        if kind == "same":
            one, other = random.choices(names, k=2)
            return f"({one} == {other})", lambda _, binding: binding[one] == binding[other]
        if kind == "flag":
            return self._binary("??", self._property(names, "flag"), ("false", lambda *_: False))
        if kind == "text":
            return self._call(
                _TESTS_OF_WORDS, self._binary("??", self._word(names), ('""', lambda *_: ""))
            )
        if kind == "not":
            text, evaluate = self._boolean(names, depth)
            return f"!{text}", lambda *place: not evaluate(*place)
        if kind == "hidden":
            return self._call(_ONLY_IN_THE_MACHINE, self._boolean(names, depth))
        if kind == "if":
            test, sides = self._boolean(names, depth + 1), [self._plain(names) for _ in range(2)]
            chosen = (
                f"(if {test[0]} then {sides[0][0]} else {sides[1][0]})",
                lambda *place: sides[not test[1](*place)][1](*place),
            )
            return self._binary("==", chosen, self._plain(names))
        if kind == "logic":
            sides = self._boolean(names, depth + 1), self._boolean(names, depth + 1)
            return self._binary(random.choice(["&&", "||", "=="]), *sides)
        text, bindings, _ = self._match(names, depth + 1)
        return f"exists({text})", lambda *place: bool(bindings(*place))

    def _value(self, names):
        roll, name = self._random.random(), self._random.choice(names)
        if roll < 0.25:
            return name, lambda world, binding: _entity_as_json(world[binding[name]])
        return self._boolean(names, 1) if roll < 0.6 else self._plain(names)

    def _binary(self, symbol, left, right):
        def evaluate(*place):
            return _OPERATORS[symbol](left[1](*place), right[1](*place))

        return f"({left[0]} {symbol} {right[0]})", evaluate


def _entity_as_json(version):
    ends = dict(zip(("source", "target"), version.ends, strict=True)) if version.ends[0] else {}
    properties = {name: version.value(name) for name, cell in version.cells.items() if cell}
    return {"id": version.id, "types": [version.type], **ends, "properties": properties}


_ON_NUMBERS = {
    "abs({})": abs,
    "floor({})": math.floor,
    "ceil(-{})": lambda n: math.ceil(-n),
    "round({})": lambda n: math.floor(abs(n) + Fraction(1, 2)) * (1 if n > 0 else -1),
    "floor({}) % 2": lambda n: abs(math.floor(n)) % 2 * (1 if n > 0 else -1),
    "mod(floor({}), -2)": lambda n: math.floor(n) % -2,
    "{} / 4": lambda n: n / 4,
    "number::min({}, 1)": lambda n: min(n, 1),
    "number::max({}, 1)": lambda n: max(n, 1),
}
_ON_WORDS = {'string::concat({}, "é")': lambda word: word + "é", "upper({})": str.upper}
_TESTS_OF_WORDS = {
    'starts_with({}, "o")': lambda word: word.startswith("o"),
    'ends_with({}, "%s")': lambda word: word.endswith("%s"),
    'ends_with("é😀", {})': "é😀".endswith,
    'contains("aé😀", {})': "aé😀".__contains__,
    "length({}) == 1": lambda word: len(word) == 1,
}
_ONLY_IN_THE_MACHINE = {"list::all([1], _ -> {})": bool, "[{}][0] ?? false": bool}
_OPERATORS = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "<": lambda a, b: None not in (a, b) and a < b,
    "<=": lambda a, b: None not in (a, b) and a <= b,
    ">": lambda a, b: None not in (a, b) and a > b,
    ">=": lambda a, b: None not in (a, b) and a >= b,
    "==": lambda a, b: tagged(a) == tagged(b),
    "!=": lambda a, b: tagged(a) != tagged(b),
    "&&": lambda a, b: a and b,
    "||": lambda a, b: a or b,
    "??": lambda a, b: b if a is None else a,
}
