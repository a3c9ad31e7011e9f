"""Variable neighbourhood search (Mladenović, Kratica, Kovačević-Vujčić and Čangalović 2012).

It holds an attempt with one word fewer than the best set, and minimises the pairs of words that
the attempt confuses. A round shakes the attempt, by replacing a few words at random, and then makes
improving exchanges until there is none. Each round that fails shakes one more word.
"""

from __future__ import annotations

from random import Random

import numpy as np

from multilat.alphabet import Codes
from multilat.finding.searches.partitions import Partition, all_words
from multilat.finding.searches.state import State, random_words
from multilat.jobs.job import Job

_WIDEST_SHAKE = 20


def run_round(state: State, a: int, doubly: bool, random: Random, job: Job) -> None:
    size, k = len(state.best) - 1, state.best.shape[1]
    words = all_words(k, a, "variable neighbourhood search")
    if state.attempt is None:
        attempt = state.best[random.sample(range(size + 1), size)]
    else:
        attempt, shaken = state.attempt.copy(), 1 + state.stalls % min(size, _WIDEST_SHAKE)
        attempt[random.sample(range(size), shaken)] = random_words(shaken, k, a, random)
    job.begin("exchanging words")
    left = _descend(attempt, words, random, job)
    if left == 0:
        state.best, state.attempt, state.stalls = attempt, None, 0
        return
    better = state.attempt is None or left < state.left
    if better or (left == state.left and random.random() < 0.2):
        state.attempt, state.left = attempt, left
    state.stalls = 0 if better else state.stalls + 1


def _descend(attempt: Codes, words: Codes, random: Random, job: Job) -> int:
    """Exchange words of `attempt` while that helps. Returns the pairs that it then confuses."""
    sizes = np.arange(len(words) + 1)
    pairs = sizes * (sizes - 1) // 2
    whole = Partition(words)
    left = int(pairs[np.bincount(whole.refined(*attempt).classes)].sum())
    at, failures = random.randrange(len(attempt)), 0
    while left and failures < len(attempt):
        rest = whole.refined(*np.delete(attempt, at, axis=0))
        word, fewest = rest.best_landmark(words, pairs, random, job)
        failures += 1
        if fewest < left:
            attempt[at], left, failures = word, fewest, 0
        at = (at + 1) % len(attempt)
    return left
