"""Filling in partial tables: propagation, case splits, z3 on what is left, and embedding."""
