"""The search among sets that a group of symmetries leaves unchanged.

The collisions of such a set come in orbits. Under a group of order g it has about as many as any
other set, and so a g-th as many orbits, which makes having none far likelier. A round draws a group
(`groups`), and spreads sets under it for as long as they come close.
"""

from __future__ import annotations

from random import Random

from multilat.checking import auto
from multilat.checking.question import Question
from multilat.finding.groups import random_pattern
from multilat.finding.state import State
from multilat.jobs.job import Job

_CLOSE = 6  # Orbits of collisions.
_MOST_DRAWS = 400


def run_round(state: State, a: int, doubly: bool, random: Random, job: Job) -> None:
    size, k = len(state.best) - random.choice((1, 1, 2)), state.best.shape[1]
    drawn = random_pattern(size, k, a, random) if size > 1 else None
    if drawn is None:
        return
    pattern, order = drawn
    job.begin("spreading symmetric words")
    seen, allowed, draws = set(), 3, 0
    while draws < min(allowed, _MOST_DRAWS):
        draws += 1
        mean, heat = k / a * random.uniform(0.9, 1), random.choice((0.1, 0.5, 1, 2))
        words = pattern.spread(mean, heat, 60 * k * a, random.getrandbits(64), job.control)
        count = len(auto.solve(Question(words, a, doubly, _CLOSE * order), job).pairs)
        if count == 0:
            state.best = words
            return
        if count < _CLOSE * order and count not in seen:
            seen.add(count)
            allowed += 10 * _CLOSE * order // (count + order)
