"""Stage 2: files that hold tables among other things give those tables as grids, and the rest as plain text.

Each container has a function `pieces`, which finds the cells by its own syntax. What they mean, and whether they are a
multiplication table, is left to later stages. Nothing is run or fetched.
"""
