"""Filling a partial table, and all that is built on that.

engine       the interface: `Engine` and `Result`
engines/     z3, the CDCL kernel, embedding, and the streamliners
portfolio    the one place that says which engines get a problem; `race` gives them their turns
completions  all of them, their number or their classes, shared out as tasks; and z3's proof that there are no others
conflicts, backbones, repairs, clues, smallest
             each asks one portfolio a series of questions

It may use `classes` and the rooms below.
"""
