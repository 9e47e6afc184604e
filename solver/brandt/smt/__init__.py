"""The axioms and laws as constraints. Only this package imports z3."""
