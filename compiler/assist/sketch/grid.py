"""A cell for each element. A link stands between its ends, and a link from a link below that."""

from compiler.assist.sketch.model import Key, Sketch


def place_on_grid(sketch: Sketch) -> dict[Key, tuple[int, int]]:
    """Rows and columns, by key. Adding to the pattern moves little."""
    connections, cells = sketch.connections(), dict[Key, tuple[int, int]]()
    links = {each.link for each in connections}

    def new_row() -> int:
        return max((row for row, _ in cells.values()), default=-1) + 1

    def spread(key: Key) -> None:
        row, column = cells[key]
        for each in connections:
            if key not in (each.source, each.target) or each.link in cells:
                continue
            is_free = key not in links and (row, column + 1) not in cells.values()
            cell = (row if is_free else new_row(), column + (key not in links))
            reached = [each.link, *(end for end in {each.source, each.target} if end not in cells)]
            cells.update({found: (cell[0], cell[1] + step) for step, found in enumerate(reached)})
            for found in reached:
                spread(found)

    for key in sorted(sketch.elements, key=lambda key: key in links):
        if key not in cells:
            cells[key] = (new_row(), 0)
            spread(key)
    return cells
