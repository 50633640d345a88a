"""How long checking a query takes, and how that grows with its length.

The query is sections of 25 lines, which use most of the language and each build on the one before.
A check is all that the editor waits for: parsing, names, types and lints.
"""

import gc
import json
import time
from statistics import median

from compiler.diagnostics.source import Source, Syntax
from compiler.pipeline import compile_query, format_query
from compiler.resolve.surroundings import Surroundings
from tests.support.language import ONTOLOGY

ROUNDS = 15
SECTION = """\
// Section NEW: the vessels that matter, and what they are worth.
type RangeNEW<T: Number> = (low: T, high: T);
newtype ScoreNEW = (name: String, points: Number, tags: List<String>);
let limit_NEW = input("limit_NEW", Number, 100);
let range_NEW: RangeNEW<Number> = (low: limit_NEW / 2, high: limit_NEW * 2 + total_OLD);
let within_NEW = fn<T: Number>(range: RangeNEW<T>, value: Number | Null): Boolean ->
  value >= range.low && value < range.high;
let label_NEW = name -> string::concat(upper(name), "!");
let score_NEW = (v: Vessel) -> ScoreNEW(
  name: label_NEW(v.name),
  points: if v.afloat ?? false then (v.length ?? 0) * 1.5 else 0,
  tags: v.tag ?? [],
);
let docked_NEW =
  match (f: Ferry) -[:DocksAt]-> (p)
  where starts_with(p.name, "K") && f.seats > limit_NEW
  return (ferry: f.name, port: p.name);
let scores_NEW =
  entities(Vessel)
  |> filter(v -> within_NEW(range_NEW, v.length))
  |> map(score_NEW)
  |> collect;
let weights_NEW = {"red": 2, "green": 3};
let total_NEW = list::fold(scores_NEW, 0, (sum, s) -> sum + s.points * (weights_NEW[s.name] ?? 1))
  + length(collect(docked_NEW));
"""


def query(lines):
    count = lines // SECTION.count("\n")
    sections = (SECTION.replace("NEW", f"{n + 1}").replace("OLD", f"{n}") for n in range(count))
    return Source("query", f"let total_0 = 0;\n{''.join(sections)}total_{count}")


def chain_of_lets(count):
    steps = "".join(f"let a{n + 1} = a{n} + {n};\n" for n in range(count))
    return Source("query", f"let a0 = 0;\n{steps}a{count}")


def as_jexpr(source):
    return Source("query", format_query(source, Syntax.JEXPR)[0], Syntax.JEXPR)


def milliseconds(source):
    gc.collect()
    started = time.perf_counter()
    compilation = compile_query(source, Surroundings(lambda: ONTOLOGY))
    elapsed = time.perf_counter() - started
    assert compilation.diagnostics == ()
    return 1000 * elapsed


def main():
    pairs = {
        "readable": (query(100), query(1000)),
        "J-Expr": (as_jexpr(query(100)), as_jexpr(query(1000))),
        "a chain of lets": (chain_of_lets(200), chain_of_lets(2000)),
    }
    figures = {}
    for name, (short, long) in pairs.items():
        # In turns, so that a busy moment of the machine slows both.
        rounds = [(milliseconds(short), milliseconds(long)) for _ in range(ROUNDS)]
        figures[name] = [median(times) for times in zip(*rounds, strict=True)]
        figures[name].append(median(ten / one for one, ten in rounds))
    print("                 once (ms)  ten times (ms)  growth")
    for name, (short, long, growth) in figures.items():
        print(f"{name:16} {short:9.1f}  {long:14.1f}  {growth:6.1f}")
    named = {
        "check_100_lines_ms": figures["readable"][0],
        "jexpr_100_lines_ms": figures["J-Expr"][0],
        "lets_2000_ms": figures["a chain of lets"][1],
        "growth_10x": max(growth for *_, growth in figures.values()),
    }
    print(json.dumps({name: round(figure, 1) for name, figure in named.items()}))


if __name__ == "__main__":
    main()
