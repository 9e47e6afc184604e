"""The codes that stand in a table's arrays where there is no element, and the types of those arrays."""

from __future__ import annotations

from typing import Any, Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.signedinteger[Any]]
Bools = NDArray[np.bool_]

UNDEFINED: Final = -1
"""The entry `-`: there is no such product."""
UNKNOWN: Final = -2
"""The entry `?`: any element, or undefined."""
BLANK: Final = -3
"""An empty product cell: undefined to `check`, unknown to `complete`."""
STRAY: Final = -4
"""The entry `STRAY - k` is the text `strays[k]`, which names no element."""

ROWS: Final = ("source", "target", "inverse")


class Mark(NamedTuple):
    """How a file wrote an entry that may have been meant as a gap."""

    text: str
    entry: int
    is_usual: bool = False
    """Is it so usual for a gap that it is one where every product is defined?"""


def mapped(image: Ints, entries: Ints) -> Ints:
    """The entries with `image[x]` for each element x. Codes stay as they are."""
    result: Ints = image[np.maximum(entries, 0)]
    np.copyto(result, entries, where=entries < 0)
    return result
