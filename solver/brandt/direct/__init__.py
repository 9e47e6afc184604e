"""The numpy checker: the axioms and laws, evaluated directly. It shares no verdict with z3 or the kernel.

`axioms` states each axiom and `laws` evaluates laws. `rows` finds the rows that a table leaves out. `checker`,
`structure` and `failures` word the witnesses in one table, `batch` judges many, and `breach` a
counterexample. `generators` serves Light's test. It may use `tasks` and the vocabulary.
"""
