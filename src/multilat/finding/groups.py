"""Random groups of symmetries of H(k,a), and the tables of words that they leave unchanged.

The groups are metacyclic: products and semidirect products of two cyclic groups. Every action of a
group is a sum of actions on the cosets of subgroups. So the columns are cosets of some subgroups K,
the symbols of such a column are cosets of subgroups of K, and the words are cosets again.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from random import Random

import numpy as np
from numpy.typing import NDArray

from multilat import _core

Subgroup = frozenset[int]


class Group:
    """The pairs (x, y) modulo (m, r), where (x, y)(x', y') = (x + tʸx', y + y')."""

    def __init__(self, m: int, r: int, t: int) -> None:
        self.order = m * r
        y, x = np.divmod(np.arange(self.order), m)
        twist = np.array([pow(t, power, m) for power in range(r)])[y]
        self.table = (x[:, None] + twist[:, None] * x) % m + m * ((y[:, None] + y) % r)
        cyclic = {self._closure({element}) for element in range(self.order)}
        # A subgroup is spanned by its part with y = 0, and one more element.
        flat = [part for part in cyclic if max(part) < m]
        spans = {self._product(part, other) for part in flat for other in cyclic}
        self.subgroups = sorted(spans, key=sorted)

    def _product(self, left: Subgroup, right: Subgroup) -> Subgroup:
        return frozenset(self.table[np.ix_(list(left), list(right))].ravel().tolist())

    def _closure(self, elements: set[int]) -> Subgroup:
        span = frozenset(elements | {0})
        while (wider := self._product(span, span)) != span:
            span = wider
        return span

    def cosets(self, subgroup: Subgroup) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The least element of each coset gH, and the number of the coset that holds each g."""
        return np.unique(self.table[:, list(subgroup)].min(axis=1), return_inverse=True)


@lru_cache(maxsize=256)
def _group(m: int, r: int, t: int) -> Group:
    return Group(m, r, t)


def random_pattern(n: int, k: int, a: int, random: Random) -> tuple[_core.Pattern, int] | None:
    """The tables of n words that a random group keeps, and its order. None if it does not fit."""
    group = _group(*_random_shape(n, k, random))
    everything = frozenset(range(group.order))
    moves = _random_action(group, k, a, random)
    if (moves[1:] == moves[0]).all(axis=1).any():
        return None
    # A word that a subgroup fixes holds, in each column, a slot that no element moves within it.
    clashes = (moves // a == moves[0] // a) & (moves != moves[0])
    fixing = [
        subgroup
        for subgroup in group.subgroups
        if not clashes[list(subgroup)].any(axis=0).reshape(k, a).all(axis=1).any()
    ]
    stabilisers = _random_sum(n, everything, fixing, random)
    if stabilisers is None or len(stabilisers) > 6:
        return None
    sizes: list[int] = []
    cells, options = [], []
    for subgroup in stabilisers:
        rows = sum(sizes) + group.cosets(subgroup)[1]
        free = ~clashes[list(subgroup)].any(axis=0).reshape(k, a)
        for column in np.unique(moves[list(subgroup), ::a].min(axis=0) // a):
            places, movers = np.unique(moves[:, column * a] // a * n + rows, return_index=True)
            cells.append(places.tolist())
            slots = column * a + np.flatnonzero(free[column])
            options.append((moves[np.ix_(movers, slots)].T % a).ravel().tolist())
        sizes.append(group.order // len(subgroup))
    return _core.Pattern(n, k, sizes, cells, options), group.order


def _random_shape(n: int, k: int, random: Random) -> tuple[int, int, int]:
    """A group whose order suits both the number of words and the number of columns."""
    while True:
        spare = min(random.randrange(5), random.randrange(8))
        order = max(2, (n - spare) // random.choice((1, 1, 1, 1, 2, 2, 3)))
        order *= random.choice((1, 1, 1, 1, 2, 3)) if order <= 64 else 1
        suits = any(order % size == 0 for size in range(max(k // 3 - 1, 2), k + 1))
        if suits or random.random() < 0.1:
            break
    r = random.choice([r for r in range(1, order) if order % r == 0])
    m = order // r
    return m, r, random.choice([t for t in range(1, m) if pow(t, r, m) == 1])


def _random_sum(
    total: int, whole: Subgroup, subgroups: Sequence[Subgroup], random: Random
) -> list[Subgroup] | None:
    """Subgroups of `whole` whose indices add up to `total`, large indices being likelier."""
    inside = [part for part in subgroups if part <= whole]
    chosen = []
    while total:
        inside = [part for part in inside if len(whole) // len(part) <= total]
        if not inside:
            return None
        chosen += random.choices(inside, [len(part) ** -4.0 for part in inside])
        total -= len(whole) // len(chosen[-1])
    return chosen


def _random_action(group: Group, k: int, a: int, random: Random) -> NDArray[np.intp]:
    """Where each element sends each slot, the slot of a symbol being column × a + symbol."""
    everything = frozenset(range(group.order))
    moves = []
    columns: list[int] = []
    for keeper in _random_sum(k, everything, group.subgroups, random) or ():
        column_of = len(columns) // a + group.cosets(keeper)[1]
        for subgroup in _random_sum(a, keeper, group.subgroups, random) or ():
            leaders, slot_of = group.cosets(subgroup)
            moves.append(len(columns) + slot_of[group.table[:, leaders]])
            columns += column_of[leaders].tolist()
    order = np.argsort(columns, kind="stable")
    result: NDArray[np.intp] = np.argsort(order)[np.concatenate(moves, axis=1)[:, order]]
    return result
