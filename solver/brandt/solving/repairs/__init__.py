"""Least repairs: the fewest entries to change, so that the others have a completion.

best         the nearest table so far, which the searches share
least        the one search that proves that no fewer changes do
starts       tables that take no search
latin, relabelling, growing
             local searches, which soon have a near table, and prove nothing
suspicion    which entries are likely to be the wrong ones
turns        which of them run, and when
"""
