"""The language of laws: one parser and one syntax tree. `direct`, `smt` and `kernel` each read that tree.

`syntax` is the tree and says what it means. `parser` makes it from text, with `tokens` and `signs`. `binding` ties it
to a level and a table, and warns of what is `absurd`. `clauses` splits it for the searches, and `witnesses` names what
it says exists. It may use the rest of the vocabulary.
"""
