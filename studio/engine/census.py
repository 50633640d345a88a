"""How many entities each type has, and which values a property takes."""

from collections import Counter
from typing import NamedTuple

from compiler.sql import timing
from compiler.sqltext.fragments import array_parameter, parameter, sql, statement
from compiler.temporal.axes import AxesRequest
from compiler.values.json import dump_json, load_json
from compiler.values.kinds import Scalar
from studio.store.snapshot import Snapshot

MOST_VALUES = 200
# In lax mode, `[*]` gives the elements of a list, and any other value as it is.
_VALUES = """
    SELECT value::text, count(DISTINCT entity) AS entities
    FROM hashql.versions, jsonb_path_query(properties, {}) AS value
    WHERE type_set = ANY({}) AND upper_inf(transaction_time)
      AND jsonb_typeof(value) IN ('string', 'number', 'boolean')
      AND strpos(lower(value #>> ARRAY[]::text[]), lower({})) > 0
    GROUP BY value ORDER BY entities DESC, value LIMIT {}"""


class ValueQuestion(NamedTuple):
    types: frozenset[str]
    urls: tuple[str, ...]
    """Of the property, after those that it lies inside."""
    containing: str = ""


def count_by_type(snapshot: Snapshot, request: AxesRequest) -> Counter[str]:
    """By base URL, each with its subtypes. Both axes are pinned."""
    visible = timing.visible(sql("versions"), request.resolve(snapshot.now))
    counting = sql("SELECT type_set, count(*) FROM hashql.versions WHERE {} GROUP BY 1", visible)
    vocabulary, counts = snapshot.vocabulary, Counter[str]()
    for type_set, count in snapshot.channel.fetch(statement(counting)):
        types = map(
            vocabulary.ontology.entity_types.__getitem__, vocabulary.catalog.type_sets[type_set]
        )
        counts.update({base: count for closed in types for base in closed.lineage})
    return counts


def common_values(snapshot: Snapshot, question: ValueQuestion) -> list[tuple[Scalar, int]]:
    """Each with the entities that have it at some time, as believed now. The commonest first."""
    catalog, (outermost, *inner) = snapshot.vocabulary.catalog, question.urls
    if outermost not in catalog.property_keys:
        return []
    keys = "".join(f".{dump_json(key)}" for key in (catalog.property_keys[outermost], *inner))
    type_sets = [number for number, urls in catalog.type_sets.items() if question.types & {*urls}]
    asking = sql(
        _VALUES,
        parameter(f"${keys}[*]", "jsonpath"),
        array_parameter(type_sets, "integer"),
        parameter(question.containing.replace("\0", ""), "text"),
        parameter(str(MOST_VALUES), "integer"),
    )
    found = ((load_json(text), count) for text, count in snapshot.channel.fetch(statement(asking)))
    return [(value, count) for value, count in found if isinstance(value, Scalar)]
