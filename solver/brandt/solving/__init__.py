"""Filling a partial table, and all that is built on that.

engine          the interface: `Engine` and `Result`
engines/        z3, the CDCL kernel, embedding, the streamliners, inflation, the finders of a first model of some laws,
                and the breakers, which look for counterexamples
choice          the engines that a user can ask for
portfolio       which engines get a question, and when; `breach_portfolio` does that for counterexamples
race, relay     how they take turns, and how their tables become one list
completions     all of them, their number or their classes; `cubes` shares the kernel's search out as tasks
z3_first        z3's first page for a small table, and the kernel's list behind it
second_opinion  z3's own word on a table, and its proofs of "none" and "no other"
repairs/        the nearest table, and the proof that none is nearer
series, agenda  a portfolio that reuses its earlier answers, and an order of questions that puts the hard ones off
conflicts, backbones, clues, smallest
                each puts a series of questions to one portfolio

It may use `classes` and the rooms below.
"""
