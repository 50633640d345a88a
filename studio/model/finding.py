"""Finds entities by their labels."""

import numpy as np

from studio.engine.spans import Integers
from studio.model.scene.frame import Frame


def find_by_label(frame: Frame, text: str) -> Integers:
    """In any letter case. Those on the canvas come first, and among them whole labels."""
    graph, wanted = frame.scene.graph, text.strip().casefold()
    labels = graph.labels if wanted else ()
    versions = [place for place, label in enumerate(labels) if wanted in label.casefold()]
    entities, first = np.unique(graph.versions.owner[versions], return_index=True)
    is_part = [len(labels[versions[place]]) != len(wanted) for place in first.tolist()]
    return entities[
        np.lexsort((np.array(is_part), graph.is_link[entities], ~frame.present[entities]))
    ]
