"""What a task means may change only with its job's version, since checkpoints rest on that.

meanings.json has tasks from the middle of searches, each with a digest of all that it and its descendants find. The
order of the finds is no part of it, nor how the work is cut, nor which table is given where any of a class will do.

If a digest differs, either mend the code, or raise the job's version, and that in meanings.json, and pin tasks of the
new kind. The finished work of that job in everyone's checkpoints is then lost.
"""

import json
from collections import Counter
from hashlib import sha256
from itertools import permutations
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest

import brandt
from brandt.tasks.runner import Runner

HERE = Path(__file__).parent
PINNED = json.loads((HERE / "meanings.json").read_text())


def ask(question):
    if "classify" in question:
        return brandt.classify(**question["classify"])
    options = dict(question["complete"])
    if "file" in options:
        return brandt.complete(HERE.parent / "stored" / options.pop("file"), **options)
    n = options.pop("n")
    product = np.full((n, n), brandt.UNKNOWN)
    for x, y, z in options.pop("given"):
        product[x, y] = z
    return brandt.complete(brandt.Table([*map(str, range(n))], product), **options)


class Started(Exception):
    """Carries a job out of the question that made it."""


def job_for(kind, question):
    """The name, the job and the first tasks of the search of this kind that the question starts."""
    results = Runner.results

    def intercept(runner, name, job, tasks, *others):
        if name == kind or "classify" in question:
            raise Started(name, job, tasks)
        return results(runner, name, job, tasks, *others)

    with patch.object(Runner, "results", intercept), pytest.raises(Started) as started:
        ask(question)
    return started.value.args


def meaning(kind, job, tasks, question):
    found = [*Runner().results(kind, job, tasks)]
    [options] = question.values()
    if kind == "groups":  # each is given once or more
        return sorted({group_invariant(group) for group in found})
    if options.get("count"):  # the classes come as three numbers: see `Census`
        width = 3 if "classify" in question else 1
        return [sum(map(int, found[k::width])) for k in range(width)]
    tables = [table for batch in found for table in batch]
    return sorted(least_relabelling(table) if kind == "embeddings" else table.tolist() for table in tables)


def group_invariant(group):
    """How many elements have each order, size of centraliser and number of square roots."""
    elements = np.arange(len(group))
    orders, powers = np.zeros(len(group), int), elements
    for exponent in range(1, len(group) + 1):
        orders[(powers == 0) & (orders == 0)] = exponent
        powers = group[powers, elements]
    columns = orders, (group == group.T).sum(axis=1), np.bincount(group.diagonal(), minlength=len(group))
    return tuple(sorted(Counter(map(tuple, np.column_stack(columns).tolist())).items()))


def least_relabelling(product):
    """Of a product that is defined everywhere."""
    orders = np.array([*permutations(range(len(product)))])
    return min(np.argsort(order)[product[np.ix_(order, order)]].tolist() for order in orders)


def digest(things):
    return sha256(json.dumps(things).encode()).hexdigest()[:16]


@pytest.mark.parametrize(
    ("kind", "search"),
    [
        pytest.param(kind, search, id=f"{kind}-{number}")
        for kind, pinned in PINNED.items()
        for number, search in enumerate(pinned["searches"])
    ],
)
def test_a_task_means_what_it_meant_when_its_version_was_declared(kind, search):
    _, job, _ = job_for(kind, search["question"])
    assert job.version == PINNED[kind]["version"], "pin tasks of the new version"
    assert search["tasks"]
    for pinned, task in search["tasks"]:
        assert digest(meaning(kind, job, [task], search["question"])) == pinned, task
