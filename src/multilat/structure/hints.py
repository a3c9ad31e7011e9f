"""A decomposition as lines of a landmarks file. docs/formats.md describes them.

    9 10 11 | 13 1 - 9 5 | 14 2 - 10 6

A line is a step: its columns, then its equations, all numbered from 1.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from multilat.structure.decomposition import Decomposition, Step


def as_lines(decomposition: Decomposition) -> tuple[str, ...]:
    def numbers(values: list[int]) -> str:
        return " ".join(map(str, values))

    return tuple(
        " | ".join(
            [numbers((step.columns + 1).tolist())]
            + [" - ".join(map(numbers, sides)) for sides in (step.sides + 1).tolist()]
        )
        for step in decomposition.steps
    )


def from_lines(lines: Iterable[str], n: int, k: int) -> Decomposition:
    """A line that makes no sense for n words of length k is passed over, like any comment."""
    steps = []
    for line in lines:
        first, *equations = line.split("|")
        try:
            columns = np.array(first.split(), dtype=np.intp) - 1
            words = [[side.split() for side in equation.split("-")] for equation in equations]
            sides = np.array(words, dtype=np.intp) - 1
        except (ValueError, OverflowError):
            continue
        whole = columns.size and sides.size and sides.shape[1] == 2
        if (
            whole
            and 0 <= columns.min() <= columns.max() < k
            and 0 <= sides.min() <= sides.max() < n
        ):
            steps.append(Step(columns, sides))
    return Decomposition(tuple(steps))
