"""Random queries, with their answers at one instant.

An answer is a list of rows in their order, each a value with the ids that its pattern bound.
"""

from tests.support.expressions import Expressions, quotient
from tests.support.naive import Version, tagged


def rank(value):
    if isinstance(value, Version):
        return 3, value.id[0] == "l", value.id
    if value is None:
        return (4,)
    return 2 if isinstance(value, bool) else 1 if isinstance(value, str) else 0, value


def in_order(rows, key, descending):
    present = [row for row in rows if key(row) is not None]
    nulls = [row for row in rows if key(row) is None]
    return sorted(present, key=lambda row: rank(key(row)), reverse=descending) + nulls


_AGGREGATES = {
    "count({})": len,
    "count(distinct {})": lambda values: len({*map(tagged, values)}),
    "min({})": lambda values: min(values, key=rank, default=None),
    "max({})": lambda values: max(values, key=rank, default=None),
    "sum({})": sum,
    "mean({})": lambda values: quotient(sum(values), len(values)) if values else None,
}


class Match(Expressions):
    def __init__(self, random):
        super().__init__(random)
        self.text, self._bindings, self._names = self._match([], depth=0)
        self._optional = []
        while self._may_nest(0.3):
            self._add_optional_part()
        shape = random.choice([self._plainly, self._plainly, self._grouped, self._grouped])
        self.answer, sortable = shape()
        if sortable and random.random() < 0.5:
            self._add_order(random.sample(sortable, min(len(sortable), random.randint(1, 2))))
        if random.random() < 0.3:
            count, whole = random.randrange(5), self.answer
            self.text += f" limit {count}"
            self.answer = lambda world: whole(world)[:count]

    def _add_optional_part(self):
        (text, more, names), before = self._match(self._names, 1), self._bindings
        own = names[len(self._names) :]
        self.text += f" optional {text}"
        self._optional += own
        self._bindings = lambda world, given: [
            each
            for binding in before(world, given)
            for each in more(world, binding) or [binding | dict.fromkeys(own)]
        ]

    def _operand(self, make):
        """Or a property from an optional part."""
        if not self._optional or self._random.random() < 0.4:
            return make(self._names)
        name = self._random.choice(self._optional)
        return f"{name}.size", lambda world, of: of[name] and world[of[name]].value("size")

    def _route(self):
        name, (start, end, way) = self._routes.popitem()

        def sizes(world, binding):
            return [link.value("size") for link in world.ways(binding[start], *way)[binding[end]]]

        return f"map({name}, link -> link.size)", sizes

    def _plainly(self):
        fields = [self._operand(self._value) for _ in range(self._random.randint(1, 2))]
        hidden_text, hidden = self._operand(self._plain)
        sortable = [n for n, (text, _) in enumerate(fields) if text not in self._names]
        fields += [self._route()] if self._routes else []
        self._returning("", [text for text, _ in fields])

        def answer(world):
            return [
                (
                    {f"f{n}": evaluate(world, binding) for n, (_, evaluate) in enumerate(fields)},
                    {*binding.values()} - {None},
                    hidden(world, binding),
                )
                for binding in self._bindings(world, {})
            ]

        return answer, [*map(_field, sortable), (hidden_text, lambda row: row[2])]

    def _grouped(self):
        random = self._random
        # A field that names no variable is no key.
        keys = [self._operand(self._value) for _ in range(random.choice([0, 1, 1, 2]))]
        keys = [key for key in keys if any(name in key[0] for name in self._names + self._optional)]
        results = [self._aggregate() for _ in range(random.randint(not keys, 2))]
        self._returning("" if results else "distinct ", [text for text, _ in keys + results])

        def answer(world):
            groups = {} if keys else {(): ([], [])}
            for binding in self._bindings(world, {}):
                values = [evaluate(world, binding) for _, evaluate in keys]
                groups.setdefault(tuple(map(rank, values)), (values, []))[1].append(binding)
            rows = []
            for _, (values, members) in sorted(groups.items()):
                values += [evaluate(world, members) for _, evaluate in results]
                bound = {id_ for binding in members for id_ in binding.values()} - {None}
                rows.append(({f"f{n}": value for n, value in enumerate(values)}, bound))
            return rows

        fields = enumerate(keys + results)
        return answer, [_field(n) for n, (text, _) in fields if text not in self._names]

    def _aggregate(self):
        if self._random.random() < 0.3:
            return "count()", lambda _, members: len(members)
        template, compute = self._random.choice(list(_AGGREGATES.items()))
        makers = {
            "c": [self._value],
            "s": [self._number],
            "m": [self._number, self._word, self._plain],
        }
        text, evaluate = self._operand(
            self._number if "mean" in template else self._random.choice(makers[template[0]])
        )

        def result(world, members):
            values = (evaluate(world, binding) for binding in members)
            return compute([value for value in values if value is not None])

        return template.format(text), result

    def _returning(self, word, texts):
        self.text += f" return {word}({', '.join(f'f{n}: {text}' for n, text in enumerate(texts))})"

    def _add_order(self, keys):
        directions, unsorted = [self._random.random() < 0.5 for _ in keys], self.answer
        words = (text + " desc" * down for (text, _), down in zip(keys, directions, strict=True))
        self.text += f" order by {', '.join(words)}"

        def answer(world):
            rows = unsorted(world)
            for (_, key), descending in reversed(list(zip(keys, directions, strict=True))):
                rows = in_order(rows, key, descending)
            return rows

        self.answer = answer


def _field(number):
    return f"f{number}", lambda row: row[0][f"f{number}"]


class Pipeline(Expressions):
    """A head, bodies that keep to entities, and an end."""

    def __init__(self, random):
        super().__init__(random)
        self._type = type_ = random.choice(["Thing", "Gadget", "Tie", "Knot"])
        self.text = f"entities({type_})"
        self.answer = lambda world: [(world[id_], {id_}) for id_ in world if world.has(id_, type_)]
        stages = [self._filter, self._hop, self._hop, self._order, self._limit, self._distinct]
        for _ in range(random.randrange(4)):
            self._then(*random.choice(stages)())
        self._then(*self._map())
        if stage := random.choice([None, self._limit, self._distinct, self._tail, self._tail]):
            self._then(*stage())

    def _then(self, text, stage):
        before = self.answer
        self.text += f" |> {text}"
        self.answer = lambda world: stage(world, before(world))

    def _function(self, make):
        self._count += 1
        name = f"v{self._count}"
        self._declared = [(name, self._type)]
        text, evaluate = make([name])
        return f"{name} -> {text}", lambda world, row: evaluate(world, {name: row[0].id})

    def _filter(self):
        text, test = self._function(lambda names: self._boolean(names, 1))
        return f"filter({text})", lambda world, rows: [row for row in rows if test(world, row)]

    def _hop(self):
        if self._type in ("Tie", "Knot") and self._random.random() < 0.7:
            side, self._type = self._random.randrange(2), None
            return f"flat_map(link -> {('source', 'target')[side]}(link))", lambda world, rows: [
                (world[link.ends[side]], bound) for link, bound in rows if link in world.links()
            ]
        side, type_ = self._random.randrange(2), self._random.choice(["Tie", "Knot"])
        self._type = type_
        return f"flat_map(e -> {('outgoing', 'incoming')[side]}(e, {type_}))", lambda world, rows: [
            (link, bound | {link.id})
            for entity, bound in rows
            for link in world.links(type_)
            if link.ends[side] == entity.id
        ]

    def _order(self):
        (text, key), descending = self._function(self._plain), self._random.random() < 0.5
        return f"order_by{'_descending' * descending}({text})", lambda world, rows: in_order(
            rows, lambda row: key(world, row), descending
        )

    def _limit(self):
        count = self._random.randint(1, 4)
        return f"limit({count})", lambda _, rows: rows[:count]

    def _distinct(self):
        def stage(_, rows):
            groups = {}
            for value, bound in rows:
                groups.setdefault(rank(value), (value, set()))[1].update(bound)
            return [row for _, row in sorted(groups.items())]

        return "distinct", stage

    def _map(self):
        (text, function), drops = self._function(self._value), self._random.random() < 0.3

        def stage(world, rows):
            values = [(function(world, row), row[1]) for row in rows]
            return [row for row in values if not drops or row[0] is not None]

        return f"{'filter_' * drops}map({text})", stage

    def _tail(self):
        def first(_, rows):
            value = rows[0][0] if rows else None
            return [(value, {value.id} if isinstance(value, Version) else set())]

        tails = {
            "first": first,
            "exists": lambda _, rows: [(bool(rows), set())],
            "count": lambda _, rows: [(len(rows), set().union(*(bound for _, bound in rows)))],
            "collect": lambda _, rows: rows,
        }
        return self._random.choice(list(tails.items()))


def random_question(random):
    return random.choice([Match, Match, Pipeline])(random)
