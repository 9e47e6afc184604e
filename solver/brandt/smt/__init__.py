"""The axioms and laws as z3 is told them. Nothing else imports z3.

For `check`: `checker`, by which `confirming` also judges what a search has found. For `--to smt2`: `script`.
For searches: `axioms` and `laws` are clauses over `cnf`, which `solver` hands to z3. On them stand `completions`,
which poses a problem, `lazy`, which solves it, and `refuting`; and `breaking`, with `symmetry`. `ends`, `fitting`,
`extensions` and `hitting` are small problems of their own.
`guest` makes z3's solvers, and `budget` says what is worth asking without loading z3.

It may use `problem`, `algebra` and the rooms below.
"""
