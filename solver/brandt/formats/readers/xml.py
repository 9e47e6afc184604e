"""The rows of numbers in the XML files of Group Explorer and UACalc.

Only those rows are looked at. An XML parser would reject the entities that such files use without declaring them, or
expand the ones that they do declare.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from math import isqrt

from brandt.errors import InputError
from brandt.formats.readers.cells import Options, Row, from_numbers
from brandt.formats.readers.document import Lines
from brandt.formats.readers.mace4 import product_among
from brandt.formats.readers.offers import Offer, Standing
from brandt.table import Table
from brandt.table.spelling import shown

_ALGEBRA = re.compile(r"(?s)<!--.*?(?:-->|\Z)|<(multtable|operations)\b(.*?)(</\1>|\Z)")
_OPERATION = re.compile(r"(?s)<op>(.*?)(?:</op>|\Z)")
_ROW = re.compile(r"<row\b[^<>]*+>([^<]*+)")


def offers(text: str, options: Options) -> Iterator[Offer]:
    lines = Lines(text)
    for found in _ALGEBRA.finditer(text):
        if found[1]:
            line = lines.at(found.start())
            yield Offer(line, lines.at(found.end()), Standing.TABLE, partial(_table, found, line), contested=False)


def _table(algebra: re.Match[str], line: int, options: Options) -> Table:
    if not algebra[3]:
        raise InputError(f"this `<{algebra[1]}>` is never closed; is the file cut short?", line=line)
    text = re.sub(r"(?s)<!--.*?(?:-->|\Z)", "", algebra[2])
    if algebra[1] == "operations":
        binary = (operation for operation in _OPERATION.findall(text) if re.search(r"<arity>\s*+2\s*+<", operation))
        text = product_among({"".join(re.findall(r"<opName>([^<]*+)", each)).strip(): each for each in binary}, line)
    if entity := re.search(r"&\w++;", "".join(rows := _ROW.findall(text))):
        raise InputError(f"the entity {shown(entity[0])} is not expanded; write the numbers in its place", line=line)
    numbers = [row.replace(",", " ").split() for row in rows]
    if len(numbers) == 1 and (n := isqrt(len(numbers[0]))) > 1 and n * n == len(numbers[0]):
        numbers = [numbers[0][at : at + n] for at in range(0, n * n, n)]  # UACalc also takes them all in one row.
    return from_numbers((Row(row, line) for row in numbers), len(numbers), options._replace(usual_base=0), line)
