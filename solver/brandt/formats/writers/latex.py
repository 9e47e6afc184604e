"""Writes LaTeX arrays."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from functools import lru_cache

from brandt.formats.tex import comment, plain, typewritten
from brandt.formats.writers import tex
from brandt.formats.writers.texts import key_rows, spelling, title
from brandt.table import Table


def write(table: Table) -> Iterator[str]:
    spell, comments = _names(table.elements + table.strays)
    texts = spelling(table, spell, ("-", "?", ""))

    def head(corner: str) -> str:
        names = " & ".join(texts.names)
        return f"\\[\n\\begin{{array}}{{c|{'c' * table.n}}}\n{comments}{corner} & {names} \\\\ \\hline\n"

    tail = "\\end{array}\n\\]\n"
    if table.name:
        yield f"% {title(table)}\n"
    if keys := [f"\\mbox{{{key}}} & {' & '.join(texts.of(row))} \\\\\n" for key, row in key_rows(table)]:
        yield head("\\mbox{element}") + "".join(keys) + tail
    yield head("\\ast")
    for label, row in zip(texts.names, table.product, strict=True):
        yield f"{label} & {' & '.join(texts.of(row))} \\\\\n"
    yield tail


@lru_cache(maxsize=16)
def _names(names: tuple[str, ...]) -> tuple[Callable[[str], str], str]:
    """The TeX of each name, and the comments that keep them exact. Names that would look alike are quoted."""
    in_tex, comments = {name: tex.spell(name) for name in names}, []
    looks = {name: plain(in_tex[name]).replace(" ", "") for name in names}  # TeX ignores spaces in a formula.
    alike = Counter(looks.values())
    for name in names:
        if alike[looks[name]] > 1 and name != looks[name]:
            in_tex[name] = typewritten(name)
        elif not tex.reads_back(name):
            comments.append(comment(in_tex[name], name))
    return in_tex.__getitem__, "".join(comments)
