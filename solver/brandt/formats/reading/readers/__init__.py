"""Stage 3: each reader finds the grids of one syntax in a `Passage`. It knows no options, and makes no table.

A reader is a row of `catalogue.READERS`, and a module with a function `grids(passage)`. One that has to see the whole
text first, or has several ways to read it, has `ways(text, format)`, which lists a function like `grids` for each.

`brackets`, `records` and `categories` serve `lists`, `csv` serves `drawn`, `equations` serves `arrows`, and `tabular`
serves `mace4`. `frames` takes a DataFrame.
"""
