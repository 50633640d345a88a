"""Writes the example graph: thirteen years of a fictional town's housing register.

Usage: python packaging/example/make.py [FOLDER]

The register opens in 2014. It hears of moves and sales late, and corrects some of its entries.
The same files come out every time.
"""

import csv
import json
import sys
from pathlib import Path

from housing_types import ontology
from town import Town

FOLDER = Path(__file__).parents[2] / "resources" / "example" / "graph"


def write_example(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    text = json.dumps(ontology(), indent=2, ensure_ascii=False)
    (folder / "ontology.json").write_text(f"{text}\n", encoding="utf-8", newline="\n")
    for name, rows in Town().register.files.items():
        with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as stream:
            widest = max(rows, key=len)
            writer = csv.DictWriter(stream, list(widest), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)


if __name__ == "__main__":
    write_example(Path(sys.argv[1]) if len(sys.argv) > 1 else FOLDER)
