"""Random programs in the readable syntax, each with the value that plain Python gives it."""

import json
from decimal import Decimal
from fractions import Fraction

from compiler.types import kinds
from compiler.types.relations import SLOT, Comprehension
from compiler.types.substitution import mentions, unfold
from compiler.values.kinds import ANY_TAG, Key, StructValue, Unprintable, Wrapped

_ATOMS = {
    kinds.INTEGER: (int,),
    kinds.NUMBER: (int, Decimal),
    kinds.STRING: (str,),
    kinds.BOOLEAN: (bool,),
    kinds.NULL: (type(None),),
}


def has_type(value, type_):
    """Judged from the value alone, with no use of subtyping."""
    match type_:
        case kinds.Alias():
            return has_type(value, unfold(type_))
        case kinds.Union():
            return any(has_type(value, member) for member in type_.parts)
        case kinds.Intersection():
            return all(has_type(value, member) for member in type_.parts)
        case kinds.ListType():
            return type(value) is list and all(has_type(each, type_.element) for each in value)
        case kinds.TupleType():
            fits = type(value) is tuple and len(value) == len(type_.parts)
            return fits and all(map(has_type, value, type_.parts))
        case kinds.StructType(fields=fields):
            own = value.fields if isinstance(value, StructValue) else None
            fits = (
                own is not None
                and own.keys() >= fields.keys() - type_.optional
                and (type_.open or own.keys() <= fields.keys())
            )
            return fits and all(has_type(own[name], fields[name]) for name in own if name in fields)
        case kinds.DictType():
            return type(value) is dict and all(
                has_type(key.value if isinstance(key, Key) else key, type_.key)
                and has_type(each, type_.value)
                for key, each in value.items()
            )
        case kinds.Opaque():
            return (
                isinstance(value, Wrapped)
                and (value.tag is type_.tag or (type_.tag is ANY_TAG and value.tag.is_structural))
                and has_type(value.value, type_.inner)
            )
        case kinds.Folded():
            return has_type(value, type_.unfolded())
        case Comprehension(columns=columns):
            fits = has_type(value, type_.filled([kinds.UNKNOWN] * len(columns)))
            return fits and has_type(tuple(map(_at_slot, value, columns)), type_.relation)
        case kinds.ClosureType():
            return isinstance(value, Unprintable)
    return type_ is kinds.UNKNOWN or type(value) in _ATOMS.get(type_, ())


def _at_slot(value, column):
    if column is SLOT:
        return value
    parts = (value.value,) if isinstance(value, Wrapped) else value
    return next(
        _at_slot(*pair) for pair in zip(parts, column.parts, strict=True) if mentions(pair[1], SLOT)
    )


def as_plain(data):
    """JSON with exact fractions, as the programs' own values are."""
    if isinstance(data, dict):
        return {key: as_plain(each) for key, each in data.items()}
    if isinstance(data, list | tuple):
        return [as_plain(each) for each in data]
    return (
        repr(data)
        if isinstance(data, bool)
        else Fraction(data)
        if isinstance(data, int | Decimal)
        else data
    )


_NAMES = ["a", "b", "c", "type", "é", "`if`", "`+`", "`https://example.org/x/`", "`input`", "Tall"]
_SCALARS = ["Integer", "Number", "String", "Boolean"]


class RandomProgram:
    """A type is a scalar's name, or a tuple that starts with its form.

    Each expression is made as its text and a function of the variables. With `slips` above 0, an
    expression is now and then of another type than its place needs.
    """

    def __init__(self, random, slips=0.0):
        self._random, self._slips, self._count = random, slips, 0
        self.text, evaluate = self._of(self._type(2, functions=False), {}, 4)
        self.value = lambda: evaluate({})

    def _fresh(self, prefix):
        self._count += 1
        return f"{prefix}{self._count}"

    def _type(self, depth, functions=True):
        random = self._random
        if depth == 0 or random.random() < 0.5:
            return random.choice(_SCALARS)
        form = random.choice(
            ["list", "struct", "tuple", "option", "dict", "maybe", *["fn"] * functions]
        )
        inner = [self._type(depth - 1, functions) for _ in range(2)]
        return (
            (form, *inner)
            if form in ("struct", "tuple", "fn")
            else (form, random.choice(_SCALARS) if form == "maybe" else inner[0])
        )

    def _spell(self, type_):
        if isinstance(type_, str):
            return type_
        templates = {
            "list": "List<{}>",
            "option": "Option<{}>",
            "dict": "Dict<String, {}>",
            "maybe": "({} | Null)",
            "struct": "(x: {}, y: {})",
            "tuple": "({}, {})",
            "fn": "(fn({}) -> {})",
        }
        return templates[type_[0]].format(*map(self._spell, type_[1:]))

    def _of(self, type_, scope, depth):
        random = self._random
        if random.random() < self._slips:
            type_ = self._type(1)
        named = [name for name, own in scope.items() if own == type_]
        if named and random.random() < (0.3 if depth > 0 else 0.9):
            name = random.choice(named)
            return name, lambda values: values[name]
        general = [
            self._let,
            self._if,
            self._call,
            self._generic,
            self._field,
            self._named_type,
            self._fold,
            self._element,
            self._inferred,
        ]
        make = random.choice(general) if depth > 0 and random.random() < 0.5 else self._own
        text, evaluate = make(type_, scope, depth - 1)
        comment = random.choice(
            [""] * 20
            + [
                f"/* {self._fresh('c')} */ ",
                f"// {self._fresh('c')}\n",
                f"\n// {self._fresh('c')}\n\n",
            ]
        )
        return f"{comment}({text})", evaluate

    def _combine(self, template, compute, types, scope, depth):
        parts = [self._of(each, scope, depth) for each in types]
        text = template.format(*(text for text, _ in parts))
        return text, lambda values: compute(*(evaluate(values) for _, evaluate in parts))

    # Forms that give any type

    def _let(self, type_, scope, depth):
        name, own = self._random.choice(_NAMES), self._type(2)
        value, body = self._of(own, scope, depth), self._of(type_, {**scope, name: own}, depth)
        annotation = f": {self._spell(own)}" * (self._random.random() < 0.4)
        text = f"let {name}{annotation} = {value[0]}; {body[0]}"
        return text, lambda values: body[1]({**values, name: value[1](values)})

    def _if(self, type_, scope, depth):
        return self._combine(
            "if {} then {} else {}",
            lambda c, a, b: a if c else b,
            ["Boolean", type_, type_],
            scope,
            depth,
        )

    def _call(self, type_, scope, depth):
        own = self._type(1)
        template = self._random.choice(["{}({})", "{1} |> ({0})"])
        return self._combine(template, lambda f, x: f(x), [("fn", own, type_), own], scope, depth)

    def _generic(self, type_, scope, depth):
        template = self._random.choice(
            [
                "let pick = fn<A, B>(one: A, other: B): A -> one; pick(other: {1}, one: {0})",
                "(fn<T>(x: T, f) -> f(x))({1}, _ -> {0})",
                "(fn<T: #(x: ?)>(both: T) -> both)((x: {0}, y: {1})).x",
                "option::unwrap_or(if {1} == null then {0}, {0})",
            ]
        )
        return self._combine(template, lambda one, _: one, [type_, self._type(1)], scope, depth)

    def _inferred(self, type_, scope, depth):
        template = self._random.choice(
            [
                "let first = (x, _y) -> x; first(first({0}, 1), first({1}, 2))",
                "case #A(x: {0}, y: {1}) {{ #B(x: 1) => null, #A(x: found) => found }}",
                "case (#C({0}), {1}) {{ (#A, _) => 1, (#_(found), _) => found }}",
                "let mark = r -> (..r, y: 1); (mark((z: {1})).z, mark((x: {0}, y: null))).1.x",
                "merge_deep((p: (x: {1})), (p: (x: ({0},)), q: 1) |> without(q)).p?.x.0",
                "let rec f = (n, x) -> if n < 1 then x else f(n - 1, x); f(2, ({0}, {1})).0",
                "(held -> if held is #A && held.1 != 7 then held.0 else held.0)(#A({0}, {1}))",
            ]
        )
        return self._combine(template, lambda one, _: one, [type_, self._type(1)], scope, depth)

    def _field(self, type_, scope, depth):
        form, template = self._random.choice([("struct", "{}.x"), ("tuple", "{}.0")])
        return self._combine(
            template,
            lambda both: both["x" if form == "struct" else 0],
            [(form, type_, self._type(1))],
            scope,
            depth,
        )

    def _element(self, type_, scope, depth):
        if not isinstance(type_, str):
            return self._own(type_, scope, depth)
        return self._combine(
            "{} ?? {}", lambda a, b: b if a is None else a, [("maybe", type_), type_], scope, depth
        )

    def _named_type(self, type_, scope, depth):
        name, spelt = self._fresh("T"), self._spell(type_)
        template = self._random.choice(
            [
                f"type {name} = {spelt}; {{}} as {name}",
                f"newtype {name}<T> = (item: T, next: {name}<T> | Null);"
                f" {name}(item: {{}}, next: null).item",
                f'input("{name}", {spelt}, {{}})',
            ]
        )
        return self._combine(template, lambda value: value, [type_], scope, depth)

    def _fold(self, type_, scope, depth):
        own = self._type(1)
        items, start = self._of(("list", own), scope, depth), self._of(type_, scope, depth)
        body = self._of(type_, {**scope, "a": type_, "b": own}, depth)

        def evaluate(values):
            result = start[1](values)
            for item in items[1](values):
                result = body[1]({**values, "a": result, "b": item})
            return result

        return f"{items[0]} |> list::fold({start[0]}, (a, b) -> {body[0]})", evaluate

    # Forms of one type

    def _own(self, type_, scope, depth):
        random = self._random
        if isinstance(type_, str) and (depth <= 0 or random.random() < 0.2):
            text = random.choice(
                {
                    "Integer": ["0", "1", "-3", "708663653625634816"],
                    "Number": ["2", "0.1", "-2.50", "1e2", "1e0"],
                    "String": ['""', '"a"', '"B\\n\\"😀"', '"// no comment"'],
                    "Boolean": ["true", "false"],
                }[type_]
            )
            return text, lambda _: json.loads(text, parse_float=Fraction)
        if type_[0] == "fn":
            name = random.choice(_NAMES)
            body = self._of(type_[2], {**scope, name: type_[1]}, depth)
            spelt = f"{name}: {self._spell(type_[1])}"
            head = random.choice(
                [name, f"({spelt})", f"({spelt})", f"fn({spelt}): {self._spell(type_[2])}"]
            )
            return f"{head} -> {body[0]}", lambda values: lambda x: body[1]({**values, name: x})
        choices = self._operations(type_)
        return self._combine(*random.choice(choices[:1] if depth <= 0 else choices), scope, depth)

    def _operations(self, type_):
        """The first has no operand of a larger type, so that every expression ends."""
        other, same = self._random.choice(_SCALARS), [type_, type_]
        match type_:
            case "Integer" | "Number":
                return [
                    ("{} + {}", lambda a, b: a + b, same),
                    ("{} - {}", lambda a, b: a - b, [type_, "Integer"]),
                    ("{} * {}", lambda a, b: a * b, same),
                    ("-{}", lambda a: -a, [type_]),
                    ("{} / 8", lambda a: Fraction(a) / 8, same[:1])
                    if type_ == "Number"
                    else ("{} ^ {}", lambda a, b: a ^ b, same),
                    ("length({})", len, [("list", other)]),
                    ("list::sum({})", sum, [("list", type_)]),
                    ("mod({}, 7) << 1", lambda a: a % 7 * 2, ["Integer"]),
                ]
            case "String":
                return [
                    ("string::concat({}, {})", lambda a, b: a + b, same),
                    ("upper({})", str.upper, same[:1]),
                ]
            case "Boolean":
                return [
                    ("{} && {}", lambda a, b: a and b, same),
                    ("{} || {}", lambda a, b: a or b, same),
                    ("!{}", lambda a: not a, same[:1]),
                    (
                        "{} <= {}",
                        lambda a, b: a <= b,
                        [self._random.choice(["Number", "String"])] * 2,
                    ),
                    (
                        "{} == {}",
                        lambda a, b: as_plain(a) == as_plain(b),
                        [("list", other), ("list", self._random.choice([other, "Number"]))],
                    ),
                ]
            case "list", element:
                return [
                    ("[{}, {}]", lambda *both: [*both], [element] * 2),
                    (f"[] as {self._spell(type_)}", list, []),
                    (
                        "{} |> map({})",
                        lambda items, f: [*map(f, items)],
                        [("list", other), ("fn", other, element)],
                    ),
                    (
                        "filter({}, {})",
                        lambda items, f: [*filter(f, items)],
                        [type_, ("fn", element, "Boolean")],
                    ),
                    ("dict::values({})", lambda entries: [*entries.values()], [("dict", element)]),
                ]
            case "struct", *parts:
                return [("y: {1}, x: {0}", lambda x, y: {"x": x, "y": y}, parts)]
            case "tuple", *parts:
                return [("{}, {}", lambda *both: both, parts)]
            case "option", element:
                return [
                    ("Some({})", lambda x: x, [element]),
                    ("None()", lambda: None, []),
                    ("if {} then {}", lambda c, x: x if c else None, ["Boolean", element]),
                ]
            case "dict", element:
                return [
                    (
                        '{{"k": {}, {}: {}}}',
                        lambda a, key, b: {"k": a, key: b},
                        [element, "String", element],
                    )
                ]
        return [
            ("null", lambda: None, []),
            (
                "{}[{}]",
                lambda items, n: items[n] if 0 <= n < len(items) else None,
                [("list", type_[1]), "Integer"],
            ),
            ("{}[{}]", dict.get, [("dict", type_[1]), "String"]),
        ]
