"""Searching a native tree as independent, named subtrees."""

from __future__ import annotations

from contextlib import closing

import numpy as np

from multilat import _core
from multilat.alphabet import Codes
from multilat.checking.question import Question
from multilat.errors import MultilatError
from multilat.jobs.job import Job
from multilat.jobs.threads import run_tasks

Tree = _core.LatticeTree | _core.RowsTree

_WORTH_SPLITTING = 2_000_000
_SUBTREE_WORK = 10_000_000
_MOST_SUBTREES = 4096


def try_search(tree: Tree, question: Question, job: Job, budget: float) -> tuple[Codes, int] | None:
    """Search on this thread, or give up when `budget` is spent."""
    try:
        return tree.search([()], question.limit, job.control, int(min(budget, 2**63)))
    except _core.OverBudget:
        return None


def search(
    tree: Tree, question: Question, job: Job, expected: float, budget: int = _core.UNLIMITED
) -> tuple[Codes, int]:
    """Search the whole tree on the job's threads. `expected` is its estimated work.

    Raises `_core.OverBudget` soon after `budget` is spent.
    """
    job.begin("searching", expected)
    if job.threads == 1 or expected < _WORTH_SPLITTING:
        return tree.search([()], question.limit, job.control, budget)
    count = max(int(min(expected / _SUBTREE_WORK, _MOST_SUBTREES)), 12 * job.threads)
    paths = tree.split(count, job.control)

    def search_one(path: list[int], control: _core.Control) -> tuple[Codes, int]:
        return tree.search([path], question.limit, control, max(budget - control.work, 0))

    found, total, nodes = [question.no_pairs()], 0, 0
    unsearched = set(range(len(paths)))
    with closing(run_tasks(job, search_one, paths)) as results:
        for index, (pairs, visited) in results:
            unsearched.remove(index)
            found.append(pairs)
            total += len(pairs)
            nodes += visited
            if total >= question.limit:
                return np.concatenate(found)[: question.limit], nodes
    if unsearched:
        raise MultilatError(f"{len(unsearched)} subtrees went unsearched, so there is no verdict")
    return np.concatenate(found), nodes
