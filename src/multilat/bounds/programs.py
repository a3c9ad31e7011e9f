"""The classical integer programs, with a 0/1 variable y for each word.

Both minimise Σy. For each two words u and v, Chartrand et al. (2000) require that
Σ |d(u,j) − d(v,j)| yⱼ ≥ 1, and Currie and Oellermann (2001) the same with each coefficient cut down
to 1. Rows are added only for the witnesses of an optimum, so each optimum is a lower bound, and the
first that resolves is a smallest set. The graph is transitive, so the zero word is taken.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from multilat.algebra.programs import Model
from multilat.alphabet import Codes
from multilat.checking import auto
from multilat.checking.methods.ilp.solvers import optimum
from multilat.errors import DisagreementError
from multilat.finding.searches.partitions import all_words
from multilat.jobs.job import Job
from multilat.question import Question, match_gaps

METHODS = ("chartrand", "currie-oellermann")
MOST_WORDS = 2**14
_TERMS_A_ROUND = 100_000


def optima(
    words: Codes, a: int, doubly: bool, method: str, solver: str, job: Job
) -> Iterator[tuple[Codes, bool]]:
    """Each round's optimum, and whether it resolves, which the last does."""
    model = Model()
    model.objective = dict.fromkeys(model.add_variables("y", len(words)), 1)
    model.require(1, {0: 1}, math.inf)
    while True:
        job.begin(f"solving with {len(model.rows):,} rows")
        values = optimum(model, solver, job)
        if values is None:
            raise DisagreementError(f"{solver} finds that no set resolves, though all words do")
        chosen = words[np.flatnonzero(values)]
        answer = auto.solve(Question(chosen, a, doubly, _TERMS_A_ROUND // len(words)), job)
        yield chosen, answer.resolving
        if answer.resolving:
            return
        for u, v in answer.pairs:
            gaps = match_gaps(words, u, v)
            sizes = np.abs(gaps - gaps[0])  # The zero word's gap is 0, unless `doubly`.
            sizes = sizes if method == "chartrand" else np.minimum(sizes, 1)
            model.require(1, {j: x for j, x in enumerate(sizes.tolist()) if x}, math.inf)


def words_for(k: int, a: int, method: str) -> Codes:
    return all_words(k, a, f"the method {method}", MOST_WORDS)
