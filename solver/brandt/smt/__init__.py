"""The axioms and laws as z3 is told them. Nothing else imports z3.

For `check`: `checker`. For `--to smt2`: `script`. For searches: `axioms` and `laws` are clauses over `cnf`, which
`solver` hands to z3; on them stand `completions`, `breaking`, `extensions` and `hitting`, with `symmetry`.
`guest` makes z3's solvers, and `budget` says what is worth asking without loading z3.

It may use `problem`, `algebra` and the rooms below.
"""
