"""The rows of numbers in the XML files of Group Explorer and UACalc.

Only those rows are looked at. An XML parser would reject the entities that such files use without declaring them, or
expand the ones that they do declare.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from math import isqrt

from brandt.errors import InputError
from brandt.formats.reading.grid import Claim, Grid, Square, claimed
from brandt.formats.reading.grid.cells import Listed
from brandt.formats.reading.readers.mace4 import product_among
from brandt.formats.reading.text.lines import MARKUP_COMMENT, LineCounter
from brandt.formats.reading.text.passage import Passage
from brandt.table.spelling import shown

_ALGEBRA = re.compile(rf"(?s){MARKUP_COMMENT}|<(multtable|operations)\b(.*?)(</\1>|\Z)")
_OPERATION = re.compile(r"(?s)<op>(.*?)(?:</op>|\Z)")
_ROW = re.compile(r"<row\b[^<>]*+>([^<]*+)")


def grids(passage: Passage) -> Iterator[Grid]:
    lines = LineCounter(passage.text, passage.first)
    for found in _ALGEBRA.finditer(passage.text):
        if found[1]:
            line = lines.at(found.start())
            yield claimed(Claim(line, lines.at(found.end())), _square, found, line)


def _square(algebra: re.Match[str], line: int) -> Square:
    if not algebra[3]:
        raise InputError(f"this `<{algebra[1]}>` is never closed; is the file cut short?", line=line)
    text = re.sub(MARKUP_COMMENT, "", algebra[2])
    if algebra[1] == "operations":
        binary = (operation for operation in _OPERATION.findall(text) if re.search(r"<arity>\s*+2\s*+<", operation))
        text = product_among({"".join(re.findall(r"<opName>([^<]*+)", each)).strip(): each for each in binary}, line)
    if entity := re.search(r"&\w++;", "".join(rows := _ROW.findall(text))):
        raise InputError(f"the entity {shown(entity[0])} is not expanded; write the numbers in its place", line=line)
    numbers = [row.replace(",", " ").split() for row in rows]
    if len(numbers) == 1 and (n := isqrt(len(numbers[0]))) > 1 and n * n == len(numbers[0]):
        numbers = [numbers[0][at : at + n] for at in range(0, n * n, n)]  # UACalc also takes them all in one row.
    return Square(rows=[Listed(row, line) for row in numbers], line=line, usual_base=0)
