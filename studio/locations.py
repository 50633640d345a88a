"""Where the studio's own files and the user's workspaces are."""

import os
from pathlib import Path

from platformdirs import user_data_path

_PACKAGE = Path(__file__).parent
# A wheel holds these folders inside the package, and a checkout beside it.
_BUNDLED = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent

THEMES = _BUNDLED / "themes"
ICON = _BUNDLED / "resources" / "icon.svg"
EXAMPLE_GRAPH = _BUNDLED / "resources" / "example" / "graph"
EXAMPLE_QUERIES = _BUNDLED / "resources" / "example" / "queries"


def data_folder() -> Path:
    return Path(os.environ.get("HASHQL_HOME") or user_data_path("hashql-studio", appauthor=False))


def default_workspace() -> Path:
    return data_folder() / "workspace"
