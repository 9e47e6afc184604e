"""The library's advice, for the page: where the command has a flag, the page has a field or a button."""

from __future__ import annotations

import re

_CONTROLS = {
    "`brandt repair`": "Repair",
    "`brandt complete`": "Complete",
    "`brandt make`": "Make",
    "`brandt make FILE`": "Make",
    "--engine z3": "`brandt check --engine z3`",
    "--engine both": "the command's `--engine both`",
    "--to grid": "the format grid",
    "add a line such as `units: e` that names them all": "name them in the row `unit`, or in the menu `identity`",
    "--no-header": "“No header”",
}
_FIELDS = {
    "--as": "Level",
    "--base": "Base",
    "--clues": "Clues",
    "--encoding": "Encoding",
    "--from": "Format",
    "--undefined": "Undefined",
    "--unknown": "Unknown",
}


def control_for(flag: str) -> str:
    """What stands on the page for the command's words in `errors.option`.

    >>> control_for("--base 0 or --base 1")
    '“Base: 0” or “Base: 1”'
    """
    if flag in _CONTROLS:
        return _CONTROLS[flag]
    return " or ".join(map(_field, flag.split(" or ")))


def _field(flag: str) -> str:
    name, _, value = flag.partition(" ")
    if name not in _FIELDS:
        return flag
    if name == "--undefined" and value:  # The table is in the grid already.
        return "“-” in its place"
    return f"“{_FIELDS[name]}: {value}”" if value else _FIELDS[name]


def worded(sentence: object) -> str:
    """With the page's quotation marks."""
    return re.sub(r"`([^`]+)`", r"“\1”", str(sentence))
