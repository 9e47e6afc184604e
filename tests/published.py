"""Published numbers of isomorphism classes. Item n - 1 of a list is for n elements."""

GROUPOIDS = [  # OEIS A140188, by the number of units
    [1],
    [1, 1],
    [1, 1, 1],
    [2, 3, 1, 1],
    [1, 3, 3, 1, 1],
    [2, 4, 5, 3, 1, 1],
    [1, 5, 6, 5, 3, 1, 1],
    [5, 8, 10, 9, 5, 3, 1, 1],
    [2, 10, 14, 12, 9, 5, 3, 1, 1],
    [2, 13, 21, 20, 15, 9, 5, 3, 1, 1],
    [1, 13, 24, 29, 23, 15, 9, 5, 3, 1, 1],
    [5, 20, 39, 42, 37, 27, 15, 9, 5, 3, 1, 1],
]

# GAP's SmallGrp
GROUPS = [1, 1, 1, 2, 1, 2, 1, 5, 2, 2, 1, 5, 1, 2, 1, 14, 1, 5, 1, 5, 2, 2, 1, 15, 2, 2, 5, 4, 1, 4, 1, 51]
GROUPS += [1, 2, 1, 14, 1, 2, 2, 14, 1, 6, 1, 4, 2, 2, 1, 52, 2, 5, 1, 5, 1, 15, 2, 13, 2, 2, 1]

SEMIGROUPS = [1, 5, 24, 188, 1915, 28634]  # OEIS A027851

CATEGORIES = [  # Ben Spitz's SmallCategories, by the number of units; None where there is no agreed figure
    [1],
    [2, 1],
    [7, 3, 1],
    [35, 16, 3, 1],
    [228, 77, 20, 3, 1],
    [2237, 485, 111, 21, 3, 1],
    [31559, 4013, 716, 127, 21, 3, 1],
    [None, 47648, 5623, 862, 131, 21, 3, 1],
    [None, None, None, 6739, 926, 132, 21, 3, 1],
    [None, None, None, None, 7349, 945, 132, 21, 3, 1],
]
