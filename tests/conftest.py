import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

import brandt
from oracles import reference

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
os.environ.pop("COLUMNS", None)

collect_ignore = ["benchmarks"]  # scripts, in which pytest would look for doctests

ROOT = Path(__file__).parent.parent
MODELS = ROOT / "models"
BRANDT = (sys.executable, "-m", "brandt_cli")


@pytest.fixture
def shared():
    """The folder of outside material beside the checkout; a test that needs it skips without it."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("../shared is absent")
    return folder


def blank(n):
    """The table in which everything is unknown."""
    return brandt.Table(reference.names(n), np.full((n, n), brandt.UNKNOWN))


def puzzle(expression, clues, seed):
    """A standard table, shuffled, with only so many cells left."""
    return reference.puzzle(brandt.make(expression), clues, np.random.default_rng(seed))


def command(*arguments, stdin=None, cwd=ROOT, **environment):
    """The finished process of `brandt ARGUMENTS`. Whatever else happens, it shows no traceback."""
    done = subprocess.run(
        [*BRANDT, *map(str, arguments)],
        input=stdin,
        cwd=cwd,
        env=os.environ | {"PYTHONIOENCODING": "utf-8"} | environment,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done
