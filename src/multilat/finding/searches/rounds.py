"""Running a search method round by round, with its best set kept safe."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from multilat import _core
from multilat.algebra.lower_bounds import floor
from multilat.answers import Table, WordTable
from multilat.errors import LimitError
from multilat.finding.searches import collision, entropy, neighbourhood, weighting
from multilat.finding.searches.state import Round, State
from multilat.jobs.checkpoint import Checkpoint
from multilat.jobs.job import Job

TableRound = Callable[[State, Table, Random, Job], None]


def _on_words(run: TableRound, user: str, white: bool = False) -> Round:
    def run_round(state: State, a: int, doubly: bool, random: Random, job: Job) -> None:
        run(state, WordTable(state.best.shape[1], a, white, user), random, job)

    return run_round


ROUNDS: dict[str, Round] = {
    "collision": collision.run_round,
    "ich": _on_words(entropy.run_round, "the information content heuristic"),
    "vns": _on_words(neighbourhood.run_round, "variable neighbourhood search"),
}
WHITE = " --white"
"""Ends the name of a method that counts white pegs too."""
WHITE_ROUNDS = {
    name + WHITE: _on_words(module.run_round, "a search with white pegs", True)
    for name, module in (("vns", neighbourhood), ("ich", entropy), ("weighting", weighting))
}


@dataclass(frozen=True)
class Plan:
    """What decides a search's course. Its limits only decide where it stops."""

    method: str
    k: int
    a: int
    doubly: bool
    seed: int

    def __post_init__(self) -> None:
        if self.k * self.a > _core.MOST_COORDINATES:
            raise LimitError(
                f"a search takes k × a up to {_core.MOST_COORDINATES:,}, since it must check whole "
                "sets; without a search, blocks are joined at once"
            )


def search(
    plan: Plan,
    state: State,
    job: Job,
    *,
    size: int = 0,
    rounds: int | None = None,
    checkpoint: Checkpoint | None = None,
    improved: Callable[[], None] = lambda: None,
) -> None:
    """Advance `state` to `size` words or `rounds` rounds. The job may stop it sooner."""
    goal = max(size, 1 if plan.method in WHITE_ROUNDS else floor(plan.k, plan.a))
    if checkpoint:
        checkpoint.save("search", state.saved, now=True)
    while len(state.best) > goal and (rounds is None or state.rounds < rounds):
        job.poll()
        before = len(state.best)
        job.title = f"best {before} words, round {state.rounds + 1}"
        random = Random(f"{plan.seed}:{state.rounds}")
        (ROUNDS | WHITE_ROUNDS)[plan.method](state, plan.a, plan.doubly, random, job)
        state.rounds += 1
        if checkpoint:
            last = len(state.best) < before or state.rounds == rounds
            checkpoint.save("search", state.saved, now=last)
        if len(state.best) < before:
            improved()
