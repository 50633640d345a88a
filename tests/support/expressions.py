"""Random patterns and expressions, each as its text and a function of a world and a binding."""

import json
import math
import re
from decimal import Context
from fractions import Fraction

from tests.support.naive import NUMBERS, SUBTYPES, WORDS, YEARS, tagged

_BOUNDS = [(0, 1), (1, 1), (1, 2), (2, 3), (1, 6), (2, 5), (0, None), (1, None), (3, None)]


class Expressions:
    def __init__(self, random):
        self._random, self._count = random, 0
        self._declared = []
        """Each name in scope with a type that it has been given."""
        self._routes = {}
        """The repeated links of the outermost pattern that have a name."""
        self._reading = {}
        self._allowance = 2
        """For parts that take the oracle long."""

    def _may_nest(self, chance):
        self._allowance -= (may := self._allowance > 0 and self._random.random() < chance)
        return may

    def _match(self, outer, depth):
        random, names, tests, joins = self._random, list(outer), [], []
        repeats, scope = [], len(self._declared)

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

        def repeated(previous):
            type_, (least, most) = random.choice([None, None, "Knot"]), random.choice(_BOUNDS)
            forward, name = (
                random.random() < 0.5,
                f"way{self._count}" * (random.random() < 0.6 > depth),
            )
            end, end_text = element("()")
            repeats.append((previous, end, (type_, least, most, forward)))
            if name := name * (name not in self._routes):
                self._routes[name] = repeats[-1]
            link = f"[{name}{f': {type_}' if type_ else ''}]"
            arrow = f"-{link}->" if forward else f"<-{link}-"
            return end, f" {arrow}{{{least},{'' if most is None else most}}} {end_text}"

        chains = []
        for _ in range(random.choice([1, 1, 2]) if not depth else 1):
            previous, text = element("()")
            for _ in range(random.choice([0, 1, 1, 1, 2]) if not chains else 1):
                if self._may_nest(0.2):
                    previous, step = repeated(previous)
                    text += step
                    continue
                (link, link_text), (end, end_text) = element("[]"), element("()")
                forward = random.random() < 0.5
                joins.append((link, previous, end) if forward else (link, end, previous))
                text += f" -{link_text}-> {end_text}" if forward else f" <-{link_text}- {end_text}"
                previous = end
            chains.append(text)
        self._declared += tests
        condition, holds = self._boolean(names, depth) if random.random() < 0.6 else ("", None)
        if depth:
            del self._declared[scope:]

        def bindings(world, given):
            found = [given]
            for name, type_ in tests:
                found = [
                    {**binding, name: id_}
                    for binding in found
                    for id_ in ([binding[name]] if name in binding else world)
                    if world.has(id_, type_)
                ]
                for link, *ends in joins:
                    found = [
                        binding
                        for binding in found
                        if binding.get(link) not in world
                        or all(
                            binding.get(v, id_) == id_
                            for v, id_ in zip(ends, world[binding[link]].ends, strict=True)
                        )
                    ]
            for start, end, way in repeats:
                ends = {id_: world.ways(id_, *way) for id_ in {each[start] for each in found}}
                found = [each for each in found if each[end] in ends[each[start]]]
            return [binding for binding in found if not holds or holds(world, binding)]

        text = f"match {', '.join(chains)}{condition and f' where {condition}'}"
        self._reading[text] = " ".join(self._names_read(text) - {name for name, _ in tests})
        return text, bindings, names

    def _names_read(self, text):
        """Without those that a pattern in it names, since that looks them up for itself."""
        for pattern in sorted(self._reading, key=len, reverse=True):
            text = text.replace(pattern, self._reading[pattern])
        return set(re.findall(r"\w+", text))

    def _property(self, names, field):
        name = self._random.choice(names)
        return f"{name}.{field}", lambda world, binding: world[binding[name]].value(field)

    def _number(self, names):
        random, roll = self._random, self._random.random()
        if self._may_nest(0.06):
            text, bindings, _ = self._match(names, 2)
            return f"count({text} return 1)", lambda *place: len(bindings(*place))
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
        if self._may_nest(0.15):
            return self._at_other_times(self._boolean(names, depth), names)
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

    def _at_other_times(self, operand, names, absent=False):
        """An entity that it reads must exist then, and still have its type."""
        (text, evaluate), random = operand, self._random
        needed = [each for each in self._declared if each[0] in self._names_read(text) & {*names}]

        def there(world, binding):
            exist = all(world.has(binding[name], type_) for name, type_ in needed)
            return evaluate(world, binding) if exist else absent

        if absent is False and random.random() < 0.6:
            word, test = random.choice([("ever", any), ("always", all)])
            return f"{word}({text})", lambda world, binding: test(
                there(each, binding) for each in world.throughout()
            )
        axis, year = random.choice(["decision", "transaction"]), random.choice(YEARS)
        return f'at({axis}: "{year}", {text})', lambda world, binding: there(
            world.at(axis, year), binding
        )

    def _value(self, names):
        roll, name = self._random.random(), self._random.choice(names)
        if roll < 0.25:
            return name, lambda world, binding: world[binding[name]]
        if self._may_nest(0.1):
            return self._at_other_times(self._property(names, "size"), names, absent=None)
        return self._boolean(names, 1) if roll < 0.6 else self._plain(names)

    def _binary(self, symbol, left, right):
        def evaluate(*place):
            return _OPERATORS[symbol](left[1](*place), right[1](*place))

        return f"({left[0]} {symbol} {right[0]})", evaluate


def quotient(dividend, divisor):
    """Exact if it ends, and otherwise to 34 digits or the whole part, whichever is longer."""
    exact = Fraction(dividend, divisor)
    if (exact * 10**100).denominator == 1:
        return exact
    digits = max(34, len(str(abs(int(exact)))))
    return Fraction(Context(prec=digits).divide(exact.numerator, exact.denominator))


_ON_NUMBERS = {
    "abs({})": abs,
    "floor({})": math.floor,
    "ceil(-{})": lambda n: math.ceil(-n),
    "round({})": lambda n: math.floor(abs(n) + Fraction(1, 2)) * (1 if n > 0 else -1),
    "floor({}) % 2": lambda n: abs(math.floor(n)) % 2 * (1 if n > 0 else -1),
    "mod(floor({}), -2)": lambda n: math.floor(n) % -2,
    "{} / 4": lambda n: n / 4,
    "{} / -3": lambda n: quotient(n, -3),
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
