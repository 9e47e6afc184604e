"""Every public question, with its answer type. It may use all the other rooms but `kernel`.

Each file or folder is one question, apart from what they share: `given` takes the tables that they get, `named` finds
the table of a name that is no file, `listing` has the limit and the count of a search, `vouching` says who stands
behind it, `layout` shapes a report, and `conflict` words why there is no completion.
"""
