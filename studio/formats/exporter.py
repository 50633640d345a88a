"""The formats of export, by suffix."""

from collections.abc import Callable
from pathlib import Path

from studio.engine.excerpt import Excerpt
from studio.errors import StudioError
from studio.formats.csv_archive import write_csv_archive
from studio.formats.gexf import write_gexf
from studio.formats.graphml import write_graphml
from studio.formats.hash_subgraph import write_hash_subgraph

WRITERS: dict[str, Callable[[Excerpt, Path], None]] = {
    ".graphml": write_graphml,
    ".gexf": write_gexf,
    ".json": write_hash_subgraph,
    ".zip": write_csv_archive,
}
"""The other formats are pictures, which need Qt."""
TITLES = {
    ".graphml": "GraphML",
    ".gexf": "GEXF, for Gephi",
    ".json": "HASH subgraph",
    ".zip": "CSV files with their ontology",
    ".png": "PNG picture",
    ".svg": "SVG picture",
    ".pdf": "PDF picture",
}


def format_of(path: Path) -> str:
    if (suffix := path.suffix.lower()) not in TITLES:
        *others, last = TITLES
        message = f"the suffix chooses the format: end {path} in {', '.join(others)} or {last}"
        raise StudioError("export::unknown-format", message)
    return suffix
