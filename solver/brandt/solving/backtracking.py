"""The kernel's search as a job, so that it can be shared among workers and kept in a checkpoint."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from brandt.kernel.cdcl import Kernel
from brandt.problem import Problem
from brandt.table.codes import Ints
from brandt.tasks.job import Found, Task

ROOT: Task = {"path": []}
"""A task is the `path` to a part of the search, and perhaps `guessed` products, which are not to be given again."""

# A task's budgets count work and never time, so the tasks and their order are the same on every run.
_TASK_WORK = 30_000_000
"""After this much a task hands on what is left. More keeps more of what was learnt; less feeds workers sooner."""
_TASK_ENTRIES = 4_000_000
"""Or after it has listed tables with so many entries in all, which must fit in memory."""
_BATCH_ENTRIES = 200_000
"""The first batch is one table, and each is four times the last, up to this. A short list waits for no long one."""
_PATIENCE = 300
"""After so many conflicts, each slice of work that finds nothing is followed by one of guessing."""
_MOST_GUESSED = 32
"""Guessing ends when so many completions are known: enough for a first page."""
_STAY = 10
"""Until then the first task, which alone guesses, gets so many times the work."""
_BRANCHES = 4
"""The first so many decisions of a path become tasks of their own."""


@dataclass(frozen=True)
class Backtracking:
    """Its finds are batches of products, or if it is `counting`, their numbers."""

    problem: Problem
    counting: bool = False
    version = 1

    def explore(self, task: Task) -> Iterator[Found | Task]:
        kernel, is_root = Kernel(self.problem, task["path"]), not task["path"]
        guessed = {bytes.fromhex(text) for text in task.get("guessed", ())}
        for found in self.finds(kernel, guessed, guessing=is_root):
            yield found
            # Until it has a completion the search must be free to take back any decision, so it stays in one piece.
            is_full = not self.counting and kernel.found * self.problem.n**2 > _TASK_ENTRIES
            work = _TASK_WORK * (_STAY if is_root and kernel.found < _MOST_GUESSED else 1)
            if kernel.found and (is_full or kernel.work > work) and not kernel.exhausted:
                extra = {"guessed": sorted(product.hex() for product in guessed)} if guessed else {}
                yield from ({"path": path} | extra for path in _parts(kernel.path()))
                return

    def finds(self, kernel: Kernel, guessed: set[bytes] | None = None, guessing: bool = True) -> Iterator[Found]:
        """What each slice of work finds, which may be nothing, until the kernel is exhausted.

        `guessed` holds the products that were given out before the kernel came to them.
        """
        guessed = set() if guessed is None else guessed
        guesses, early, is_led = _guesses(self.problem), set[bytes](), False
        while not kernel.exhausted:
            if self.counting and kernel.found and not kernel.unjudged:
                yield kernel.count()
                continue
            products = self._slice(kernel)
            if guessed:
                products = products[[_key(product) not in guessed for product in products]]
            yield len(products) if self.counting else products
            guessing &= kernel.found + len(guessed) < _MOST_GUESSED and not (self.counting and kernel.found)
            early.update(map(_key, products) if guessing else ())
            if not guessing or len(products) or kernel.exhausted or kernel.conflicts < _PATIENCE:
                continue
            guess = next(guesses, None)
            if guess is not None and not kernel.found and not is_led:
                kernel.lead_to(guess)  # It then goes on from there, and finds those that lie near.
                is_led = True
            elif guess is not None and kernel.found and _key(guess) not in early | guessed:
                guessed.add(_key(guess))
                yield guess[None]

    def _slice(self, kernel: Kernel) -> Ints:
        n = self.problem.n
        products = kernel.run(1 + min(_BATCH_ENTRIES // n**2, 3 * kernel.found))
        if len(products) and (self.counting or kernel.unjudged):
            return self.problem.checked(products, "the kernel", kernel.unjudged).lines[:, :n]
        return products


def _key(product: Ints) -> bytes:
    return product.astype("<i2").tobytes()


def _guesses(problem: Problem) -> Iterator[Ints | None]:
    from brandt.solving.guesses import guesses

    yield from guesses(problem)


def _parts(path: list[list[int]]) -> Iterator[list[list[int]]]:
    """The same search, cut at its first decisions: under all of them, and then with each turned round."""
    cuts = [k for k, (_, turned) in enumerate(path) if not turned][:_BRANCHES]
    settled = [[literal, 1] if k in cuts else [literal, turned] for k, (literal, turned) in enumerate(path)]
    yield settled
    for k in reversed(cuts):
        yield [*settled[:k], [path[k][0] ^ 1, 1]]
