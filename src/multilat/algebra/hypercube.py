"""The smaller matrices B and C, which do for binary words what A does."""

from __future__ import annotations

import numpy as np

from multilat.algebra.matrices import Matrix
from multilat.errors import InputError
from multilat.landmarks import Landmarks


def _bits(landmarks: Landmarks) -> Matrix:
    if landmarks.a != 2:
        raise InputError(f"a hypercube has 2 symbols, not {landmarks.a}")
    return landmarks.codes.astype(np.int64)


def matrix_b(landmarks: Landmarks) -> Matrix:
    """The n × k matrix with rows v − v̄.

    The landmarks resolve exactly when its kernel meets {0, ±1}ᵏ in 0 alone (Beardon 2013).

    >>> matrix_b(Landmarks(["10", "00"], "binary")).tolist()
    [[1, -1], [-1, -1]]
    """
    return 2 * _bits(landmarks) - 1


def automorphism(landmarks: Landmarks) -> Landmarks:
    """The landmarks with some columns flipped, so that they hold the all-ones word.

    Flipping keeps distances, and so the verdict. A set that holds that word is left alone, and in
    any other the first word becomes it.

    >>> automorphism(Landmarks(["10", "00"], "binary")).words
    ('11', '01')
    """
    bits = _bits(landmarks)
    if bits.all(axis=1).any():
        return landmarks
    return Landmarks.from_codes(bits == bits[0], landmarks.alphabet)


def matrix_c(landmarks: Landmarks) -> Matrix:
    """The n × k matrix whose rows are the words of `automorphism(landmarks)`.

    The landmarks resolve exactly when its kernel meets {0, ±1}ᵏ in 0 alone.
    """
    return _bits(automorphism(landmarks))
