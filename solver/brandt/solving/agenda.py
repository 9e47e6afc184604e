"""Questions of which the easy ones are to come first, since their answers often settle the hard ones."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from brandt.tasks.budget import spent
from brandt.tasks.clock import tick

Question = TypeVar("Question")

_AFTER_FAILURE, _AFTER_SUCCESS = 1.15, 0.97
"""How the work changes with each question, so that about one in six is put off."""
_AFTER_ROUND = 4
"""If the questions are few, it grows faster: by this much when all have been put off."""
_MOST_OVERRUN = 4
"""An engine with long slices, as z3 is, takes more than it gets. The work keeps within this factor of what it took."""


class Agenda(Generic[Question]):
    """It gives the questions in turn. Each that is asked gets `work`, and then `note` is told how that went."""

    def __init__(self, questions: Iterable[Question], least_work: float) -> None:
        self._queue = deque(questions)
        self.work = self._least_work = least_work
        self._asked_at = spent()

    def __len__(self) -> int:
        return len(self._queue)

    def __iter__(self) -> Iterator[Question]:
        while self._queue:
            tick()
            self._asked_at = spent()
            yield self._queue.popleft()

    def note(self, question: Question, is_answered: bool) -> None:
        """One that is not answered comes again after the others."""
        if is_answered:
            self.work = max(self._least_work, self.work * _AFTER_SUCCESS)
        else:
            self._queue.append(question)
            self.work *= max(_AFTER_FAILURE, _AFTER_ROUND ** (1 / len(self)))
            self.work = max(self.work, (spent() - self._asked_at) / _MOST_OVERRUN)
