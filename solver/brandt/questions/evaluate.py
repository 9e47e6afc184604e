"""What is the value of a word in a table?"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from brandt.errors import InputError
from brandt.expressions.values import Evaluator, UndefinedError
from brandt.expressions.words import elements_in
from brandt.formats.reading import TableLike
from brandt.questions.given import closed
from brandt.scanner import Scanner
from brandt.table import display


@dataclass(frozen=True, repr=False)
class Evaluation:
    """The answer of `evaluate`. It is true when the word has a value."""

    word: str
    """The word as it was read, with every sign and bracket."""
    value: str | None
    reason: str | None = None
    """Why there is no value."""

    def __bool__(self) -> bool:
        return self.value is not None

    def to_json(self) -> dict[str, Any]:
        return {"word": self.word, "value": self.value, "reason": self.reason}

    def __str__(self) -> str:
        if self.value is not None:
            return f"{self.word} = {self.value}"
        verdict = f"{self.word} is undefined"
        return verdict if verdict == self.reason else f"{verdict}: {self.reason}"

    def __repr__(self) -> str:
        return f"<Evaluation: {self}>"

    def _repr_html_(self) -> str:
        return display.paragraph(str(self))


def evaluate(table: TableLike, word: str) -> Evaluation:
    """The element that a word such as `a·b⁻¹·a` or `(ab)^3` stands for. Products are bracketed from the left."""
    if not isinstance(word, str):
        raise InputError(f'a word is text such as "a*b^-1", not {type(word).__name__}')
    whole, scanner = closed(table), Scanner(word)
    parsed = elements_in(scanner, whole.elements).word()
    scanner.finish("`*` or the end")
    evaluator = Evaluator(whole)
    try:
        return Evaluation(evaluator.spelt(parsed), whole.elements[evaluator.value(parsed)])
    except UndefinedError as undefined:
        return Evaluation(evaluator.spelt(parsed), None, undefined.cause)
