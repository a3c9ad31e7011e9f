"""The polynomials whose common roots are the collisions, as SymPy expressions."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from typing import Any

from multilat._extras import require
from multilat.algebra import terms
from multilat.algebra.matrices import matrix_a
from multilat.errors import InputError
from multilat.landmarks import Landmarks

Expression = Any


def variables(k: int, a: int) -> list[Expression]:
    """z1 to z(ka), largest first in the lexicographic order."""
    if k < 1 or a < 2:
        raise InputError(f"H({k},{a}) is no Hamming graph: k is at least 1, and a at least 2")
    return list(require("sympy", "algebra").symbols(f"z1:{k * a + 1}"))


def _blocks(k: int, a: int) -> list[list[Expression]]:
    z = variables(k, a)
    return [z[start : start + a] for start in range(0, k * a, a)]


def _expression(polynomial: terms.Polynomial, z: Sequence[Expression]) -> Expression:
    return sum(factor * prod(z[i] for i in monomial) for monomial, factor in polynomial.items())


def p1(k: int, a: int) -> list[Expression]:
    """z³ − z for each variable: every entry is −1, 0 or 1."""
    return [z**3 - z for z in variables(k, a)]


def p2(k: int, a: int) -> list[Expression]:
    """Each block's sum: it has as many 1s as −1s."""
    return [sum(part) for part in _blocks(k, a)]


def p3(k: int, a: int) -> list[Expression]:
    """(2 − Σz²)Σz² for each block: it has two non-zero entries, or none."""
    norms = [sum(z**2 for z in part) for part in _blocks(k, a)]
    return [(2 - norm) * norm for norm in norms]


def block(i: int, a: int) -> list[Expression]:
    """Bᵢ: the members of P1, P2 and P3 in the variables of block i, counted from 1."""
    return [*p1(i, a)[-a:], p2(i, a)[-1], p3(i, a)[-1]]


def block_basis(i: int, a: int) -> list[Expression]:
    """Gᵢ: the reduced lexicographic Gröbner basis of Bᵢ, written down and not computed.

    >>> block_basis(1, 3)
    [z1 + z2 + z3, z2**3 - z2, z3**3 - z3, z2**2*z3 + z2*z3**2]
    """
    z = _blocks(i, a)[-1]
    return [sum(z), *(_expression(cubic, z) for cubic in terms.block_cubics(range(a)))]


def explicit_basis(k: int, a: int) -> list[Expression]:
    """G: the reduced Gröbner basis of P1 ∪ P2 ∪ P3, which is the union of the blocks' bases."""
    return [polynomial for i in range(1, k + 1) for polynomial in block_basis(i, a)]


def auxiliary(k: int, a: int) -> Expression:
    """f = Σz². At a collision it is one of 2, 4, …, 2k."""
    return sum(z**2 for z in variables(k, a))


def reduced_auxiliary(k: int, a: int) -> Expression:
    """The remainder r of f by G. That of f − 2i is r − 2i, so one reduction serves every i.

    >>> reduced_auxiliary(1, 3)
    2*z2**2 + 2*z2*z3 + 2*z3**2
    """
    # Only the blocks' sums have a degree low enough to divide f.
    sympy = require("sympy", "algebra")
    return sympy.reduced(auxiliary(k, a), p2(k, a), *variables(k, a), order="lex")[1]


def linear_forms(landmarks: Landmarks) -> list[Expression]:
    """The entries of Az."""
    z = variables(landmarks.k, landmarks.a)
    rows = matrix_a(landmarks).tolist()
    return [_expression(terms.linear(row, range(len(z))), z) for row in rows]


def nullstellensatz_bases(landmarks: Landmarks) -> dict[int, list[Expression]]:
    """For 2i = 2, 4, …, 2k, the reduced lexicographic basis of Az, P and f − 2i over ℚ.

    The landmarks resolve exactly when every one is [1]. This is the paper's test as it stands,
    for small examples; `check(method="groebner")` is far quicker.

    >>> nullstellensatz_bases(Landmarks(["02", "11", "22"], 3))
    {2: [1], 4: [1]}
    """
    sympy, k, a = require("sympy", "algebra"), landmarks.k, landmarks.a
    shared, remainder = linear_forms(landmarks) + explicit_basis(k, a), reduced_auxiliary(k, a)
    return {
        level: sympy.groebner([*shared, remainder - level], *variables(k, a), order="lex").exprs
        for level in range(2, 2 * k + 1, 2)
    }
