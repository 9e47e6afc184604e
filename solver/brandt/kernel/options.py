"""The rows of options.h, as attributes of this module.

>>> from brandt.kernel import options
>>> options.MOST_ELEMENTS
256
"""

from __future__ import annotations

from pathlib import Path
from typing import Any


def _rows() -> dict[str, float]:
    rows: dict[str, float] = {}
    for line in Path(__file__).with_name("options.h").read_text(encoding="utf-8").splitlines():
        match line.split():
            case ["#define", name, number, *_]:
                try:
                    rows[name] = int(number, 0)
                except ValueError:
                    rows[name] = float(number)
    return rows


_ROWS = _rows()


def __getattr__(name: str) -> Any:
    if name not in _ROWS:
        raise AttributeError(f"options.h has no row {name}")
    return _ROWS[name]
