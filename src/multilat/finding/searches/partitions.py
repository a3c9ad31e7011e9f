"""The classes of words that landmarks do not tell apart, over a table of all words."""

from __future__ import annotations

from random import Random

import numpy as np
from numpy.typing import NDArray

from multilat.alphabet import Codes
from multilat.errors import LimitError
from multilat.jobs.job import Job

MOST_WORDS = 2**18
_MOST_DISTANCES = 2**26  # Computed for one choice. Past this, a sample of the words is tried.
_CHUNK = 2**17

Integers = NDArray[np.int64]


def all_words(k: int, a: int, user: str, most: int = MOST_WORDS) -> Codes:
    if a ** min(k, 64) > most:
        raise LimitError(
            f"{user} keeps a table of all {a}^{k} words, and takes at most {most:,}; "
            "use the default method"
        )
    return np.ascontiguousarray(np.indices((a,) * k, dtype=np.uint16).reshape(k, -1).T)


class Partition:
    """`words` are those that still share a class, and `classes` numbers their classes."""

    def __init__(self, words: Codes, classes: Integers | None = None) -> None:
        self.words = words
        self.classes = np.zeros(len(words), dtype=np.int64) if classes is None else classes

    def refined(self, *landmarks: Codes) -> Partition:
        words, classes = self.words, self.classes
        for landmark in landmarks:
            keys = classes * (len(landmark) + 1) + (words == landmark).sum(axis=1)
            shared = np.bincount(keys) > 1
            kept = shared[keys]
            words, classes = words[kept], (np.cumsum(shared) - 1)[keys[kept]]
        return Partition(words, classes)

    def best_landmark(
        self, candidates: Codes, cost: Integers, random: Random, job: Job
    ) -> tuple[Codes, int]:
        """The candidate that leaves the least sum of `cost[size]` over classes, and that sum."""
        count, k = self.words.shape
        if count == 0:
            return candidates[0], 0
        tried = min(len(candidates), _MOST_DISTANCES // count)
        if tried < len(candidates):
            candidates = candidates[random.sample(range(len(candidates)), tried)]
        bins = (int(self.classes.max()) + 1) * (k + 1)
        columns, step, sums = np.ascontiguousarray(self.words.T), max(1, _CHUNK // count), []
        for start in range(0, tried, step):
            job.poll()
            chunk = candidates[start : start + step]
            matches = np.zeros((len(chunk), count), dtype=np.uint8)
            for column in range(k):
                matches += chunk[:, column, None] == columns[column]
            keys = matches + self.classes * (k + 1) + bins * np.arange(len(chunk))[:, None]
            sizes = np.bincount(keys.ravel(), minlength=bins * len(chunk))
            sums.append(cost[sizes].reshape(len(chunk), bins).sum(axis=1))
        total = np.concatenate(sums)
        ties = np.flatnonzero(total == total.min())
        return candidates[ties[random.randrange(len(ties))]], int(total.min())
