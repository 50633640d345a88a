"""The validator, against plain jsonschema on a schema in which every reference is written out."""

import random
from decimal import Decimal

import pytest
from jsonschema import Draft202012Validator

from compiler.ontology.builtin import BUILTIN_SCHEMAS
from compiler.ontology.schemas import OntologyError, Shape, read_schema
from compiler.ontology.validation import Validator
from compiler.values.json import dump_json, load_json
from compiler.values.kinds import Properties
from tests.support.ontologies import (
    HARBOUR,
    base,
    data_type,
    entity_type,
    holding,
    ontology_of,
    property_type,
    ref,
    to,
    url,
)

# Quarters are exact as floats, which the oracle gets where the validator gets decimals.
NUMBERS = [-1, 0, 0.25, 0.5, 1, 1.0, 2, 2.5, 3.0, 4]
TEXTS = ["", "a", "ab", "abc", "ü", "üü", "12", "b1"]
SCALARS = [*NUMBERS, *TEXTS, True, False, None]
KEYWORDS = {
    "Number": {
        "type": ["number", "integer"],
        **dict.fromkeys(["minimum", "exclusiveMinimum"], NUMBERS[:5]),
        **dict.fromkeys(["maximum", "exclusiveMaximum"], NUMBERS[4:]),
        "multipleOf": [0.5, 1, 2],
        "enum": [[0, 1, 2.5], [1.0, 3]],
        "const": [1],
    },
    "Text": {
        "minLength": [1, 2],
        "maxLength": [1, 2],
        "pattern": ["^a", "b$", "^[0-9]+$", "[$]|^$"],
        "enum": [["a", "ü"], ["ab", "a", ""]],
    },
    "List": {
        "items": [{"type": "boolean"}, {"type": "number", "minimum": 1}, {"type": "integer"}],
        "minItems": [1],
        "maxItems": [2],
    },
    "Value": {"anyOf": [[{"type": "string", "minLength": 2}, {"type": "integer"}]]},
}
KEYWORDS_OF_DATA = {key for keywords in KEYWORDS.values() for key in keywords}


class Maker:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.data = {name: name for name in (*KEYWORDS, "Boolean", "Null", "Object")}
        self.properties = []
        self.documents = [
            *(self.data_type(f"D{number}") for number in range(8)),
            *(self.property_type(f"P{number}") for number in range(6)),
        ]
        # Each property keeps one slot, as inheritance demands.
        slots = self.slots(4)
        for number in range(4):
            parents = [f"E{each}" for each in range(number) if self.random.random() < 0.5]
            own = self.object(dict(self.random.sample([*slots.items()], 2)))
            self.documents.append(entity_type(f"E{number}", parents=parents) | own)

    def data_type(self, title):
        root = self.random.choice([*KEYWORDS])
        kin = [name for name, own in self.data.items() if own == root]
        parents = self.random.sample(kin, min(len(kin), self.random.randint(1, 2)))
        self.data[title] = root
        keys = self.random.choices([*KEYWORDS[root]], k=self.random.randint(1, 2))
        constraints = {key: self.random.choice(KEYWORDS[root][key]) for key in keys}
        return data_type(title, root, **constraints) | {"allOf": [*map(ref, parents)]}

    def property_type(self, title):
        document = property_type(title, *self.choices(2))
        self.properties.append(title)
        return document

    def choices(self, depth):
        def choice():
            match self.random.randrange(5 if depth else 1):
                case 3:
                    return self.array({"oneOf": self.choices(depth - 1)})
                case 4:
                    return self.object(self.slots(2))
            return ref(self.random.choice([*self.data]))

        return [choice() for _ in range(self.random.randint(1, 2))]

    def array(self, items):
        bounds = {"minItems": self.random.randint(0, 2), "maxItems": self.random.randint(1, 3)}
        kept = {key: bound for key, bound in bounds.items() if self.random.random() < 0.5}
        return {"type": "array", "items": items, **kept}

    def slots(self, most):
        titles = self.random.sample(self.properties, min(most, len(self.properties)))
        return {
            base(title): self.array(ref(title)) if self.random.random() < 0.3 else ref(title)
            for title in titles
        }

    def object(self, slots):
        required = [key for key in slots if self.random.random() < 0.3]
        return {"type": "object", "properties": slots, "required": required}

    def value(self, schema):
        """One that is near to fitting an expanded schema."""
        pick = self.random.choice
        if self.random.random() < 0.05:
            return pick([*SCALARS, [], {}, {base("P0"): 1}])
        if "anyOf" in schema:
            return self.value(pick(schema["anyOf"]))
        if "properties" in schema:
            slots = schema["properties"].items()
            return {key: self.value(slot) for key, slot in slots if self.random.random() < 0.7}
        if schema.get("type") == "array":
            return [self.value(schema.get("items", {})) for _ in range(pick([0, 1, 1, 2, 2, 3, 4]))]
        if schema.get("allOf"):
            return self.value(schema["allOf"][0])
        by_type = {"string": TEXTS, "number": NUMBERS, "boolean": [True], "null": [None]}
        return pick((by_type | {"object": [{}]}).get(schema.get("type"), SCALARS))


def expanded(part, documents):
    if "$ref" in part:
        return expanded(documents[part["$ref"]], documents)
    parents = [expanded(parent, documents) for parent in part.get("allOf", ())]
    if part.get("kind") == "dataType":
        own = {key: part[key] for key in KEYWORDS_OF_DATA if key in part}
        return own | ({"allOf": parents} if parents else {})
    if "oneOf" in part:
        return {"anyOf": [expanded(choice, documents) for choice in part["oneOf"]]}
    if part["type"] == "array":
        return part | {"items": expanded(part["items"], documents)}
    own = {key: expanded(slot, documents) for key, slot in part["properties"].items()}
    return {
        "type": "object",
        "properties": {key: one for each in parents for key, one in each["properties"].items()}
        | own,
        "required": [*part["required"], *(key for each in parents for key in each["required"])],
        "additionalProperties": False,
    }


def exact(data):
    return load_json(dump_json(data))


@pytest.mark.parametrize("first_seed", [0, 10, 20])
def test_random_values_fit_random_types_just_when_jsonschema_says_so(first_seed):
    verdicts = []
    for seed in range(first_seed, first_seed + 10):
        maker = Maker(seed)
        documents = {each.url: each.document for each in BUILTIN_SCHEMAS}
        documents |= {each["$id"]: each for each in maker.documents}
        ontology = ontology_of(exact(maker.documents))
        validator = Validator(ontology)
        for document in maker.documents:
            shape = Shape(reference=document["$id"])
            if closed := ontology.entity_types.get(document["$id"]):
                shape = Shape(properties=dict(closed.slots), required=tuple(closed.required))
            schema = expanded(document, documents)
            oracle = Draft202012Validator(schema)
            for value in (maker.value(schema) for _ in range(20)):
                verdicts.append(oracle.is_valid(value))
                cause = validator.check(shape, exact(value))
                assert (cause is None) == verdicts[-1], (seed, document["title"], value, cause)
    assert 0.25 < sum(verdicts) / len(verdicts) < 0.75


PAIR = {"items": False, "prefixItems": [{"type": "number"}, {"type": "string"}]}
POSITIVE = {"type": "number", "minimum": 0, "exclusiveMinimum": True}
UUID = "12345678-1234-1234-1234-123456789abc"


@pytest.mark.parametrize(
    ("parent", "constraints", "fitting", "misfit"),
    [
        ("Metres", {"maximum": 10}, 10, -1),
        ("Metres", {"maximum": 10}, 0, Decimal("10.01")),
        ("Number", POSITIVE, 1, 0),
        ("List", {"items": POSITIVE}, [1], [0]),
        ("Value", {"anyOf": [POSITIVE]}, 1, 0),
        ("Number", {"multipleOf": Decimal("0.1")}, Decimal("0.3"), Decimal("0.35")),
        ("Number", {"multipleOf": Decimal("0.01")}, 10**40, Decimal("1e-40")),
        ("Number", {"multipleOf": 2}, Decimal("1e40"), Decimal("1e999999999")),
        ("Number", {"type": "number"}, 1, True),
        ("List", PAIR, [1, "a"], [1]),
        ("List", PAIR, [1, "a"], [1, "a", 2]),
        ("Text", {"pattern": "^[0-9]{5}$"}, "01067", "01067\n"),
        ("Text", {"pattern": r"^(?<sign>\$|[$€])(?<!€)$"}, "$", "€"),
        ("Text", {"format": "date"}, "2020-02-29", "2021-02-29"),
        ("Text", {"format": "time"}, "10:00:00+01:00", "10:00:00"),
        ("Text", {"format": "date-time"}, "2020-01-01T00:00:00Z", "2020-01-01"),
        ("Text", {"format": "date-time"}, "2020-01-01T00:00:00Z", "2020-01-01T00:00:00Z\n"),
        ("Text", {"format": "uri"}, "https://example.org/", "no uri"),
        ("Text", {"format": "duration"}, "P1D", "a day"),
        ("Text", {"format": "hostname"}, "example.org", "no host"),
        ("Text", {"format": "ipv4"}, "192.0.2.1", "192.0.2"),
        ("Text", {"format": "ipv6"}, "2001:db8::1", "2001:db8"),
        ("Text", {"format": "email"}, "ada@example.org", "ada @"),
        ("Text", {"format": "uuid"}, UUID, f"{UUID[:-4]}-{UUID[-4:]}"),
        ("Text", {"format": "regex"}, "a+", "a{99999999999999}"),
    ],
)
def test_constraints_that_the_oracle_cannot_judge(parent, constraints, fitting, misfit):
    validator = Validator(ontology_of([*HARBOUR, data_type("D", parent, **constraints)]))
    assert validator.check(Shape(reference=url("D")), fitting) is None
    assert validator.check(Shape(reference=url("D")), misfit)


def test_a_nested_misfit_is_given_with_its_path():
    value = Properties({base("Email"): "a", base("Contact"): {base("Email"): 3}}.items(), {})
    cause = Validator(ontology_of(HARBOUR)).check(Shape(reference=url("Contact")), value)
    assert cause == "`contact`: `email`: expected text, found 3"


@pytest.mark.parametrize(
    ("documents", "cause"),
    [
        ([data_type("D", "List", items=ref("Elsewhere"))], "only in `allOf`"),
        ([data_type("D", "Text", pattern="a{99999999999999}")], "malformed constraint"),
        ([data_type("D", "Number", minimum="1", maximum=2)], "malformed constraint"),
        ([data_type("D", "Metres", maximum=-1)], "both `minimum` 0 and `maximum` -1"),
        ([data_type("D", "Metres", exclusiveMaximum=0)], "both `minimum` 0 and `exclusiveM"),
        ([data_type("D", "Text", minLength=3, maxLength=2)], "both `minLength` 3"),
        ([data_type("D", "Day", format="email")], "the formats `date` and `email`"),
        ([data_type("D", "Metres", enum=[-1, -2])], "none of its allowed values"),
        ([property_type("P", holding() | {"required": [base("Name")]})], "does not list it"),
        ([property_type("P", to("Text", minItems=2, maxItems=1))], "no list has at least 2"),
        (
            [entity_type("Tug", parents=["Vessel"], links={"Docks At": to(minItems=2)})],
            "at least 2 and at most 1",
        ),
    ],
)
def test_a_new_type_that_nothing_could_fit_is_refused(documents, cause):
    with pytest.raises(OntologyError, match=cause):
        ontology_of(HARBOUR).extended(map(read_schema, documents))


def test_such_a_type_that_is_stored_already_does_no_harm():
    stored = ontology_of([data_type("D", "Number", minimum=1, maximum=0)])
    assert url("A") in stored.extended([read_schema(entity_type("A"))]).all_types
