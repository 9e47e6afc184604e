"""Smallest counterexamples: for each size in turn, a table that commits a breach, or the refutation of any."""

from __future__ import annotations

from brandt.direct.breach import witness_of
from brandt.errors import DisagreementError, InputError, option
from brandt.laws.breach import Breach
from brandt.limits import MAX_CLAUSES
from brandt.solving import second_opinion
from brandt.solving.breach_portfolio import BreachPortfolio
from brandt.solving.choice import Choice
from brandt.solving.engine import Result
from brandt.table import Table
from brandt.table.entries import Witness
from brandt.tasks.clock import report
from brandt.tasks.runner import Runner


class Smallest:
    """What is known so far."""

    def __init__(self, breach: Breach, choice: Choice) -> None:
        self.breach, self._choice = breach, choice
        self.refutations: list[Result] = []
        """One for each size from 1 on."""
        self.found: Result | None = None
        self.table: Table | None = None
        self.witness: Witness | None = None

    @property
    def vouchers(self) -> set[str]:
        """Those that the verdict rests on. z3 is among them only if it has refuted every size that was refuted."""
        names = {name for result in self.refutations for name in result.vouchers}
        if not all("z3" in result.vouchers for result in self.refutations):
            names.discard("z3")
        if self.found and self.breach.is_among_groupoids:  # The catalogue says that no table before it will do.
            names |= self.found.vouchers - {"z3"}
        return names | {"numpy"} if self.found else names

    def search(self, largest: int, runner: Runner) -> None:
        portfolio = BreachPortfolio(self.breach, runner, self._choice)
        for n in range(1, largest + 1):
            report("trying each size", n - 1, largest)
            result = portfolio.solve(n)
            if result.is_found:
                self._accept(result)
                break
            if not result.is_refuted:
                raise _too_large(n)
            self.refutations.append(result)

    def _accept(self, result: Result) -> None:
        assert result.tables
        (table,) = result.tables
        self.witness = witness_of(self.breach, table)
        if not self.witness:
            question, engines = f"the product {table.product.tolist()}", (str(result.found_by), "numpy")
            raise DisagreementError(question, "it is a counterexample", "it is none", engines)
        self.found, self.table = result.vouched_by("numpy"), table

    def prove_again(self) -> None:
        """Have z3 go over the sizes that the kernel refuted, from the hardest down, until one is past its budget."""
        breach, sizes, insist = self.breach, len(self.refutations), self._choice is Choice.BOTH
        if self._choice is Choice.KERNEL or not (insist or second_opinion.is_affordable(breach, sizes)):
            return
        with second_opinion.optional(insist):
            for n, result in reversed([*enumerate(self.refutations, 1)]):
                if "z3" in result.vouchers or second_opinion.proves_no_breach(breach, n, insist):
                    self.refutations[n - 1] = result.vouched_by("z3")
                elif insist:
                    raise _too_large(n)
                else:
                    return


def _too_large(n: int) -> InputError:
    return InputError(
        f"there is none up to {n - 1} elements, and {n} take z3 more than the limit of "
        f"{MAX_CLAUSES:,} clauses; use shorter laws, or a lower {option('max_size', '--max-size')}"
    )
