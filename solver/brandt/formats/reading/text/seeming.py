"""What a text seems to be, when it holds no table."""

from __future__ import annotations

import re

from brandt.errors import InputError, option
from brandt.formats.reading.grid.rows import CUT
from brandt.formats.reading.text.lines import SAMPLE, UNSPACED

_HOW = "give a header line that names the elements, then one row for each element that starts with its name"
_SOURCE = (
    r"(?m)^[ \t]*+(?:(?:def|fn|func|pub fn|function) [\w.]++ ?[(:{<]|import [\w.]++(?: as \w++)?;?$"
    r"|from [\w.]++ import |#include\b"
    r"|(?:inductive|Inductive|data|enum|structure|instance|Fixpoint|Definition|datatype) \w*+.*[=|{:]"
    r"|class \w++(?:\(.*\))?:$|(?:public|static|const|let|var) .*[=;{]|return\b.*[;)\]]$|\w++ := function\()"
)
_PRESENTATION = r"(?:[<⟨]|\\langle)[\w, {}]{1,200}+(?:[|∣]|\\mid)[^<>⟨⟩|]{0,2000}?(?:[>⟩]|\\rangle)"
_KINDS = (
    (
        r"=== Mace4 ===",
        "output of Mace4 that holds no model; give the output of a run that found one",
    ),
    (
        r"(?m)^[ \t]*+(?:formulas|clauses)\(\w++\)\s*+\.|^end_of_list\.",
        "an input file for Mace4 or Prover9; run `mace4 -f FILE` and give its output",
    ),
    (
        r"(?m)\A(?:.*+\n)?(?:not )?an? \w.*+\n(?:.*+\n)*?(?:checked by (?:z3|numpy)|automorphisms: )",
        "an answer of brandt that holds no table; give the table itself",
    ),
    (r"(?m)^\(set-(?:logic|info|option) |^\(declare-", "SMT-LIB, which brandt writes but does not read"),
    (r"\A\s*+<\?xml", "XML, but not that of Group Explorer, UACalc or Mace4; " + _HOW),
    (_SOURCE, "source code, which brandt never runs; run it, and give the table that it prints"),
)
_PLAIN_KINDS = (
    (_PRESENTATION, "a presentation; {make} builds its table"),
    (r"(?m)\A(?:---\n|#.*\n)*+[\w-]++:.*\n[ \t]*+(?:- |[\w-]++:)", "YAML; give the table as JSON, or as a grid"),
    (r"(?i)\\includegraphics|!\[[^\[\]]*+\]\(|\[image\]", "a document whose table may be a picture; type it as a grid"),
    (rf"(?m)^{UNSPACED}|^\w\|\w{{3,}}+\n\w\|\w{{3,}}+$", "a table whose cells touch; put spaces between them"),
    (r"(?m)^(?:\(\w++(?:, ?\w++){2}\),?(?:\s|\Z)){4}", "a list of triples; write each product as `a*b = c`"),
    (CUT, "a document whose own tables are of other kinds; " + _HOW),
)


def kind_of(text: str) -> str | None:
    """What the text is and what would work, if it is of a kind whose lines may look like rows or equations."""
    return next((kind for pattern, kind in _KINDS if re.search(pattern, text[:SAMPLE])), None)


def has_presentation(text: str) -> bool:
    return re.search(_PRESENTATION, text[:SAMPLE]) is not None


def refuse(text: str, format: str | None, *, unless_plain: bool) -> None:
    """Say that there is no table. With `unless_plain`, only if the text is of a kind that misleads readers."""
    kind = kind_of(text)
    if kind is None and unless_plain:
        return
    kind = kind or next((kind for pattern, kind in _PLAIN_KINDS if re.search(pattern, text[:SAMPLE])), None)
    if kind:
        raise InputError(f"no table was found: this seems to be {kind.format(make=option('`make`', '`brandt make`'))}")
    if format:
        raise InputError(f"read as {format}, no table was found; try without {option('`format`', '--from')}")
    raise InputError(f"no table was found in this text; {_HOW}")
