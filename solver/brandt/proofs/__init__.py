"""Certificates: proofs that can be checked without trusting brandt. FORMAT.md has the format.

checker    checks one. It imports nothing of ours, and the modules that make a proof do not import it
dimacs     turns one into CNF and LRAT, for other checkers
formulas   laws in the notation of a certificate
clauses    the rules of a certificate as clauses of the kernel's prover, and its proof as lines
axioms     the instances of the axioms that the prover gets; `meanings` has those of laws
refuting   the search for a proof

It may use `solving` and the rooms below.
"""
