"""One-hot encodings, and the matrix A whose kernel holds the collisions."""

from __future__ import annotations

from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike, NDArray

from multilat._extras import require
from multilat.alphabet import Alphabet, AlphabetLike, Codes
from multilat.errors import InputError, LimitError
from multilat.landmarks import Landmarks

Matrix = NDArray[np.int64]

MOST_ENTRIES = 20_000_000


def one_hot(word: str, alphabet: AlphabetLike) -> Matrix:
    """The a × k matrix whose column j marks the word's j-th symbol.

    >>> one_hot("02", 3).tolist()
    [[1, 0], [0, 0], [0, 1]]
    """
    symbols = Alphabet(alphabet)
    marks: Matrix = (np.arange(len(symbols))[:, None] == symbols.encode(word)).astype(np.int64)
    return marks


def vec(matrix: ArrayLike) -> Matrix:
    """A matrix's columns, one after another."""
    return np.asarray(matrix).ravel(order="F")


def trace_distance(u: str, v: str, alphabet: AlphabetLike) -> int:
    """The Hamming distance, by the trace lemma: d(u,v) = k − Tr(U'V).

    >>> trace_distance("ACGT", "ACCA", "dna")
    2
    """
    first, second = _encodings(u, v, alphabet)
    return int(first.shape[1] - np.einsum("ij,ij", first, second))


def collision_vector(u: str, v: str, alphabet: AlphabetLike) -> Matrix:
    """z = vec(U) − vec(V). The landmarks confuse u and v exactly when Az = 0."""
    first, second = _encodings(u, v, alphabet)
    return vec(first - second)


def _encodings(u: str, v: str, alphabet: AlphabetLike) -> tuple[Matrix, Matrix]:
    first, second = one_hot(u, alphabet), one_hot(v, alphabet)
    if first.shape != second.shape:
        raise InputError(f"the words have lengths {first.shape[1]} and {second.shape[1]}")
    return first, second


def witness_of(z: ArrayLike, alphabet: AlphabetLike) -> tuple[str, str]:
    """Two words whose collision vector is z. They hold the first symbol where they agree.

    >>> witness_of([1, 0, -1, 1, 0, -1], 3)
    ('00', '22')
    """
    symbols = Alphabet(alphabet)
    u, v = words_of(np.asarray(z), len(symbols))
    return symbols.decode(u), symbols.decode(v)


def words_of(z: Matrix, a: int) -> Codes:
    if z.ndim == 1 and len(z) % a == 0:
        blocks = z.reshape(-1, a)
        pair = np.array([blocks.argmax(axis=1), blocks.argmin(axis=1)], dtype=np.uint16)
        u, v = encodings(pair, a)
        if np.array_equal(u - v, z):
            return pair
    raise InputError("each block of z must be a difference of two unit vectors")


def matrix_a(landmarks: Landmarks) -> Matrix:
    """The n × ak matrix whose rows are the landmarks' vec(V).

    The main theorem: they resolve exactly when Az = 0 has no solution z ≠ 0 whose k blocks are
    each a difference of two unit vectors.

    >>> matrix_a(Landmarks(["02", "11"], 3)).tolist()
    [[1, 0, 0, 0, 0, 1], [0, 1, 0, 0, 1, 0]]
    """
    return encodings(landmarks.codes, landmarks.a)


def encodings(codes: Codes, a: int) -> Matrix:
    if codes.size * a > MOST_ENTRIES:
        raise LimitError(f"the matrix A would have more than {MOST_ENTRIES:,} entries")
    marks: Matrix = (codes[:, :, None] == np.arange(a)).astype(np.int64)
    return marks.reshape(len(codes), -1)


def equations(codes: Codes, a: int, doubly: bool) -> Matrix:
    """The rows that a collision is orthogonal to, apart from the blocks' sums."""
    matrix = encodings(codes, a)
    return matrix[1:] - matrix[0] if doubly else matrix


def block_sums(k: int, a: int) -> Matrix:
    return np.repeat(np.eye(k, dtype=np.int64), a, axis=1)


def rref(matrix: ArrayLike) -> tuple[list[list[Fraction]], list[int]]:
    """The non-zero rows of an integer matrix's exact reduced row echelon form, and its pivots.

    >>> rows, pivots = rref([[2, 1], [4, 2]])
    >>> [str(entry) for entry in rows[0]], pivots
    (['1', '1/2'], [0])
    """
    array = np.asarray(matrix)
    if array.ndim != 2 or array.dtype.kind not in "iub":
        raise InputError("rref takes a two-dimensional array of integers")
    rows, pivots = echelon(array.astype(object).tolist())
    return [
        [Fraction(x, row[at]) for x in row] for row, at in zip(rows, pivots, strict=True)
    ], pivots


def echelon(rows: list[list[int]], prime: int = 0) -> tuple[list[list[int]], list[int]]:
    """Multiples of the rows of `rref` in integers, or else its rows modulo a prime."""
    if not rows:
        return [], []
    flint = require("flint", "algebra")
    reduced, *_, rank = (flint.nmod_mat(rows, prime) if prime else flint.fmpz_mat(rows)).rref()
    result = [[int(x) for x in row] for row in reduced.tolist()[:rank]]
    return result, [next(at for at, x in enumerate(row) if x) for row in result]
