"""The sizes of other people's constructions, from their formulas."""

from __future__ import annotations

from itertools import count


def tillquist_lladser(k: int, a: int) -> int:
    """All symbols but one, and then an extension for each further column (2019)."""
    return a - 1 + (k - 1) * (a // 2)


def lindstrom(k: int) -> int:
    """For binary words (1965): word t reads as many columns as t has bits, and word 0 reads one."""
    return _words(k - 1, 2, 2)


def jiang_polyanskii(k: int, a: int) -> int:
    """Word t reads columns with the weights aʲ(2i − a − 1), halved for odd a (2019)."""
    return _words(k, a, a * a // (4 if a % 2 else 2))


def _words(k: int, a: int, mass: int) -> int:
    """The words that read k columns, where the first column of each needs this mass."""
    widths = [next(j for j in count() if mass * a**j > 2**bits) for bits in range(64)]
    size = 1
    while k > 0:
        k -= widths[size.bit_count()]
        size += 1
    return size
