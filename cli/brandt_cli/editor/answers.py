"""What the page asks of the library. Each route takes a request, and the limits under which it is answered."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import brandt
from brandt import BLANK, UNDEFINED, UNKNOWN, Conflict, InputError, Judgement, Step, Stopped, Table
from brandt.laws.parser import parse_laws
from brandt.levels import GOALS
from brandt.limits import MAX_SEARCH
from brandt.questions.check.verdict import Finding
from brandt.questions.describe.drawing import graph
from brandt.questions.sheet import sheet
from brandt.table import blanks_as, display
from brandt.table.codes import ROWS
from brandt.tasks.clock import running
from brandt_cli.editor import wire
from brandt_cli.editor.wire import Json, Limits, field, optional, places
from brandt_cli.editor.words import worded

_MOST_COMPLETIONS = 1000
_MOST_CELLS = 1_000_000
"""In all the completions of one answer."""
_MOST_FOR_VALUES = 32
"""The values that an open cell may take are sent for tables of up to this many elements."""


def outline(request: Json, limits: Limits) -> Json:
    """What shows without a search: the open cells, the pairs that cannot be composed, and the arrows."""
    table, level, _ = wire.question(request)
    apart = None if table.source is None or table.target is None else wire.apart(table.source, table.target)
    return {
        "open": wire.open_cells(table),
        "colours": display.colours(table.n),
        "apart": None if apart is None else ["".join(row) for row in np.where(apart, "1", "0").tolist()],
        "picture": _picture(table),
        "closed": _closed(table, level, limits),
    }


def check(request: Json, limits: Limits) -> Json:
    """With `quick`, numpy alone judges, and the table is not named."""
    (table, level, laws), quick = wire.question(request), request.get("quick")
    verdict = brandt.check(table, level, laws=laws, engine="numpy" if quick else "both", **limits)
    needed = wire.goal(request).axioms
    return {
        "holds": verdict.holds,
        "summary": worded(verdict.summary),
        "name": brandt.describe(table).name if verdict.level == "groupoid" and not quick else None,
        "axioms": [_axiom(table, name, judged, name in needed) for name, judged in verdict.axioms.items()],
        "findings": [_finding(table, each, each.name in needed) for each in verdict.findings],
        "hints": [*map(worded, verdict.hints)],
        "engines": verdict.engines,
        "notes": verdict.notes,
        **_shown(table, verdict.table),
    }


def complete(request: Json, limits: Limits) -> Json:
    table, level, laws = wire.question(request)
    most = min(_MOST_COMPLETIONS, _MOST_CELLS // table.n**2)
    limit = min(field(request, "limit", int), most)
    found = brandt.complete(table, level, laws=laws, limit=limit, **limits)
    return {
        "summary": worded(found.summary),
        "vouching": worded(found.vouching),
        "exhaustive": found.exhaustive,
        "stopped": found.stopped,
        "extensible": not found.exhaustive and not found.stopped and limit < most,
        "tables": [_shown(table, each) for each in found],
        "conflict": found.conflict and _conflict(table, found.conflict),
    }


def forced(request: Json, limits: Limits) -> Json:
    table, level, laws = wire.question(request)
    found = brandt.forced(table, level, laws=laws, **limits)
    if not found.tables:
        return {"summary": "time ran out before a forced cell was found" if found.stopped else worded(found.summary)}
    position = {name: x for x, name in enumerate(table.elements)}
    possible = found.possible if table.n <= _MOST_FOR_VALUES and found.exhaustive else {}
    return {
        "summary": worded(found.summary),
        "vouching": worded(found.vouching),
        "possible": {f"{position[x]},{position[y]}": values for (x, y), values in possible.items()},
        **_shown(table, found.tables[0]),
    }


def repair(request: Json, limits: Limits) -> Json:
    table, level, laws = wire.question(request)
    # In the editor an empty cell is still to be filled, so filling it is no change.
    found = brandt.repair(blanks_as(table, UNKNOWN), level, laws=laws, **limits)
    left_out: Json = {row: None for row in ("units", *ROWS) if getattr(table, row) is None}
    return {
        "summary": worded(found.summary),
        "vouching": worded(found.vouching),
        "stopped": found.stopped,
        "tables": [_shown(table, replace(each, **left_out)) | {"picture": _picture(each)} for each in found],
        "changes": places(table, found.changes),
        "notes": [],
    }


def steps(request: Json, limits: Limits, next_only: bool = False) -> Json:
    table, level, laws = wire.question(request)
    found = brandt.steps(table, level, laws=laws, next_only=next_only, **limits)
    impossible = not found.tables and not found.stopped
    summary = found.summary
    if found.tables and not found.stopped:
        summary = "the next step" if next_only else f"steps to a {level}"
        summary = summary if found.steps else "no cell is left to fill"
    return {
        "summary": worded(summary),
        "vouching": worded(found.vouching),
        "stopped": found.stopped,
        "impossible": impossible,
        "steps": [_step(table, step) for step in found.steps],
    }


def hint(request: Json, limits: Limits) -> Json:
    """The steps up to the first that fills a cell."""
    return steps(request, limits, next_only=True)


def answer_sheet(request: Json, limits: Limits) -> Json:
    """The table, the steps and the completion, as a document in `format`."""
    table, level, laws = wire.question(request)
    found = brandt.steps(table, level, laws=laws, **limits)
    if found.stopped:
        raise Stopped(found.stopped)
    return {"text": sheet(found, field(request, "format", str))}


def certificate(request: Json, limits: Limits) -> Json:
    """Its `text`, with all the completions."""
    table, level, laws = wire.question(request)
    with TemporaryDirectory() as folder:
        path = Path(folder, "certificate")
        found = brandt.complete(table, level, laws=laws, explain=False, certificate=path, **limits)
        if found.uncertified:
            raise InputError(f"there is no certificate: {found.uncertified}")
        return {"text": path.read_text("utf-8")}


def laws(request: Json, limits: Limits) -> Json:
    """The laws, if they can be read."""
    return {"laws": [law.text for law in parse_laws(wire.laws(request))]}


def make(request: Json, limits: Limits) -> Json:
    """A table with several units is opened as a groupoid, if the level that was asked has one."""
    expression, goal = field(request, "expression", str), wire.goal(request)
    cancel = limits["run"].cancel
    with running(limits["timeout"], cancel.is_set if cancel else None):
        table = brandt.make(expression, goal.noun, max_size=MAX_SEARCH, files=False)
    several = table.units is not None and len(table.units) > 1
    level = "groupoid" if several and goal.one_unit else goal.noun
    return wire.sheet(table, table.name or "Untitled") | {"level": level}


def puzzle(request: Json, limits: Limits) -> Json:
    table, level, laws = wire.question(request)
    seed, clues, shuffle = optional(request, "seed", int), optional(request, "clues", int), bool(request.get("shuffle"))
    made = brandt.puzzle(table, level, laws=laws, seed=seed, clues=clues, shuffle=shuffle, **limits)
    if made.stopped and not made:
        raise brandt.Stopped(made.stopped)
    # A saved file says at which level it is to be solved. The title of the solution would give it away.
    sheet = wire.sheet(replace(made.table, name=made.summary), f"Puzzle {made.seed}")
    return sheet | {"notes": [made.summary] if made.stopped else []}


def _axiom(table: Table, name: str, judged: Judgement, needed: bool) -> Json:
    used = places(table, judged.witness.entries if judged.witness else ())
    return {"name": name, "needed": needed, "holds": judged.holds, "message": judged.message, "places": used}


def _finding(table: Table, finding: Finding, needed: bool) -> Json:
    """With one unit there is no `subject`, and the outcome says it all: "not closed"."""
    return {
        "key": f"law {finding.name}" if finding.is_law else finding.name,
        "needed": needed or finding.is_law,
        "holds": finding.holds,
        "subject": worded(finding.subject),
        "outcome": worded(finding.outcome),
        "detail": finding.detail,
        "places": places(table, finding.entries),
    }


def _step(table: Table, step: Step) -> Json:
    return {
        "kind": step.kind,
        "text": worded(step.text),
        "depth": step.depth,
        "sets": [] if step.kind == "exclude" else places(table, step.entries),
        "uses": places(table, step.premises),
    }


def _closed(table: Table, level: str, limits: Limits) -> Json | None:
    """Many files leave undefined products empty. This is the table read so, if `structure` then holds."""
    if BLANK not in table.product or UNKNOWN in table.product or GOALS[level].one_unit:
        return None
    closed = blanks_as(table, UNDEFINED)
    verdict = brandt.check(closed, level, engine="numpy", **limits)
    return None if verdict.level == "none" else {"summary": verdict.summary, "table": wire.encoded(closed)}


def _shown(given: Table, found: Table) -> Json:
    """The found table and its picture. It keeps the given name, and the given rows that its level has no use for."""
    kept = ["name", *(row for row in ("units", *ROWS) if getattr(found, row) is None)]
    before = wire.encoded(given)
    return {"filled": wire.encoded(found) | {key: before[key] for key in kept}, "picture": _picture(found)}


def _conflict(table: Table, conflict: Conflict) -> Json:
    return {
        "summary": worded(conflict.summary),
        "places": places(table, conflict.entries),
        "argument": [*map(worded, conflict.argument)],
    }


def _picture(table: Table) -> Json | None:
    """The units, and the other elements by their two ends, as far as those are known."""
    found = graph(table)
    if found is None:
        return None
    units = sorted(found.objects)
    arrows = [{"from": units.index(u), "to": units.index(v), "names": names} for (u, v), names in found.arrows.items()]
    return {
        "units": [table.elements[unit] for unit in units],
        "objects": [found.objects[unit] for unit in units],
        "arrows": arrows,
        "missing": len(found.loose),
    }
