"""Polynomials as plain data, for handing to a computer algebra system.

A polynomial maps each monomial, the sorted numbers of its variables, to an integer:
z0²z1 − z0 is {(0, 0, 1): 1, (0,): -1}.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations

Polynomial = dict[tuple[int, ...], int]


def linear(row: Iterable[int], numbers: Iterable[int]) -> Polynomial:
    return {(number,): entry for entry, number in zip(row, numbers, strict=True) if entry}


def block_cubics(block: Sequence[int]) -> list[Polynomial]:
    """The explicit basis of a block with these variables, without the block's sum."""
    rest = block[1:]
    cubics: list[Polynomial] = [{(i, i, i): 1, (i,): -1} for i in rest]
    cubics += [{(i, i, j): 1, (i, j, j): 1} for i, j in combinations(rest, 2)]
    return cubics + [{triple: 1} for triple in combinations(rest, 3)]


def squares(numbers: Iterable[int]) -> Polynomial:
    return {(i, i): 1 for i in numbers}


def as_text(polynomial: Polynomial) -> str:
    """In Singular's notation, with the paper's numbering from z1."""
    terms = (
        f"{factor:+}" + "".join(f"*z{number + 1}" for number in monomial)
        for monomial, factor in polynomial.items()
    )
    return "".join(terms).removeprefix("+") or "0"
