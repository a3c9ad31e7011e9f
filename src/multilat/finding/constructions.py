"""Resolving sets that theorems give. Each function states its premises, and checks none."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from multilat.alphabet import Codes
from multilat.structure.short_words import single_column


def extend(codes: Codes, a: int, columns: int = 1) -> Codes:
    """From a resolving set, one with `columns` more columns and ⌊a/2⌋ more words for each.

    This is Tillquist and Lladser's construction. For each new column, ⌊a/2⌋ words are doubled,
    and the i-th pair ends in the symbols 2i and 2i + 1. The pairs fix a word's last symbol, and
    the old set then fixes the rest. A doubly resolving set stays so.
    """
    half = a // 2
    n, k = codes.shape
    result = np.zeros((n + half * columns, k + columns), dtype=np.uint16)
    result[:n, :k] = codes
    for column in range(k, k + columns):
        twins = slice(n, n + half)
        result[:half, column] = np.arange(0, 2 * half, 2)
        result[twins] = result[:half]
        result[twins, column] += 1
        n += half
    return result


def join(blocks: Sequence[Codes]) -> Codes:
    """A resolving set of the product, from resolving sets of which all but one are doubly so.

    Its first word is made of the blocks' first words. Every other word differs from that inside
    one block (Cáceres et al. 2007). If all the blocks are doubly resolving, so is the result.
    """
    base = np.concatenate([block[0] for block in blocks])
    result = np.tile(base, (1 + sum(len(block) - 1 for block in blocks), 1))
    row, column = 1, 0
    for block in blocks:
        n, k = block.shape
        result[row : row + n - 1, column : column + k] = block[1:]
        row, column = row + n - 1, column + k
    return result


def weighings(coins: int) -> int:
    """The rows that `coin_weighing` needs for this many columns."""
    rows = 0
    while coins > 0:
        rows += 1
        coins -= rows.bit_count()
    return rows


def coin_weighing(k: int, doubly: bool = False) -> Codes:
    """A resolving set of H(k,2) from Lindström's detecting matrices (1965).

    Rows are the numbers 1 to m, read as sets of bits. A number t with b bits owns b columns. On
    the subsets of t, its j-th column is 1 on 2^j of those with an odd number of bits, and at any
    other row r it repeats its value at r & t. The alternating sum over the subsets of t cancels
    the columns of every smaller number, and reads t's own as binary digits. So the weighings
    give the columns from the last number down.

    With the zero word added, the rows doubly resolve. With the all-ones word in its place they
    resolve, and have room for one more column, which that word alone counts.
    """
    wanted = k if doubly else k - 1
    m = weighings(wanted)
    owners = [(t, digit) for t in range(1, m + 1) for digit in range(t.bit_count())]
    codes = np.zeros((m + 1, k), dtype=np.uint16)
    rows = np.arange(m + 1)
    for column, (owner, digit) in enumerate(owners[:wanted]):
        odd = [s for s in range(owner + 1) if s & owner == s and s.bit_count() % 2]
        codes[:, column] = np.isin(rows & owner, odd[: 2**digit])
    if not doubly:
        codes[0] = 1
    return codes


def from_nothing(k: int, a: int, doubly: bool = False) -> Codes:
    """The smallest set that the constructions give with no search behind them."""
    if a == 2:
        return coin_weighing(k, doubly)
    return extend(single_column(a), a, k - 1)
