"""The smallest resolving sets for one column and for two."""

from __future__ import annotations

import numpy as np

from multilat.alphabet import Codes


def single_column(a: int, doubly: bool = False) -> Codes:
    """All symbols but one resolve H(1,a), and from a = 3 on they do so doubly."""
    return np.arange(2 if doubly and a == 2 else a - 1, dtype=np.uint16)[:, None]


def two_columns(a: int) -> Codes:
    """A minimum resolving set of H(2,a), with ⌊2(2a − 1)/3⌋ words (Cáceres et al. 2007).

    Read words as cells of a grid. They resolve if at most one row and one column are empty, and no
    cell is alone in both its row and its column. Four cells do that for three rows and columns.
    """
    full, rest = divmod(a - 1, 3)
    tile = np.array([(0, 0), (0, 1), (1, 2), (2, 2)])
    last = np.array([(0, 0), (0, 1), (1, 1)])[: rest and rest + 1]
    parts = [tile + 3 * at for at in range(full)] + [last + 3 * full]
    return np.concatenate(parts).astype(np.uint16)
