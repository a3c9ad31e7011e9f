"""The information content heuristic (Hauptmann, Schmied and Viehmann 2012).

Each step adds the word that most raises the entropy of the distance vector, which is the word that
leaves the least sum of s log s over the classes' sizes s. A round builds one set.
"""

from __future__ import annotations

from random import Random

import numpy as np

from multilat.finding.searches.partitions import Partition, all_words
from multilat.finding.searches.state import State
from multilat.jobs.job import Job


def run_round(state: State, a: int, doubly: bool, random: Random, job: Job) -> None:
    words = all_words(state.best.shape[1], a, "the information content heuristic")
    sizes = np.arange(len(words) + 1)
    cost = np.rint(sizes * np.log2(np.maximum(sizes, 1)) * 2**20).astype(np.int64)
    chosen = [words[random.randrange(len(words))]]  # By symmetry, all first words are as good.
    partition = Partition(words).refined(chosen[0])
    while len(partition.words):
        job.begin(f"choosing word {len(chosen) + 1}")
        chosen.append(partition.best_landmark(words, cost, random, job)[0])
        partition = partition.refined(chosen[-1])
    if len(chosen) < len(state.best):
        state.best = np.array(chosen)
