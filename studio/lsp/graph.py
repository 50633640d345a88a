"""The ontology that the language server checks against."""

import asyncio
import math
import time
from collections.abc import Callable

from compiler.ontology.ontology import Ontology
from studio.engine.engine import Engine
from studio.errors import StudioError

_FRESH_SECONDS = 5


class GraphOntology:
    """The compiler's thread calls it, so the store opens only once a text needs the graph."""

    def __init__(self, engine: Engine, warn: Callable[[str], None]) -> None:
        self._engine, self._warn, self._loop = engine, warn, asyncio.get_running_loop()
        self._known: Ontology | None = None
        self._read_at, self._has_warned = -math.inf, False

    def __call__(self) -> Ontology:
        """While the store cannot be reached, the last that was read serves."""
        if time.monotonic() - self._read_at > _FRESH_SECONDS:
            try:
                self._known, self._has_warned = self._engine.read_ontology(), False
            except StudioError as error:
                if not self._has_warned:
                    self._loop.call_soon_threadsafe(self._warn, str(error))
                self._has_warned = True
            self._read_at = time.monotonic()
        return self._known or Ontology()
