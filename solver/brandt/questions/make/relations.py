"""What a file of arrows and relations generates. `formats` finds its statements, and `expressions` reads the words."""

from __future__ import annotations

import re

from brandt.errors import InputError, note
from brandt.expressions.generated import on_just_these, presented
from brandt.expressions.presentations import Presentation, of_lines, typed, untyped
from brandt.formats.reading.readers import arrows, equations
from brandt.levels import GOALS, Goal
from brandt.table import Table
from brandt.table.spelling import shown, some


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
        return presented(of_lines(_of_arrows(given, objects, goal or GOALS["category"]), lines), most)
    listed = [*dict.fromkeys(given.names("elements"))]
    # The identity 1 may be listed, and is no generator.
    generators = [name for name in listed if name != "1"] or listed or _letters_in(lines)
    found = of_lines(untyped(generators, goal, "\n".join(line for line, _ in lines)), lines)
    names_identity = "1" in listed or not all(each.left and each.right for each in found.relations)
    if listed and not says_generators and found.goal.has_identities and not names_identity:
        if table := on_just_these(found, most):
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


def _of_arrows(given: equations.Statements, objects: list[str], goal: Goal) -> Presentation:
    position = {name: x for x, name in enumerate(objects)}
    identities = arrows.identities_of(given.arrows, position, note)
    ends = {identities[name]: (x, x) for name, x in position.items()}
    for arrow in given.arrows:
        source, target, name = position[arrow.source], position[arrow.target], arrow.name
        if source == target and equations.identity_spelt(name, position) == f"id_{arrow.source}":
            name = identities[arrow.source]
        if ends.setdefault(name, (source, target)) != (source, target):
            raise InputError(f"{shown(arrow.name)} has other ends already; rename one", line=arrow.line)
    return typed(objects, ends, goal)
