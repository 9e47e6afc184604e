"""The prover's verdicts against brute force, and its chains against plain resolution."""

import itertools

import numpy as np
import pytest

from brandt.kernel.resolution import Prover

VARIABLES = 12


def derived(prover, inputs, clause):
    """By its chain."""
    if isinstance(clause, tuple):
        return {-clause[0], -clause[1]}
    if not (chain := prover.chain(clause)):
        return inputs[clause]
    first, *others = (derived(prover, inputs, link) for link in chain)
    for other in others:
        (pivot,) = (literal for literal in other if -literal in first)
        first = (first | other) - {pivot, -pivot}
    assert first == set(prover.literals(clause))
    return first


@pytest.mark.parametrize("seed", range(40))
def test_a_series_of_clauses_and_assumptions(seed):
    rng, prover, inputs = np.random.default_rng(seed), Prover(), {}
    prover.at_most_one(prover.fresh(VARIABLES)[:9].reshape(3, 3))
    models = np.array([[0, *each] for each in itertools.product([0, 1], repeat=VARIABLES)], bool)
    models = models[(models[:, 1:10].reshape(-1, 3, 3).sum(axis=2) <= 1).all(axis=1)]

    def literals(*shape):
        return rng.integers(1, VARIABLES + 1, shape) * rng.choice([1, -1], shape)

    while len(models):
        clauses = literals(3, rng.choice([1, 2, 3, 4], p=[0.02, 0.08, 0.5, 0.4]))
        inputs |= dict(zip(prover.add(clauses, seed % 2).tolist(), map(set, clauses.tolist()), strict=True))
        models = models[(models[:, abs(clauses)] == (clauses > 0)).any(axis=2).all(axis=1)]
        assumed = rng.permutation(VARIABLES)[: rng.integers(4)] + 1
        assumed *= rng.choice([1, -1], len(assumed))
        fitting = models[(models[:, abs(assumed)] == (assumed > 0)).all(axis=1)]
        assert prover.solve(assumed.tolist(), 10**6) == bool(len(fitting))
        if len(fitting):
            assert prover.true().tolist() in fitting.tolist()
        else:
            assert derived(prover, inputs, prover.result) <= set(-assumed)
