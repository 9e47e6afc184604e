"""Running a tree of tasks: the clock, cores, Dask and checkpoints. It knows no mathematics.

A `job` is a tree of tasks, which `runner` walks as `run` says. `workers` do them, as `processes` or on a `cluster`, and
a `checkpoint` keeps each `outcome`. `clock` has the time limit, `aside` the calls that do not hear it,
`interrupts` Ctrl-C, and `budget` the limits on work.

It may use the vocabulary.
"""

import time

IMPORTED = time.time()
"""A source file that changed after this moment may not be the code that runs."""
