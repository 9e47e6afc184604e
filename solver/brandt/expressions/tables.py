"""An expression for a table, such as `Z3 + pair(2) x S3`.

    sum        = product {"+" product}
    product    = semidirect {"x" semidirect}
    semidirect = power [":" ["[" images "]"] power]
    power      = atom ["^" number]
    atom       = "(" sum ")" | "<" generators ["|" relations] ">" | name [arguments] | file

Each part's size is worked out before the whole is built. Only generators and files need their table for that.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from math import prod
from typing import NamedTuple
from unicodedata import normalize

import numpy as np

from brandt.algebra import build, families, matrices
from brandt.errors import InputError
from brandt.levels import Goal
from brandt.limits import MAX_ELEMENTS
from brandt.scanner import MAX_DIGITS, Scanner
from brandt.table import Table
from brandt.table.spelling import QUOTED, name_of


class _Plan(NamedTuple):
    """A table that is not built yet."""

    size: int
    loops: int
    """The size of its isotropy bundle."""
    table: Callable[[], Table]


class _Family(NamedTuple):
    table: Callable[[int], Table]
    size: Callable[[int], int]
    loops: Callable[[int], int] | None = None
    """None when each element is a loop."""


_FAMILIES = {
    "z": _Family(build.cyclic, lambda n: n),
    "c": _Family(build.cyclic, lambda n: n),
    "d": _Family(families.dihedral, lambda n: 2 * n),
    "dic": _Family(families.dicyclic, lambda n: 4 * n),
    "q": _Family(lambda order: families.dicyclic(order // 4), lambda order: order),
    "qd": _Family(families.semidihedral, lambda order: order),
    "sd": _Family(families.semidihedral, lambda order: order),
    "s": _Family(families.symmetric, families.symmetric_order),
    "a": _Family(families.alternating, families.alternating_order),
    "u": _Family(families.residues, families.residue_count),
    "null": _Family(build.null, lambda m: m),
    "pair": _Family(build.pair, lambda m: m * m, lambda m: m),
    "f": _Family(families.functions, families.function_count, families.function_loops),
}
_NAMED = {
    "1": _Plan(1, 1, lambda: replace(build.cyclic(1), elements=("e",))),
    "k4": _Plan(4, 4, families.klein),
    "v4": _Plan(4, 4, families.klein),
    "saltus": _Plan(4, 2, families.saltus),
}
_GUESSES = {
    "cyclic": "Zn",
    "dihedral": "Dn, of order 2n",
    "dih": "Dn, of order 2n",
    "dicyclic": "Dicn",
    "quaternion": "Q8",
    "klein": "K4",
    "k": "K4",
    "symmetric": "Sn",
    "sym": "Sn",
    "alternating": "An",
    "alt": "An",
    "trivial": "1",
    "v": "V4",
    "op": "opposite",
    **{word: word for word in ("saltus", "null", "pair", "isotropy", "opposite", "zero", "action", "mod")},
}
"""What people may type, and how it is written here."""
EXAMPLES = "tables are written like Z4, S3, D4, Q8, pair(2), mod(5, x+y), <(1 2), (2 3)> or <a | a^3 = 1>"

# No name holds an x, so `Z2xS3` needs no spaces.
_NAME = r"ℤ|[kv]4(?![0-9])|[a-wyz]+|1(?![0-9])"
_FILE = rf"{QUOTED}|[\w./\\~-]+\.[a-z]\w*"
_OPENING, _CLOSING = "[<⟨〈]", "[>⟩〉]"


def table_of(text: str, goal: Goal | None, most: int, read: Callable[[str], Table] | None) -> Table:
    """The table, of `most` elements at most. `goal` says what generators generate, and `read` opens a file."""
    scanner = Scanner(text)
    plan = _Parser(scanner, goal, most, read).sum()
    scanner.finish("`x` (a direct product), `+` (a disjoint union) or the end")
    return plan.table()


class _Parser:
    def __init__(self, scanner: Scanner, goal: Goal | None, most: int, read: Callable[[str], Table] | None) -> None:
        self._scanner, self._goal, self._most, self._read = scanner, goal, most, read

    def sum(self) -> _Plan:
        return self._chain("[+⊔∐]", sum, build.union, self._product)

    def _product(self) -> _Plan:
        return self._chain("[x×*]", prod, build.product, self._semidirect)

    def _chain(
        self, sign: str, total: Callable[[list[int]], int], join: Callable[..., Table], operand: Callable[[], _Plan]
    ) -> _Plan:
        start, plans = self._scanner.next, [operand()]
        size, loops = plans[0].size, plans[0].loops
        while self._scanner.take(sign):
            plans.append(operand())
            size, loops = self._within_limit(total([size, plans[-1].size]), start), total([loops, plans[-1].loops])
        return plans[0] if len(plans) == 1 else _Plan(size, loops, lambda: join(*(plan.table() for plan in plans)))

    def _semidirect(self) -> _Plan:
        scanner = self._scanner
        start, normal = scanner.next, self._power()
        sign = scanner.next
        if not scanner.take("[:⋊]"):
            return normal
        from brandt.expressions.semidirect import semidirect_product

        images = scanner.next if scanner.peek(r"\[") else None
        scanner.take(r"\[(?:[^\[\]]|\[[^\[\]]*\])*\]")
        acting = self._power()
        size = self._within_limit(normal.size * acting.size, start)

        def table() -> Table:
            with self._pointing_at(sign):
                return semidirect_product(normal.table(), acting.table(), scanner.text, images)

        return _Plan(size, size, table)

    def _power(self) -> _Plan:
        start, base = self._scanner.next, self._atom()
        at = self._scanner.next
        exponent = self._scanner.exponent()
        if exponent is None and not self._scanner.peek(r"\^"):
            return base
        if exponent is None or exponent < 1:
            raise self._scanner.error("expected an exponent of 1 or more", at + 1)
        if base.size == 1:
            return base
        copies = min(exponent, MAX_ELEMENTS.bit_length())  # With so many, any other base is past the limit.
        size = self._within_limit(base.size**copies, start)
        return _Plan(size, base.loops**copies, lambda: build.product(*[base.table()] * copies))

    def _atom(self) -> _Plan:
        scanner = self._scanner
        start = scanner.next
        if scanner.peek(r"\("):
            return self._bracketed()
        if scanner.peek(_OPENING):
            return self._built(self._generated(), start)
        if self._read and (path := scanner.take(_FILE)):
            return self._built(self._read(name_of(path)), start)
        if scanner.take(r"Group(?=\s*\()"):
            return self._built(self._as_in_gap(start), start)
        name = scanner.take(_NAME).lower().replace("ℤ", "z")
        if name in _FAMILIES:
            return self._member(name, start)
        if name in _NAMED:
            return _NAMED[name]
        if name.upper() in matrices.KINDS:
            return self._linear(name.upper(), start)
        if name == "mod":
            return self._modular(start)
        if name == "action":
            return self._built(self._action(), start)
        if name in ("isotropy", "opposite", "zero"):
            return self._construction(name, start)
        scanner.at = start
        from difflib import get_close_matches

        for guess in get_close_matches(name[:100], _GUESSES, n=1, cutoff=0.7):
            raise scanner.unexpected("a table", f"did you mean {_GUESSES[guess]}?")
        raise scanner.unexpected("a table", EXAMPLES)

    def _bracketed(self) -> _Plan:
        with self._scanner.brackets():
            return self.sum()

    def _construction(self, name: str, start: int) -> _Plan:
        inner = self._bracketed()
        if name == "isotropy":
            return _Plan(inner.loops, inner.loops, lambda: build.isotropy_bundle(inner.table()))
        if name == "opposite":
            return inner._replace(table=lambda: build.opposite(inner.table()))
        size = self._within_limit(inner.size + 1, start)
        return _Plan(size, size, lambda: build.with_zero(inner.table()))

    def _member(self, name: str, start: int) -> _Plan:
        scanner, family = self._scanner, _FAMILIES[name]
        if name == "z" and scanner.take("/"):
            n = self._positive()
            scanner.take("[zℤ]")
        else:
            n = self._parameter("the number of points of X, as in F(3)," if name == "f" else "a number")
        size = self._within_limit(family.size(n), start)
        if name == "q" and (n % 4 or n < 8):
            raise scanner.error("the n of Qn is the group's order: 8, 12, 16 and so on", start)
        if name in ("qd", "sd") and (n.bit_count() > 1 or n < 16):
            raise scanner.error("the n of QDn is the group's order: 16, 32, 64 and so on", start)
        return _Plan(size, family.loops(n) if family.loops else size, lambda: family.table(n))

    def _parameter(self, wanted: str) -> int:
        """The 3 of `Z3`, `Z_3`, `Z_{3}`, `Z₃` or `Z(3)`."""
        if lowered := self._scanner.take("[₁-₉][₀-₉]{0,17}"):
            return int(normalize("NFKC", lowered))
        if self._scanner.take(r"_(?=\{)"):
            with self._scanner.brackets("{", "}"):
                return self._positive(wanted)
        if not self._scanner.peek(r"\("):
            self._scanner.take("_")
            return self._positive(wanted)
        with self._scanner.brackets():
            return self._positive(wanted)

    def _positive(self, wanted: str = "a number") -> int:
        """A long number is cut short, and is then still past every limit."""
        start = self._scanner.next
        if not (digits := self._scanner.expect("[0-9]+", wanted).lstrip("0")):
            raise self._scanner.error("this number must be at least 1", start)
        return int(digits[:MAX_DIGITS])

    def _linear(self, kind: str, start: int) -> _Plan:
        with self._scanner.brackets():
            n = self._positive()
            self._scanner.expect(",", "`,`")
            at, p = self._scanner.next, self._positive()
        if p <= MAX_ELEMENTS and not matrices.is_prime(p):
            raise self._scanner.error(f"the p of {kind}(n,p) must be a prime", at)
        if n == 1:
            raise self._scanner.error(f"the n of {kind}(n,p) must be at least 2; GL(1,p) is U(p)", start)
        size = self._within_limit(matrices.order(kind, min(n, MAX_ELEMENTS.bit_length()), p), start)
        return _Plan(size, size, lambda: matrices.linear(kind, n, p))

    def _modular(self, start: int) -> _Plan:
        from brandt.expressions.rules import RuleReader

        with self._scanner.brackets():
            n = self._within_limit(self._positive("the modulus, as in mod(5, x+y),"), start)
            self._scanner.expect(",", "`,` and a rule")
            rule = RuleReader(self._scanner, n).sum()
        return _Plan(n, n, lambda: build.by_rule(n, rule))

    def _generated(self) -> Table:
        from brandt.expressions import generated, presentations, transformations

        scanner, goal = self._scanner, self._goal
        start = scanner.next
        scanner.take(_OPENING)
        if scanner.peek(r"[(\[]"):
            maps = transformations.transformations(scanner, _CLOSING, goal is not None and goal.has_inverses)
            scanner.expect(_CLOSING, "`>`")
            with self._pointing_at(start):
                return generated.of_transformations(maps, goal is None or goal.has_identities, self._most)
        given = presentations.presentation(scanner, _CLOSING, goal)
        scanner.expect(_CLOSING, "`>`")
        with self._pointing_at(start):
            return generated.presented(given, self._most)

    def _as_in_gap(self, start: int) -> Table:
        """The brackets of `Group((1,2,3), (1,2))` or `Group([(1,2,3), (1,2)])`."""
        from brandt.expressions import generated, transformations

        scanner = self._scanner
        with scanner.brackets(), scanner.brackets("[", "]") if scanner.peek(r"\[") else nullcontext():
            if not scanner.peek(r"\("):
                raise scanner.unexpected("a permutation, such as (1,2,3),")
            maps = transformations.transformations(scanner, r"[\])]", invertible=True)
        with self._pointing_at(start):
            return generated.of_transformations(maps, True, self._most)

    def _action(self) -> Table:
        from brandt.expressions import generated, transformations

        scanner = self._scanner
        with scanner.brackets():
            start = scanner.next
            scanner.expect(rf"{_OPENING}(?=\s*[(\[])", "permutations, as in action(<(1 2 3), (1 2)>),")
            maps = transformations.transformations(scanner, _CLOSING, invertible=False)
            scanner.expect(_CLOSING, "`>`")
        with self._pointing_at(start):
            return generated.action(maps, self._most)

    def _built(self, table: Table, start: int) -> _Plan:
        loops = table.n if table.source is None else int(np.count_nonzero(table.source == table.target))
        return _Plan(self._within_limit(table.n, start), loops, lambda: table)

    def _within_limit(self, size: int, start: int) -> int:
        if size > self._most:
            part = self._scanner.since(start)
            raise self._scanner.error(f"{part} has more than {self._most:,} elements, which is the limit", start)
        return size

    @contextmanager
    def _pointing_at(self, at: int) -> Iterator[None]:
        """An error of the block that names no place gets this one."""
        try:
            yield
        except InputError as error:
            raise (error if error.origin else self._scanner.error(error.cause, at)) from None
