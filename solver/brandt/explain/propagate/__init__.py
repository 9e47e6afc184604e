"""Deduction as a person does it, with the reason for each entry. `explain` puts the reasons into words.

It decides nothing: the searches do not use it. It may use `problem`, `direct` and the rooms below.
"""
