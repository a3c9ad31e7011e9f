"""Resolving subsets of a resolving set.

Subsets are bit masks. Every witness that turns up is kept as the mask of the words that separate
it, and refutes with no further check any subset that misses that mask.
"""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

import numpy as np

from multilat import _core
from multilat.checking import auto
from multilat.checking.premise import require_resolving
from multilat.checking.question import Question, match_gaps
from multilat.errors import InputError, UndecidedError
from multilat.jobs.job import Job, ProgressCallback
from multilat.landmarks import Landmarks

METHODS = ("minimal", "minimum", "binary-search")
_SAMPLES = 1000  # Of each size, as in the paper.


def shrink(
    landmarks: Landmarks,
    *,
    method: str = "minimal",
    seed: int = 0,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressCallback | None = None,
) -> Landmarks:
    """A subset, in the same order, that is proved to resolve. By default no word of it can go.

    `minimum` gives a smallest resolving subset, which takes far longer. `binary-search` is the
    paper's search on the size, with 1,000 random subsets of each; its result need not be minimal.
    At the time limit this raises UndecidedError, whose `best` is the smallest subset so far.

    >>> shrink(Landmarks(["00", "01", "10", "11"], alphabet="binary")).words
    ('00', '01')
    """
    if not isinstance(landmarks, Landmarks):
        raise TypeError("shrink takes Landmarks, such as Landmarks(words, alphabet='dna')")
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
    job = Job(threads, time_limit, progress)
    require_resolving(landmarks, False, job)
    subsets = _Subsets(landmarks, job)
    command = f"multilat shrink --method {method}" + f" --seed {seed}" * (method == METHODS[2])
    origin = f"{command}, from {landmarks.origin or f'{len(landmarks)} given words'}"

    def result() -> Landmarks:
        codes = landmarks.codes[list(_members(subsets.best))]
        return Landmarks.from_codes(codes, landmarks.alphabet, origin=origin)

    try:
        if method == "binary-search":
            _bisect(subsets, Random(seed))
        else:
            _drop_each(subsets)
        if method == "minimum":
            _hit_every_witness(subsets)
    except _core.Stopped:
        error = UndecidedError(
            f"the time ran out at {subsets.best.bit_count()} words, which resolve; "
            "a smaller subset may too"
        )
        error.best = result()
        raise error from None
    return result()


def _members(mask: int) -> Iterator[int]:
    return (index for index in range(mask.bit_length()) if mask >> index & 1)


class _Subsets:
    def __init__(self, landmarks: Landmarks, job: Job) -> None:
        self._codes, self._a, self.job = landmarks.codes, landmarks.a, job
        self.count = len(landmarks)
        self.best = (1 << self.count) - 1
        self.separators: list[int] = [self.best]

    def resolves(self, mask: int) -> bool:
        self.job.poll()
        if any(not mask & separator for separator in self.separators):
            return False
        self.job.title = f"best {self.best.bit_count()} words"
        answer = auto.solve(Question(self._codes[list(_members(mask))], self._a), self.job)
        if answer.resolving:
            self.best = min(self.best, mask, key=int.bit_count)
        elif len(answer.pairs):
            gaps = match_gaps(self._codes, *answer.pairs[0])
            self.separators.append(sum(1 << index for index in np.flatnonzero(gaps).tolist()))
        else:
            self.separators.append((1 << self.count) - 1 & ~mask)
        return answer.resolving


def _drop_each(subsets: _Subsets) -> None:
    """One pass is enough: a word that a set needs is needed by all its subsets."""
    for index in reversed(range(subsets.count)):
        subsets.resolves(subsets.best & ~(1 << index))


def _bisect(subsets: _Subsets, random: Random) -> None:
    low = 1
    while low < (high := subsets.best.bit_count()):
        size, members = (low + high) // 2, list(_members(subsets.best))
        samples = (sum(1 << i for i in random.sample(members, size)) for _ in range(_SAMPLES))
        if not any(map(subsets.resolves, samples)):
            low = size + 1


def _hit_every_witness(subsets: _Subsets) -> None:
    """Branch and bound. A resolving subset meets every separator, so branch on one that is unmet."""
    stack = [(0, 0)]  # The words taken, and those barred.
    while stack:
        subsets.job.poll()
        taken, barred = stack.pop()
        unmet = [mask & ~barred for mask in subsets.separators if not mask & taken]
        unmet.sort(key=int.bit_count)
        covered, needed = 0, taken.bit_count()
        for mask in unmet:  # Disjoint separators need a word each.
            if not mask & covered:
                covered, needed = covered | mask, needed + 1
        if needed >= subsets.best.bit_count():
            continue
        if not unmet:
            if not subsets.resolves(taken):
                stack.append((taken, barred))
            continue
        for index in _members(unmet[0]):
            stack.append((taken | 1 << index, barred))
            barred |= 1 << index
