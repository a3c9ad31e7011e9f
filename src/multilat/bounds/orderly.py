"""Driving the exhaustive search for a set of n words. See cpp/bounds/orderly.hpp.

The search is a list of open subtrees. A wave deals the first of them out, each share with a budget,
and what a share does not finish comes back as smaller subtrees. So no task runs long, whatever the
shape of the tree, and the list is at all times a whole checkpoint.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from functools import lru_cache

from multilat import _core
from multilat.alphabet import Codes
from multilat.errors import LimitError
from multilat.jobs.executor import run_all
from multilat.jobs.job import Job

Path = list[int]

_SHARES_A_WORKER = 2
_PATHS_A_SHARE = 1000
_LEAST_BUDGET = 200_000
_MOST_GRAINS = 20


@dataclass
class Frontier:
    """A search in progress. Nothing is left when `paths` is empty."""

    paths: list[Path] = field(default_factory=lambda: [[]])
    nodes: int = 0
    work: int = 0


@dataclass(frozen=True)
class Share:
    n: int
    k: int
    a: int
    doubly: bool

    def __call__(
        self, task: tuple[list[Path], int], control: _core.Control
    ) -> tuple[Codes, int, list[Path]]:
        paths, budget = task
        try:
            if not (kept := _slot(self)):
                shape = self.n, self.k, self.a, self.doubly
                kept.append(_core.OrderlyTree(*shape, _core.EVERY_RULE, control))
            return kept[0].search(paths, 1, budget, control)
        except _core.TooLarge as error:
            raise LimitError(f"{self.n} words are past the search's reach: {error}") from None


@lru_cache(maxsize=1)
def _slot(share: Share) -> list[_core.OrderlyTree]:
    """Where a process keeps its latest tree."""
    return []


def find_set(
    share: Share, frontier: Frontier, job: Job, advanced: Callable[[], None] = lambda: None
) -> Codes | None:
    """A resolving set of n words, or None if there is none. `advanced` follows each wave."""
    budget = _LEAST_BUDGET
    while frontier.paths:
        job.title = f"ruling out {share.n} words"
        job.begin(f"{frontier.nodes:,} nodes done, {len(frontier.paths):,} subtrees open")
        executor, before = job.executor(frontier.work), job.work
        workers = executor.workers
        count = _SHARES_A_WORKER * workers
        dealt = frontier.paths[: count * _PATHS_A_SHARE]
        step = -(-len(dealt) // count)
        tasks = [(dealt[at : at + step], budget) for at in range(0, len(dealt), step)]
        left, nodes = frontier.paths[len(dealt) :], frontier.nodes
        with closing(run_all(job, executor, share, tasks)) as results:
            for _, (sets, visited, unfinished) in results:
                if len(sets):
                    found: Codes = sets[0]
                    return found
                left += unfinished
                nodes += visited
        # Budgets grow while the shares use them up, and shrink when workers would stand idle.
        spent = job.work - before
        budget = int(budget * (1.4 if spent > 0.9 * count * budget else 0.7))
        budget = min(max(budget, _LEAST_BUDGET), _MOST_GRAINS * executor.grain)
        # One step, so that Ctrl-C cannot come between the parts.
        vars(frontier).update(paths=sorted(left), nodes=nodes, work=frontier.work + spent)
        advanced()
    return None
