"""Cuts text into statements: `f: A -> B`, `g∘f = h`, and key lines."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from brandt.errors import InputError
from brandt.formats import tex
from brandt.formats.reading.grid.cells import Listed
from brandt.formats.reading.grid.rows import CUT
from brandt.formats.reading.text.keywords import key_named
from brandt.formats.reading.text.lines import masked, numbered_lines, uncommented
from brandt.table.codes import ROWS
from brandt.table.spelling import QUOTED, name_of, shown

_SIGNS = "*∘°·•×⋆★+⊕⊗⊙⋄◇∧∨;"
_SAME_SIGN = str.maketrans("∗○◦⋅∙⨾⟶º", "*∘∘··;→°")
_NAME = rf"""(?:{QUOTED}|(?:\([^()=]*+\)|\[[^\[\]=]*+\]|\{{[^{{}}=]*+\}}|[^\s()\[\]{{}}"=,:.→{_SIGNS}])++)"""
_ARROW = re.compile(rf"\s*+({_NAME}(?:\s*+,\s*+{_NAME})*+)\s*+::?\s*+({_NAME})\s*+→\s*+({_NAME})\s*+[,;.]?")
_KEY = re.compile(r"\s*+(\w++)\s*+(?::(.*)|=\s*+(\{.*)|=(.*))")
_SET = re.compile(r"[^={]*+=\s*+\{([^{}=]*+)\}[^=]*+")
_PIECE = re.compile(rf"(?:{_NAME}|[^\s,;])++")
_PRODUCT = re.compile(rf"({_NAME})([{_SIGNS}. ])({_NAME})")
_TAG = re.compile(r"\s*+<[\w:]++ [\w:]++=")
_CITATION = re.compile(r"Source: .*[^\W\d_]{3}[^=]*$")
_HEADING = re.compile(r"^(?i:arrows|morphisms|generators) ?: ?(?=[^→]*:)")
_NOT_A_FACT = re.compile(r"[≠∀]|!=|\bfor (?:all|each|every|any) \w\b|= ?\w++\?$")
"""A denial, a rule with a variable, or a question."""
_CALL = re.compile(r"(\w++)\(\s*+([^\s(),]++)\s*+,\s*+([^\s(),]++)\s*+\)")
_IDENTITY = re.compile(r"(?:[iI]d|1)_\{?(.+?)\}?|[iI]d\((.+)\)|(?:[iI]d|1)(.+)")
_IDENTITIES = re.compile(r"(?: ?(?:[iI]d|1)_\{?\w++\}?,?)++")
_NUMBERING = re.compile(r"(?:[-*•]|\(?(?:\d{1,3}|[ivx]{1,4})[.)]) (?![=" + _SIGNS + "])")
_REMARK = re.compile(
    rf"""(?<=[^\s=,;{_SIGNS}]),? (?:(?:{QUOTED}|“[^“”]*+”"""
    r"""|[(\[](?=[^()\[\]]*?[^\W\d_]{3}|\d++[)\]]$)[^()\[\]]*+[)\]])(?=[,;.]|$)"""
    r"|(?:--|//|%|[—–]|- (?=[^\W\d_]{2})|(?:since|because|by|as|so|from|which|i\.e\.)\b).*"
    r"|(?!or |if |unless |when |and |not )[^\W\d_]{2,}+(?: [^\s=]++)++$)"
)
"""What follows the value of an equation: words in quotes or brackets, a comment, a reason."""
_LEAD_IN = re.compile(r"(?:[^\W\d_]{2,}+[,:]? )++(?![=" + _SIGNS + r"]|[ox] [^=])|[^=→]*[^\W\d_]{2}: (?=[^→]*$)")
_PATIENCE = 200
"""By how many the lines that cannot be read may outnumber the statements, before a text is given up as prose."""
_LONGEST_SLIP = 40
"""Characters in a line without `=` or an arrow that may be a statement which lacks them. A longer one is prose."""
_LONGEST_REMARK = 500
"""Characters of a line in which remarks are looked for. The search is slow on a long one."""
_WORD = re.compile(rf"(?:[\w'^(){{}}⁻{_SIGNS}]|(?<=[\^{{])-){{1,60}}")
_LONG_WORD = re.compile(rf"[\^²³⁴⁵⁶⁷⁸⁹]|[{_SIGNS}].*[{_SIGNS}]|^[a-z]{{3}}$")
_SQUARE = re.compile(r"(.+)(?:\^2|²)")
_MINUS_ONE = re.compile(r"(?:\^(?:[-−]1|\{[-−]1\}|\([-−]1\))|⁻¹)$")
_APPLIED = re.compile(r"(\w++)\((.+)\)")


class WordError(InputError):
    """An equation is between longer words than products of two, as in a presentation."""


class Arrow(NamedTuple):
    name: str
    source: str
    target: str
    line: int


class Equation(NamedTuple):
    left: str
    sign: str
    right: str
    value: str
    line: int


class RowEntry(NamedTuple):
    """`inverse(f) = g`, or the same for a source or a target."""

    row: str
    of: str
    value: str
    line: int


@dataclass
class Statements:
    arrows: list[Arrow] = field(default_factory=list)
    equations: list[Equation] = field(default_factory=list)
    entries: list[RowEntry] = field(default_factory=list)
    keys: dict[str, Listed] = field(default_factory=dict)
    faults: list[InputError] = field(default_factory=list)
    """Of lines that were meant as statements."""
    sentences: list[int] = field(default_factory=list)
    """The lines of prose that hold an `=`, and cannot be read."""
    worded: int = 0
    """How many lines of equations start with words, as in `We have a*b = c`."""

    def names(self, key: str) -> list[str]:
        """Those on the line of this key, if there is one."""
        return [*map(name_of, self.keys[key].values())] if key in self.keys else []


def statements(text: str, first_line: int) -> Statements:
    found = Statements()
    for line, number in relation_lines(text, found, first_line):
        try:
            stated = _equations_in(line, number)
            found.equations += [each for each in stated if isinstance(each, Equation)]
            found.entries += [each for each in stated if isinstance(each, RowEntry)]
            found.worded += 1 if _LEAD_IN.match(line) else 0
        except InputError as error:
            if _is_sentence(_without_remark(line) if _NOT_A_FACT.search(line) else line):
                found.sentences.append(number)
            else:
                found.faults.append(error.with_traceback(None))
        if len(found.faults) + len(found.sentences) > _PATIENCE + len(found.arrows) + len(found.equations):
            return Statements()
    return found


def objects_of(given: Statements) -> list[str]:
    ends = (end for arrow in given.arrows for end in (arrow.source, arrow.target))
    return [*dict.fromkeys([*given.names("objects"), *ends])]


def identity_spelt(name: str, objects: Container[str]) -> str:
    """`id_A` for `1_A`, `id(A)`, `Id_{A}`, `idA` and `1A`, if A is an object. Any other name stays."""
    found = _IDENTITY.fullmatch(name)
    of = found[found.lastindex or 0] if found else None
    return f"id_{of}" if of and of in objects else name


def relation_lines(text: str, found: Statements, first_line: int = 1) -> Iterator[tuple[str, int]]:
    """The lines that hold equations. Arrows, key lines and faults are added to `found`."""
    # Where types are written as in Haskell, so is composition.
    dot = "∘" if "::" in text else "."
    for number, line in _sentences(text, first_line):
        if len(found.faults) > _PATIENCE + len(found.arrows) + len(found.equations):
            return
        if (
            CUT in line
            or not line.strip(" $.,")
            or _TAG.match(line)
            or (len(line) > _LONGEST_SLIP and not re.search(r"[=:>→⟶]|\\to|arrow", line))
        ):
            continue
        line = _tidied(line).replace(" . ", dot)
        if "→" in masked(line):
            try:
                found.arrows += [*_arrows(_HEADING.sub("", _without_remark(line)), number)]
            except InputError as error:
                found.faults += [] if _is_sentence(line) else [error.with_traceback(None)]
        elif _CITATION.match(line):
            continue
        elif (key := _key(line)) and not _is_sentence(key[1]):
            if key[0] in found.keys:
                found.faults.append(InputError(f"the {key[0]} are given a second time; keep one line", line=number))
            found.keys[key[0]] = Listed(re.findall(_NAME, key[1]), number)
        elif "=" in line:
            yield line, number
        elif not _is_prose(line):
            found.faults.append(_unreadable(line, number))


def _sentences(text: str, first_line: int) -> Iterator[tuple[int, str]]:
    """The lines, each cut where a new sentence starts."""
    for number, line in numbered_lines(text, first_line):
        for part in re.split(r"(?<=[.?!]) (?=[A-Z][a-z]++,? )", line) if "=" in line and '"' not in line else [line]:
            yield number, part


def _equations_in(line: str, number: int) -> list[Equation | RowEntry]:
    """The equations of a line, which may have words before them and a remark after them."""

    def whole(text: str) -> list[Equation | RowEntry]:
        return [equation for chain in _chains(text) for equation in _equations(chain, number)]

    if _NOT_A_FACT.search(masked(line)):
        raise InputError(
            f"{shown(line)} gives no single product; write each as `a*b = c`, and a rule as a law", line=number
        )
    with suppress(InputError):
        return whole(line)
    line = _without_remark(line)
    with suppress(InputError):
        return whole(line)
    lead_in = _LEAD_IN.match(line)
    is_asserted = lead_in and not re.search(r"(?i)\b(?:if|not|is|does|whether|suppose|assume|unless)\b", lead_in[0])
    return whole(line[lead_in.end() :] if lead_in and is_asserted else line)


def _without_remark(line: str) -> str:
    first = re.search("[=→]", line)
    start = first.end() + 1 if first else 0
    return (
        line[:start] + _REMARK.sub("", line[start : start + _LONGEST_REMARK]) + line[start + _LONGEST_REMARK :]
    ).strip(" ,;.")


def _is_sentence(line: str) -> bool:
    return re.search(r"\b[^\W\d_]{3,}+,? [^\W\d_]{2,}+\b|\b[^\W\d_]{2} [^\W\d_]{3}|[^\W\d_]{2} .*\?$", line) is not None


def _tidied(line: str) -> str:
    line = uncommented(line)
    if "\\" in masked(line) or "$" in masked(line):
        line = re.sub(r"\\(?:begin|end)\{[\w*]++\}|&|\\item\b", "", line)
        line = re.sub(r"\\(?:text|mbox)\{\s*+(?:[^\W\d_]++ [^\W\d_]|\()[^{}=]*+\}|\\tag\{\w*+\}", "", line)  # A remark.
        line = tex.plain(re.sub(r"\\\\|\\q?quad", " , ", line))
    line = re.sub(r"(?<!-)-++>", "→", line).translate(_SAME_SIGN)
    line = " ".join(line.replace("`", "").split())
    numbering = _NUMBERING.match(line)
    return line[numbering.end() if numbering else 0 :].strip(" ,;.")


def _is_prose(line: str) -> bool:
    """A title or a sentence, as opposed to a statement that lacks its `=` or its arrow."""
    words = len(re.findall(r"(?<!\S)[^\W\d_]{2,}+[:?]?(?!\S)", line))
    if re.search(rf"[{_SIGNS}|>]|:.", line):
        return words > 2 or line.endswith((":", "?"))
    return words > 0 or not any(map(str.isalnum, line))


def _key(line: str) -> tuple[str, str] | None:
    found = _KEY.fullmatch(line)
    word = found[1].lower() if found else ""
    key = "objects" if word in ("objects", "object", "ob") else key_named(word)
    if found and key and not (found[4] and len(word) < 5):
        return key, (found[2] or found[3] or found[4] or "").strip().removeprefix("{").removesuffix("}")
    listed = _SET.fullmatch(line)
    return ("elements", listed[1]) if listed and "," in listed[1] and line.count("{") == 1 else None


def _arrows(line: str, number: int) -> Iterator[Arrow]:
    at = 0
    while at < len(line):
        found = _ARROW.match(line, at)
        if not found and at and _IDENTITIES.fullmatch(line, at):
            return  # They are implied.
        if not found:
            raise _unreadable(line[at:], number)
        for name in re.findall(_NAME, found[1]):
            yield Arrow(name_of(name), name_of(found[2]), name_of(found[3]), number)
        at = found.end()


def _chains(line: str) -> list[str]:
    """The equations of a line. A comma, semicolon or space ends one only if another `=` is to come."""
    line = re.sub(rf"({QUOTED})| ?([={_SIGNS}]) ?", r"\1\2", line)
    line = re.sub(r"(?<![,;]) ([ox]) ", lambda letter: "∘" if letter[1] == "o" else "×", line)
    chains, start, last = [], 0, line.rfind("=")
    for piece in _PIECE.finditer(line):
        if "=" in piece[0] and piece.end() < last:
            chains.append(line[start : piece.end()])
            start = piece.end()
    return [chain.strip(" ,;").removeprefix("and ") for chain in (*chains, line[start:])]


def _equations(chain: str, number: int) -> Iterator[Equation | RowEntry]:
    """`a*b = b*a = e` gives two. `ab` and `a^2` are products only where nothing else is one."""
    sides = chain.split("=")
    factors = [_factors(side) for side in sides]
    if len(sides) == 2 and not any(factors) and (entry := _row_entry(sides, number) or _row_entry(sides[::-1], number)):
        yield entry
        return
    if not any(factors):
        factors = [_unsigned_factors(side) for side in sides]
    values = [side for side, product in zip(sides, factors, strict=True) if not product]
    if not values:
        raise WordError(
            f"{shown(chain)} does not say which element this is; name it, as in `a*b = c*d = h`", line=number
        )
    if len(values) > 1 or len(sides) < 2 or not re.fullmatch(_NAME, values[0]):
        if len(sides) > 1 and all(_WORD.fullmatch(side) for side in sides) and any(map(_LONG_WORD.search, sides)):
            raise WordError(f"{shown(chain)} is not a product of two and its value", line=number)
        raise _unreadable(chain, number)
    for left, sign, right in filter(None, factors):
        yield Equation(name_of(left), sign, name_of(right), values[0], number)


def _row_entry(sides: list[str], number: int) -> RowEntry | None:
    """`inverse(f) = g` or `f^-1 = g`. In `ab = a^-1` the power is a name."""
    place, value = sides
    if (call := _APPLIED.fullmatch(place)) and (row := key_named(call[1])) in ROWS:
        of = call[2].strip()
    else:
        row, of = "inverse", _MINUS_ONE.sub("", place)
        if of == place or _MINUS_ONE.search(value) or (len(of) == 1 and _unsigned_factors(value)):
            return None
    is_of_names = re.fullmatch(_NAME, of) and re.fullmatch(_NAME, value)
    return RowEntry(row, name_of(of), value, number) if row and is_of_names else None


def _factors(side: str) -> tuple[str, str, str] | None:
    if found := _PRODUCT.fullmatch(side):
        return found[1], found[2].strip(), found[3]
    call = _CALL.fullmatch(side)
    return (call[2], call[1], call[3]) if call else None


def _unsigned_factors(side: str) -> tuple[str, str, str] | None:
    if square := _SQUARE.fullmatch(side):
        return (square[1], "²", square[1]) if len(square[1]) == 1 else None
    return (side[0], "", side[1]) if len(side) == 2 and side.isalpha() else None


def _unreadable(text: str, number: int) -> InputError:
    return InputError(
        f"cannot read {shown(text)}; write an arrow as `f: A -> B` and a product of two as `f*g = h`, "
        "or start the line with `#`",
        line=number,
    )
