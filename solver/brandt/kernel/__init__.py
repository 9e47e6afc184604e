"""The searches whose inner loops are too tight for Python. Each has a folder, with its C and its binding.

cdcl       completes a partial table, and learns from its conflicts
groupoids  fits some entries into the pieces of a groupoid
inflation  fits some entries into a known table
orderly    lists one table of each isomorphism class
groups     finds the isomorphisms, automorphisms and cyclic extensions of groups
cosets     enumerates what a presentation presents
resolution refutes plain clauses, and keeps each step for a certificate

They share the layout of a table (kernel.h), one table of constants (options.h) and the propagator of laws (laws).
`build` compiles them into one library, and `library` loads it. It may use `problem` and the rooms below.
"""
