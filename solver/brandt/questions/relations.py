"""What a file of arrows and relations generates. `formats` finds its statements, and `expressions` reads the words."""

from __future__ import annotations

import re
from contextlib import suppress
from copy import copy

from brandt.errors import InputError, note
from brandt.expressions.generated import presented
from brandt.expressions.presentations import Presentation, of_lines
from brandt.formats.readers import arrows, equations
from brandt.formats.readers.cells import Options, Row
from brandt.kernel.cosets import Letter, Relation
from brandt.levels import GOALS, Goal
from brandt.table import Table
from brandt.table.spelling import name_of, shown, some

_MOST_TRIED = 100
"""Listed elements that are each tried as the identity. Each costs an enumeration."""
_TRIAL_ROOM = 10_000
"""Nodes for one such enumeration. With the wrong identity it often is infinite, and takes all that it is given."""


def generated_by(text: str, goal: Goal | None, most: int) -> Table:
    """A category, if there are arrows; else a group. `goal` asks for something else."""
    given = equations.Statements()
    text, says_generators = re.subn(r"(?im)^ *generators? *[:=]", "elements:", text)
    text = re.sub(r"(?im)^ *relations? *:", "", text)
    lines = [*equations.relation_lines(text, given)]
    if given.faults:
        raise given.faults[0]
    objects = equations.objects_of(given)
    for key, row in given.keys.items():
        if key != ("objects" if objects else "elements"):
            raise InputError(f"the {key} will follow from the relations; remove this line", line=row.line)
    if objects:
        return presented(of_lines(_typed(given, objects, goal or GOALS["category"]), lines), most)
    listed = [*dict.fromkeys(name_of(str(cell)) for cell in given.keys.get("elements", Row([])).cells)]
    # The identity 1 may be listed, and is no generator.
    generators = [name for name in listed if name != "1"] or listed or _letters_in(lines)
    found = of_lines(Presentation(goal or GOALS["group"], [], generators, [Letter(0, 0)] * len(generators)), lines)
    names_identity = "1" in listed or not all(each.left and each.right for each in found.relations)
    if listed and not says_generators and found.goal.has_identities and not names_identity:
        if table := _on_just_these(found, most):
            note(f"{shown(table.elements[0])} is taken for the identity, since that gives just the elements listed")
            return table
        note("the elements are taken for generators; if one is the identity, add a relation such as `e = 1`")
    return presented(found, most)


def _letters_in(lines: list[tuple[str, int]]) -> list[str]:
    """The generators of relations that come without a list of them: their letters, but for the identity e."""
    letters = sorted({letter for line, _ in lines for letter in re.findall(r"[a-zA-Zα-ω](?:_?[0-9]+)?", line)} - {"e"})
    if not letters or any(re.search(r"[^\W\d_]{2} [^\W\d_]{2}|[iI]d", line) for line, _ in lines):
        raise InputError("relations need a line such as `generators: a b`, or arrows such as `f: A -> B`")
    note(f"the generators are taken to be {some(letters)}; a line `generators: …` names others")
    return letters


def _on_just_these(found: Presentation, most: int) -> Table | None:
    """A list of all elements holds the identity. It is the one with which the relations leave just these elements."""
    listed, tables = found.generators, []
    if len(listed) > _MOST_TRIED:
        return None
    for g in [listed.index("e")] if "e" in listed else range(len(listed)):
        trial = copy(found)
        trial.identities, trial.relations = [listed[g]], [*found.relations, Relation(0, (g,), ())]
        with suppress(InputError):
            table = presented(trial, min(most, len(listed)), _TRIAL_ROOM)
            tables += [table] if sorted(table.elements) == sorted(listed) else []
    if len(tables) > 1:
        first, second = (table.elements[0] for table in tables[:2])
        raise InputError(f"the identity may be {shown(first)} or {shown(second)}; add a line {shown(f'{first} = 1')}")
    return tables[0] if tables else None


def _typed(given: equations.Statements, objects: list[str], goal: Goal) -> Presentation:
    position = {name: x for x, name in enumerate(objects)}
    identities = arrows.identities_of(given.arrows, position, Options(note=note))
    letters = {identities[name]: Letter(x, x) for name, x in position.items()}
    for arrow in given.arrows:
        letter, name = Letter(position[arrow.source], position[arrow.target]), arrow.name
        if letter.source == letter.target and equations.identity_spelt(name, position) == f"id_{arrow.source}":
            name = identities[arrow.source]
        if letters.setdefault(name, letter) != letter:
            raise InputError(f"{shown(arrow.name)} has other ends already; rename one", line=arrow.line)
    names, m = [*letters], len(objects)
    return Presentation(goal, objects, names[m:], [*letters.values()][m:], names[:m])
