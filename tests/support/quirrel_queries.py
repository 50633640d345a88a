"""Random Quirrel queries over `//A` and `//B`, whose objects have `k`, `v` and a list `l`.

A family is the names of sets that may be combined with each other.
"""

TYPED_LOADS = {
    "A": [
        {"k": 0, "v": 1, "l": [1, 1, 2]},
        {"k": 1, "v": 1, "l": [0]},
        {"k": 1, "v": 2},
        {"k": 2, "l": [3, 0]},
        {"v": 0, "l": [2]},
    ],
    "B": [{"k": 1, "v": 0, "l": [1]}, {"k": 1, "v": 0}, {"k": 2, "v": 2, "l": [2, 2]}, {"k": 3}],
}
MIXED_LOADS = {
    "A": [*TYPED_LOADS["A"], {"k": "x", "v": 2, "l": 5}, 7],
    "B": [*TYPED_LOADS["B"], {"k": None, "v": True, "l": ["x", 1]}],
}
MISFITS = {
    f"quirrel::{each}" for each in ("different-sources", "mismatched-identities", "unrelated-sets")
}
"""The errors that a random query may have."""
_HEAD = """a := //A
b := //B
tally('n) := count(a where a.k = 'n)
twice('n) := 'n * 2"""


class RandomQuery:
    def __init__(self, random):
        self._random, self._count = random, 0
        self._families = [["a"], ["b"]]
        steps = [self._declaration() for _ in range(random.randint(1, 3))]
        family = self._families[-1]
        result = random.choice([f"{family[0]}.v", f"[{family[0]}.k, {self._number(family, 2)}]"])
        self.text = "\n".join([_HEAD, *steps, result])

    def _name(self, stem):
        self._count += 1
        return f"{stem}{self._count}"

    def _family(self):
        return self._random.choice(self._families + self._families[-1:])

    def _pick(self, *forms):
        return self._random.choice(forms)()

    def _object(self, family, depth):
        name = self._random.choice(family + family[:1])
        if depth <= 0:
            return name
        return self._pick(
            lambda: name,
            lambda: f"({self._object(family, depth - 1)} where {self._test(family, depth - 1)})",
            lambda: f"({name} with {{v: {self._number(family, depth - 1)}}})",
        )

    def _field(self, family, depth=0):
        return f"{self._object(family, depth)}.{self._random.choice('kv')}"

    def _number(self, family, depth):
        choice = self._random.choice
        if depth <= 0:
            return self._field(family) if self._random.random() < 0.8 else choice("012")

        def part():
            return self._number(family, depth - 1)

        return self._pick(
            lambda: self._field(family, depth),
            lambda: f"({part()} {choice('+-*')} {part()})",
            lambda: f"({part()} / (if {self._test(family, 0)} then 2 else 0))",
            lambda: f"{family[0]}.l[{part()}]",
            lambda: f"(if {self._test(family, depth - 1)} then {part()} else {part()})",
            lambda: self._reduction(self._family(), depth),
            lambda: f"std::stats::rank({part()})",
            lambda: f"{choice(['tally', 'twice'])}({part()})",
        )

    def _test(self, family, depth):
        choice = self._random.choice
        if depth > 0 and self._random.random() < 0.4:
            one, other = (self._test(family, depth - 1) for _ in range(2))
            return choice([f"({one} & {other})", f"({one} | !{other})"])
        symbol = choice(["=", "=", "!=", "<", ">="])
        return f"({self._field(family)} {symbol} {self._number(family, depth)})"

    def _reduction(self, family, depth):
        field, name = self._field(family, depth - 1), self._random.choice(family)
        return self._random.choice(
            [
                f"count({name} where {self._test(family, 0)})",
                f"count({field})",
                f"count(distinct({field}))",
                f"sum(flatten({name}.l))",
                f"{self._random.choice(['sum', 'min', 'max', 'median'])}({field})",
            ]
        )

    def _declaration(self):
        name, family = self._name("s"), self._family()
        forms = [self._new, self._flattened, self._pairs, self._branches, self._function]
        text, related = self._random.choice([*forms, *[self._algebra, self._solve] * 2])(family)
        self._families.append([name, *related])
        return f"{name} := {text}"

    def _new(self, family):
        values = f"(d := distinct({self._field(family, 1)}); {{k: d, v: d, l: [d]}})"
        return self._random.choice([f"new {self._object(family, 1)}", values]), []

    def _flattened(self, family):
        name = self._name("e")
        whole = f"({name} := flatten({family[0]}.l); {family[0]} with {{k: {name}}})"
        return whole, family

    def _branches(self, family):
        text = f"if {self._test(family, 0)} then {self._flattened(family)[0]} else {family[0]}"
        return f"({text})", family

    def _pairs(self, _):
        both = ["a", "b"]
        tests = [f"{self._field(['a'])} = {self._field(['b'])}", self._test(both, 1)]
        pair = f"{{k: a.k, v: {self._number(both, 1)}, l: [b.k]}}"
        return f"(a ~ b {pair} where {self._random.choice(tests)})", both

    def _algebra(self, family):
        word = self._random.choice(["union", "union", "intersect", "difference"])
        other = self._random.choice([family, self._family()])
        loads = [each for each in ("a", "b") if each in family + other]
        return f"({self._object(family, 2)} {word} {self._object(other, 1)})", loads

    def _condition(self, family, variable):
        one, other = self._field(family), self._field(family)
        return self._random.choice(
            [
                *[f"{one} = {variable}"] * 3,
                f"{one} = {variable} + 1",
                f"{one} = {variable} & {self._test(family, 0)}",
                f"{one} = {variable} | {other} = {variable}",
            ]
        )

    def _grouped(self, family, variables, depth):
        """A body with a condition on each variable. It gives objects."""
        random, steps, groups = self._random, [], []
        outer = list(self._families)
        for variable in variables + variables[:1] * (random.random() < 0.3):
            is_chained = len(groups) == 1 and variables[1:] and random.random() < 0.5
            source = groups[0] if is_chained else random.choice([family, random.choice(outer)])
            groups.append([self._name("g")])
            steps.append(
                f"{groups[-1][0]} := {source[0]} where {self._condition(source, variable)}"
            )
        self._families += groups
        parts = [self._reduction(each, 2) for each in groups]
        if depth and random.random() < 0.3:
            parts.append(f"count({self._solve(groups[0], 0)[0]})")
        value = random.choice([parts[0], self._number(groups[0], 1), f"{groups[0][0]}.v"])
        self._families = outer
        return f"{'; '.join(steps)}; {{k: {variables[-1]}, v: {value}, l: [{', '.join(parts)}]}}"

    def _solve(self, family, depth=1):
        variables = [self._name("'x") for _ in range(self._random.choice([1, 1, 1 + depth]))]
        return f"(solve {', '.join(variables)} {self._grouped(family, variables, depth)})", []

    def _function(self, family):
        """It is declared with the set, which applies it in part or not at all."""
        name, variables = self._name("f"), [self._name("'x"), self._name("'x")]
        body = self._grouped(family, variables, 0)
        use = self._random.choice([name, f"{name}(1)", f"{name}({self._field(family)})"])
        return f"({name}({', '.join(variables)}) := ({body}); {use})", []
