"""The axioms and laws, evaluated directly with numpy. Nothing here imports z3."""
