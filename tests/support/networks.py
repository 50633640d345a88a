"""A large graph that changes, as CSV files."""

import numpy as np


def network(people, seed=0):
    """Three links for each person, over 25 years. Most stay in a community, and some go to hubs."""
    random, count = np.random.default_rng(seed), 3 * people
    source = np.arange(count) % people
    community = people // 25
    near = source // community * community + (random.random(count) ** 3 * community).astype(int)
    target = np.where(random.random(count) < 0.9, near, random.integers(people, size=count))
    target = np.where(target == source, source + 1, target) % people
    start = np.datetime64("2000-01-01") + random.integers(-3650, 7300, count)
    end = start + random.integers(2500, 9000, count)
    kinds = np.where(np.arange(people) % 5, "Person", "Firm")
    nodes = (f"n{n},{kind},{kind} {n},{n % 97}\n" for n, kind in enumerate(kinds))
    ties = zip(source, target, start.astype(str), end.astype(str), strict=True)
    return {
        "nodes_csv": "id,type,name,score\n" + "".join(nodes),
        "knows_csv": "source,target,valid_from,valid_to\n"
        + "".join(f"n{a},n{b},{since},{until}\n" for a, b, since, until in ties),
    }
