"""The page's questions about a table. Each takes a request, and runs under the server's clock."""

from __future__ import annotations

from collections import defaultdict

import brandt
from brandt import UNKNOWN, Conflict, Stopped, Table
from brandt.levels import goal_named
from brandt.table import ROWS, blanks_as
from brandt_cli.editor import wire
from brandt_cli.editor.wire import Json, field, places, worded

_MOST_COMPLETIONS = 1000
_MOST_CELLS = 1_000_000
"""In all the completions of one answer."""
_MOST_FOR_VALUES = 32
"""The values that an open cell may take are sent for tables of up to this many elements."""


def outline(request: Json) -> Json:
    """What shows without a search: the open cells, the pairs that cannot be composed, and the arrows."""
    table, _ = _asked(request)
    apart = None if table.source is None or table.target is None else wire.apart(table.source, table.target)
    return {
        "open": int((table.product == UNKNOWN).sum()),
        "apart": None if apart is None else [row.tobytes().decode() for row in apart.astype("u1") + ord("0")],
        "picture": _picture(table),
    }


def check(request: Json) -> Json:
    table, level = _asked(request)
    verdict = brandt.check(table, level)
    return {
        "holds": verdict.holds,
        "summary": verdict.summary,
        "axioms": [
            {
                "name": name,
                "needed": name in goal_named(level).axioms,
                "holds": judged.holds,
                "message": judged.message,
                "places": places(table, judged.witness.entries if judged.witness else ()),
            }
            for name, judged in verdict.axioms.items()
        ],
        "hints": [*map(worded, verdict.hints)],
        "engines": verdict.engines,
        "filled": _over(table, verdict.table),
        "picture": _picture(verdict.table),
    }


def describe(request: Json) -> Json:
    try:
        return {"name": brandt.describe(_asked(request)[0]).name}
    except Stopped:  # the verdict stands without a name
        return {"name": None}


def complete(request: Json) -> Json:
    table, level = _asked(request)
    most = min(_MOST_COMPLETIONS, _MOST_CELLS // table.n**2)
    limit = min(field(request, "limit", int), most)
    found = brandt.complete(table, level, limit=limit)
    return {
        "summary": found.summary,
        "exhaustive": found.exhaustive,
        "extensible": not found.exhaustive and not found.stopped and limit < most,
        "tables": [{"filled": _over(table, each), "picture": _picture(each)} for each in found],
        "conflict": found.conflict and _conflict(table, found.conflict),
    }


def forced(request: Json) -> Json:
    table, level = _asked(request)
    found = brandt.forced(table, level)
    agreed = found.tables[0] if found.tables else table
    position = {name: x for x, name in enumerate(table.elements)}
    possible = found.possible if table.n <= _MOST_FOR_VALUES and found.exhaustive else {}
    return {
        "summary": found.summary,
        "filled": _over(table, agreed),
        "picture": _picture(agreed),
        "possible": {f"{position[x]},{position[y]}": values for (x, y), values in possible.items()},
    }


def repair(request: Json) -> Json:
    table, level = _asked(request)
    found = brandt.repair(table, level)
    return {
        "summary": found.summary,
        "tables": [{"filled": _over(table, each), "picture": _picture(each)} for each in found],
        "changes": places(table, found.changes),
    }


def _asked(request: Json) -> tuple[Table, str]:
    """In the editor an empty cell is one that is still to be filled."""
    table = wire.decoded(field(request, "table", dict))
    return blanks_as(table, UNKNOWN), goal_named(field(request, "level", str)).noun


def _over(given: Table, found: Table) -> Json:
    """The found table, with the given name and with the given rows that its level has no use for."""
    kept = ["name", *(row for row in ("units", *ROWS) if getattr(found, row) is None)]
    before = wire.encoded(given)
    return wire.encoded(found) | {key: before[key] for key in kept}


def _conflict(table: Table, conflict: Conflict) -> Json:
    return {
        "summary": worded(conflict.summary),
        "places": places(table, conflict.entries),
        "argument": conflict.argument,
    }


def _picture(table: Table) -> Json | None:
    """The units, and the other elements by their two ends, as far as those are known."""
    if table.source is None or table.target is None:
        return None
    ends = [*zip(table.source.tolist(), table.target.tolist(), strict=True)]
    listed = [] if table.units is None else table.units.tolist()
    units = sorted(unit for unit in {*listed, *(end for pair in ends for end in pair)} if unit >= 0)
    parallel = defaultdict(list)
    for x, (source, target) in enumerate(ends):
        if min(source, target) >= 0 and not x == source == target:
            parallel[units.index(source), units.index(target)].append(table.elements[x])
    arrows = [{"from": start, "to": end, "names": names} for (start, end), names in parallel.items()]
    return {"units": [table.elements[unit] for unit in units], "arrows": arrows} if units else None
