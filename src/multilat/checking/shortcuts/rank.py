"""A quick proof for sets with so many landmarks that A has no kernel at all.

A collision is a non-zero vector modulo any prime. So if the equations have full rank modulo one,
there is no collision. Building the kernel a landmark at a time would take far longer.
"""

from __future__ import annotations

import numpy as np

from multilat.jobs.job import Job
from multilat.question import Question

_PRIME = 32749  # Its square times the number of unknowns is far inside 64 bits.
_MOST_CELLS = 10_000_000


def has_no_kernel(question: Question, job: Job) -> bool:
    unknowns = question.k * (question.a - 1)
    if question.n - question.doubly < unknowns or unknowns**2 > _MOST_CELLS:
        return False
    # Each block's first entry is minus the sum of the others. Some landmarks are enough.
    codes = question.codes[: unknowns + unknowns // 4 + 16, :, None]
    matrix = (codes == np.arange(1, question.a)).astype(np.int64) - (codes == 0)
    matrix = matrix.reshape(len(codes), unknowns)
    if question.doubly:
        matrix = matrix[1:] - matrix[0]
    job.begin("computing the rank")
    for column in range(unknowns):
        job.poll()
        rest = matrix[column:, column:]
        rest[:, 0] %= _PRIME
        pivot = int(rest[:, 0].argmax())
        if rest[pivot, 0] == 0:
            return False
        rest[[0, pivot]] = rest[[pivot, 0]]
        row = rest[0] % _PRIME * pow(int(rest[0, 0]), -1, _PRIME) % _PRIME
        rest[1:] -= np.outer(rest[1:, 0], row)
    return True
