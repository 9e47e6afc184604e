"""Tables in and out of files: `reading` and `writing` are the two doors.

`files` opens them, `tex` knows the names of symbols, `foreign` knows the formats that are not written, and `sheets`
writes exercises with their answers.

It may use `smt`, which writes SMT-LIB, and the rooms below that.
"""
