"""Random programs with no annotation and no regard for types, and what plain Python makes of them.

A struct is a dict, a tagged value a `Tagged`, and a type error at run time is `StuckError`.
"""

from typing import NamedTuple

from compiler.values.kinds import StructValue, Wrapped


class StuckError(Exception):
    pass


class Tagged(NamedTuple):
    name: str
    value: object


def as_python(value):
    if isinstance(value, StructValue):
        return {name: as_python(each) for name, each in value.fields.items()}
    if isinstance(value, Wrapped):
        return Tagged(value.tag.name, as_python(value.value))
    return tuple(map(as_python, value)) if isinstance(value, tuple) else value


def _need(value, kind):
    if type(value) is not kind:
        raise StuckError
    return value


def _fields(value):
    return _fields(value.value) if isinstance(value, Tagged) else _need(value, dict)


def _field(value, name):
    if name not in _fields(value):
        raise StuckError
    return _fields(value)[name]


def _checked_field(value, name):
    while isinstance(value, Tagged):
        value = value.value
    return None if value is None else _need(value, dict).get(name)


def _deep(left, right):
    if type(left) is not dict or type(right) is not dict:
        return right
    return left | {name: _deep(left.get(name), each) for name, each in right.items()}


_OPERATIONS = [
    ("(a: {})", lambda a: {"a": a}),
    ("(a: {}, b: {})", lambda a, b: {"a": a, "b": b}),
    ("({}, {})", lambda a, b: (a, b)),
    ("#A({})", lambda a: Tagged("A", a)),
    ("#B({})", lambda a: Tagged("B", a)),
    ("({} + 1)", lambda a: _need(a, int) + 1),
    ("length({})", lambda a: len(_need(a, str))),
    ("{}.a", lambda a: _field(a, "a")),
    ("{}?.b", lambda a: _checked_field(a, "b")),
    ("(..{}, b: {})", lambda a, b: _fields(a) | {"b": b}),
    ("merge({}, {})", lambda a, b: _fields(a) | _fields(b)),
    ("merge_deep({}, {})", lambda a, b: _deep(_fields(a), _fields(b))),
    ("without({}, a)", lambda a: {n: each for n, each in _fields(a).items() if n != "a"}),
]
_LEAVES = {
    "(1)": 1,
    '"ab"': "ab",
    "null": None,
    "(#A)": Tagged("A", None),
    "(a: 2)": {"a": 2},
    '(b: "c")': {"b": "c"},
    "(a: (a: 1), b: (b: 2))": {"a": {"a": 1}, "b": {"b": 2}},
    "(#B(a: 3))": Tagged("B", {"a": 3}),
}
_TESTS = {
    "!= null": lambda x: x is not None,
    "is Integer": lambda x: type(x) is int,
    "is String | Null": lambda x: x is None or type(x) is str,
    "is #A": lambda x: isinstance(x, Tagged) and x.name == "A",
    "is #(a: Integer)": lambda x: type(x) is dict and type(x.get("a")) is int,
    "is (a?: ?)": lambda x: type(x) is dict and x.keys() <= {"a"},
}


class UnannotatedProgram:
    def __init__(self, random, names=()):
        self._random, self._count = random, 0
        self.text, evaluate = self._any([*names], [], 3 if names else 4)
        self.value = lambda: evaluate({})

    def _fresh(self):
        self._count += 1
        return f"v{self._count}"

    def _any(self, names, functions, depth):
        random = self._random
        if depth <= 0 or random.random() < 0.1:
            if names and random.random() < 0.7:
                name = random.choice(names[-2:])
                return name, lambda values: values[name]
            text = random.choice([*_LEAVES])
            return text, lambda _: _LEAVES[text]
        forms = [self._operation, self._operation, self._choice, self._case, self._function]
        forms += [self._recursion, *[self._call] * 3 * bool(functions), *[self._test] * bool(names)]
        return random.choice(forms)(names, functions, depth - 1)

    def _operation(self, *place):
        template, compute = self._random.choice(_OPERATIONS)
        parts = [self._any(*place) for _ in range(template.count("{}"))]
        text = template.format(*(text for text, _ in parts))
        return f"({text})", lambda values: compute(*(each(values) for _, each in parts))

    def _choice(self, *place):
        number, parts = self._random.randrange(2), [self._any(*place), self._any(*place)]
        return f'(if length("") == {number} then {parts[0][0]} else {parts[1][0]})', parts[number][
            1
        ]

    def _condition(self, names, depth=1):
        if not depth or self._random.random() < 0.6:
            name, test = self._random.choice(names[-2:]), self._random.choice([*_TESTS])
            return f"({name} {test})", lambda values: _TESTS[test](values[name])
        (a, left), (b, right) = self._condition(names, 0), self._condition(names, 0)
        return self._random.choice(
            [
                (f"({a} && !{b})", lambda values: left(values) and not right(values)),
                (f"({a} || {b})", lambda values: left(values) or right(values)),
            ]
        )

    def _test(self, *place):
        test, then, other = self._condition(place[0]), self._any(*place), self._any(*place)
        text = f"(if {test[0]} then {then[0]} else {other[0]})"
        return text, lambda values: (then if test[1](values) else other)[1](values)

    def _pattern(self, bound, depth):
        """Its function gives the bindings, or None."""
        form = self._random.choice(
            ["name", "name", "null", "1", *["A", "B", "_", "a", "()"] * depth]
        )
        if form == "name":
            bound.append(name := self._fresh())
            return name, lambda x: {name: x}
        if form in ("null", "1"):
            return form, lambda x: {} if x == {"null": None, "1": 1}[form] else None
        text, inner = self._pattern(bound, depth - 1)
        if form == "a":
            return f"(a: {text})", lambda x: inner(x["a"]) if type(x) is dict and "a" in x else None
        if form == "()":
            return f"({text}, _)", lambda x: inner(x[0]) if type(x) is tuple else None
        return (
            f"#{form}({text})",
            lambda x: inner(x.value) if isinstance(x, Tagged) and form in ("_", x.name) else None,
        )

    def _case(self, names, functions, depth):
        subject, arms = self._any(names, functions, depth - 1), []
        for level in self._random.choice([(2, 1, 0), (2, 0), (1, 0, 0), (2, 2, 1)]):
            bound = []
            pattern = self._pattern(bound, level)
            arms.append((pattern, self._any([*names, *bound], functions, depth)))

        def evaluate(values):
            value = subject[1](values)
            for (_, matching), (_, body) in arms:
                if (bindings := matching(value)) is not None:
                    return body(values | bindings)
            raise StuckError

        listed = ", ".join(f"{pattern} => {body}" for (pattern, _), (body, _) in arms)
        return f"(case ({subject[0]}) {{ {listed} }})", evaluate

    def _function(self, names, functions, depth):
        name, parameter = self._fresh(), self._fresh()
        body = self._any([*names, parameter], functions, depth)
        rest = self._any(names, [*functions, name], depth + (depth < 2))

        def evaluate(values):
            return rest[1](values | {name: lambda x: body[1](values | {parameter: x})})

        return f"(let {name} = {parameter} -> {body[0]}; {rest[0]})", evaluate

    def _recursion(self, names, functions, depth):
        """It takes off each tag `#A`, and works on what that gave."""
        name, inner = self._fresh(), self._fresh()
        step, base = (self._any([*names, inner], functions, depth - 1) for _ in range(2))
        rest = self._any(names, [*functions, name], depth + (depth < 2))

        def evaluate(values):
            def function(x):
                if isinstance(x, Tagged) and x.name == "A":
                    return step[1](values | {inner: function(x.value)})
                return base[1](values | {inner: x})

            return rest[1](values | {name: function})

        arms = f"#A(y) => let {inner} = {name}(y); {step[0]}, {inner} => {base[0]}"
        return f"(let rec {name} = x -> case x {{ {arms} }}; {rest[0]})", evaluate

    def _call(self, names, functions, depth):
        name, argument = self._random.choice(functions), self._any(names, functions, depth)
        return f"{name}({argument[0]})", lambda values: values[name](argument[1](values))
