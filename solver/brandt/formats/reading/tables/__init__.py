"""Stage 5: a grid becomes a table, or is refused with the line and the cause. No other stage makes a table.

Each kind of grid has a module that says which cell is which product. `entries` says what a cell means, for all three.
"""

from __future__ import annotations

from brandt.formats.reading.grid import Drawing, Equations, Grid, Square
from brandt.formats.reading.options import Options
from brandt.table import Table


def table_of(grid: Grid, options: Options) -> Table:
    if grid.fault:
        raise grid.fault
    for text in grid.notes:
        options.note(text)
    if isinstance(grid, Drawing):
        from brandt.formats.reading.tables import drawings

        return drawings.table(grid, options)
    if isinstance(grid, Square):
        from brandt.formats.reading.tables import squares

        return squares.table(grid, options)
    from brandt.formats.reading.tables import equations

    assert isinstance(grid, Equations)
    return equations.table(grid, options)
