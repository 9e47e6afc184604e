"""How a partial table is finished: by z3, by the kernel, or by embedding into known classes.

It may use `classes` and the rooms below.
"""
