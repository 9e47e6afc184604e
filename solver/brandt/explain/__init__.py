"""Arguments that a person can follow.

propagate/  the entries that follow by one instance of an axiom or a law, each with its reason
splits      where to go through cases; `cases` goes through them
argument    the whole way to a completion or to a contradiction
step        one line of it; `wording` has its sentence
"""
