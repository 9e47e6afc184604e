"""The language of `make`, words in a table, and maps between tables: from text to what it stands for.

It may use `algebra`, `kernel` and the rooms below. It reads no files, and runs nothing as Python.
"""
