"""Sentences and marked tables, set as a document in LaTeX or Markdown. Whatever they hold stays text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from brandt.errors import InputError
from brandt.formats.tex import CORE
from brandt.formats.writers.tex import spell
from brandt.table import Table, display
from brandt.table.codes import ROWS, Bools

SHEETS = {".tex": "latex", ".md": "markdown", ".markdown": "markdown"}
"""The format of a sheet, by the suffix of its file."""


class Lines(NamedTuple):
    """Numbered sentences. Two leading spaces put one under the sentence before it."""

    sentences: Sequence[str]


class Marked(NamedTuple):
    table: Table
    marks: Bools | None = None


class Section(NamedTuple):
    """One answer. A block that is a string is a sentence of its own."""

    names: Sequence[str]
    """Of the elements, which are set as mathematics."""
    blocks: Sequence[str | Lines | Marked]


def document(sections: Iterable[Section], format: str) -> str:
    setters = {"latex": _Latex, "markdown": _Markdown}
    if format not in setters:
        raise InputError(f"a sheet is written as latex or markdown, and not as `{format}`")
    setter = setters[format]
    return setter.START + setter.BETWEEN.join(setter(names).section(blocks) for names, blocks in sections) + setter.END


_AFTER_A_NAME = "is|are|has|have|and|or|but|must|shows|gives|either|exchanged|in|for|with|to|as|at|would|does|twice"
"""After any other word, `a` is the article."""


class _Setter:
    START = BETWEEN = END = ""

    def __init__(self, names: Sequence[str]) -> None:
        names = [name for name in names if name.strip(" ,;:.()`") or name == "()"]
        spelt = "|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)"
        name = rf"(?<![\w'])(?!(?<![=≠] )(?<!·)a (?!(?:{_AFTER_A_NAME})\b)[a-z])(?:{spelt})(?!\w)"
        variable = r"(?<=[·(])[a-z](?=[·) ])|\b[a-z](?=·| [=≠] )"
        self._symbols = re.compile(rf"(?P<name>{name}|{variable})|(?P<word>{'|'.join(ROWS)})(?=\()|[·()]|⁻¹| [=≠] ")
        symbol = re.sub(r"\?P<\w+>", "?:", self._symbols.pattern)
        self._parts = re.compile(rf"(?P<law>`[^`\n]+`)|(?P<formula>(?:{symbol})+)|(?P<prose>[A-Za-z]+|.)", re.DOTALL)

    def section(self, blocks: Sequence[str | Lines | Marked]) -> str:
        return "\n\n".join(map(self._block, blocks)) + "\n"

    def _block(self, block: str | Lines | Marked) -> str:
        if isinstance(block, Marked):
            rows, product = display.cells(*block)
            return self.table(product, rows)
        if isinstance(block, Lines):
            depths = [(len(line) - len(line.lstrip(" "))) // 2 for line in block.sentences]
            return "\n".join(self.lines(depths, [self.sentence(line.lstrip(" ")) for line in block.sentences]))
        return self.sentence(block)

    def sentence(self, text: str) -> str:
        """With a capital, unless it starts with a formula, and a full stop."""
        parts = [(part.lastgroup, part[0]) for part in self._parts.finditer(text + ("" if text[-1] in ":.?" else "."))]
        if parts[0][0] == "prose":
            parts[0] = "prose", parts[0][1][0].upper() + parts[0][1][1:]
        setters = {"law": self.law, "formula": self.formula}
        return "".join(setters.get(str(kind), self.prose)(part) for kind, part in parts)

    def prose(self, text: str) -> str:
        raise NotImplementedError

    def law(self, text: str) -> str:
        raise NotImplementedError

    def formula(self, text: str) -> str:
        raise NotImplementedError

    def lines(self, depths: list[int], sentences: list[str]) -> Iterator[str]:
        raise NotImplementedError

    def table(self, product: list[list[display.Cell]], rows: list[list[display.Cell]]) -> str:
        raise NotImplementedError


_MATH = {"·": r" \cdot ", " = ": " = ", " ≠ ": r" \neq ", "⁻¹": "{}^{-1}", "(": "(", ")": ")"}
_IN_TEXT = {symbol: f"${command}$" for command, symbol in CORE.items()} | {
    "≠": r"$\neq$",
    "…": r"\dots{}",
    "◇": r"$\diamond$",
    "⁻": "$^{-}$",
    "↔": r"$\leftrightarrow$",
    "∃": r"$\exists$",
    "∀": r"$\forall$",
    **{power: f"$^{{{digit}}}$" for digit, power in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
}


class _Latex(_Setter):
    START = r"""\documentclass{article}
\usepackage{graphicx}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\begin{document}
\raggedright

"""
    BETWEEN, END = "\n\\bigskip\\hrule\\bigskip\n\n", "\n\\end{document}\n"

    def prose(self, text: str) -> str:
        return "".join(map(self._letter, text))

    @staticmethod
    def _letter(letter: str) -> str:
        if letter.isascii() and (letter.isalnum() or letter in " .,:;?!'()+-*/=@"):
            return letter
        if letter.isascii() and letter.isprintable():
            return f"\\texttt{{\\symbol{{{ord(letter)}}}}}"
        return _IN_TEXT.get(letter) or f"\\texttt{{\\symbol{{92}}{ascii(letter)[2:-1]}}}"

    def law(self, text: str) -> str:
        return f"\\texttt{{{self.prose(text[1:-1])}}}"

    def formula(self, text: str) -> str:
        def symbol(found: re.Match[str]) -> str:
            if found["word"]:
                return f"\\mathrm{{{found['word']}}}"
            return self._name(found["name"]) if found["name"] else _MATH[found[0]]

        # Out of its sentence a name may no longer be told; then it is set as text.
        pieces, done = [], 0
        for found in self._symbols.finditer(text):
            pieces += [self._boxed(text[done : found.start()]), symbol(found)]
            done = found.end()
        return f"${''.join(pieces)}{self._boxed(text[done:])}$"

    def _boxed(self, text: str) -> str:
        return f"\\mbox{{{self.prose(text)}}}" if text else ""

    @staticmethod
    def _name(name: str) -> str:
        math = spell(name)
        return math if len(math) == 1 else f"{{{math}}}"

    def lines(self, depths: list[int], sentences: list[str]) -> Iterator[str]:
        yield "\\begin{enumerate}"
        open_ = 0
        for depth, sentence in zip(depths, sentences, strict=True):
            yield from ["\\end{itemize}"] * (open_ - depth)
            if depth > open_:
                yield "\\begin{itemize}"
            open_ = min(depth, open_ + 1)
            yield f"\\item {sentence}"
        yield from ["\\end{itemize}"] * open_
        yield "\\end{enumerate}"

    def table(self, product: list[list[display.Cell]], rows: list[list[display.Cell]]) -> str:
        def cell(text: str, role: str) -> str:
            marks = {"*": "\\ast", "-": "-", "?": "?", ".": "", "…": "\\cdots"}
            math = marks[text] if text in marks else self._name(text)
            return f"\\fbox{{${math}$}}" if role == "marked" else math

        def line(cells: list[display.Cell], head: str | None = None) -> str:
            return " & ".join([head or cell(*cells[0]), *(cell(*each) for each in cells[1:])]) + " \\\\"

        body = [line(product[0]) + " \\hline", *map(line, product[1:])]
        if rows:
            body += ["\\hline", *(line(row, f"\\mbox{{{row[0].text}}}") for row in rows)]
        fitted = "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{"
        start = f"{fitted}\\renewcommand{{\\arraystretch}}{{1.4}}$\\begin{{array}}{{c|{'c' * (len(product[0]) - 1)}}}"
        return "\n".join(["\\begin{center}", start, *body, "\\end{array}$}", "\\end{center}"])


class _Markdown(_Setter):
    BETWEEN = "\n---\n\n"

    def sentence(self, text: str) -> str:
        """Its start must not look like that of a list."""
        return re.sub(r"^(\d*)([-+.)])(?= |$)", r"\1\\\2", super().sentence(text))

    def prose(self, text: str) -> str:
        return re.sub(r"[\\`*_\[\]<>&#~$|@/]", r"\\\g<0>", display.printable(text).replace("\n", "\\n"))

    def law(self, text: str) -> str:
        return display.printable(text)

    def formula(self, text: str) -> str:
        return self.prose(text)

    def lines(self, depths: list[int], sentences: list[str]) -> Iterator[str]:
        number = 0
        for depth, sentence in zip(depths, sentences, strict=True):
            if not depth:
                number += 1
            label = f"{number}. "
            yield (" " * len(label) + "  " * (depth - 1) + "- " if depth else label) + sentence

    def table(self, product: list[list[display.Cell]], rows: list[list[display.Cell]]) -> str:
        def line(cells: list[display.Cell]) -> str:
            texts = (f"**\\[{self.prose(text)}\\]**" if role == "marked" else self.prose(text) for text, role in cells)
            return f"| {' | '.join(texts)} |"

        return "\n".join([line(product[0]), "|" + " :-: |" * len(product[0]), *map(line, product[1:] + rows)])
