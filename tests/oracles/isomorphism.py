"""Isomorphism, by trying every bijection."""

from itertools import permutations

import numpy as np


def frozen(product):
    return tuple(map(tuple, product.tolist()))


def moved(product, image):
    """The product carried along a bijection."""
    image = np.asarray(image)
    result = np.empty_like(product)
    result[np.ix_(image, image)] = np.where(product < 0, -1, image[product])
    return result


def isomorphisms(a, b):
    return [f for f in permutations(range(len(a))) if np.array_equal(moved(a, f), b)]


_least_of_class = {}


def canonical(product):
    """The least product that is isomorphic to this one, as nested tuples."""
    if not isinstance(product, tuple):
        product = frozen(np.array(product))
    if product not in _least_of_class:
        alike = [frozen(moved(np.array(product), f)) for f in permutations(range(len(product)))]
        _least_of_class.update(dict.fromkeys(alike, min(alike)))
    return _least_of_class[product]
