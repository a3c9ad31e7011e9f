"""Deciding a join or an extension from its parts. `structure` explains both."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from multilat.algebra.lower_bounds import floor
from multilat.jobs.job import Job
from multilat.question import Answer, Question, widened
from multilat.structure.recognition import Block, Indices, Peel, peel, split_join

Solver = Callable[[Question, Job], Answer]


def solve(question: Question, job: Job, solve_part: Solver) -> Answer | None:
    """The answer, or None if the set has no structure that helps."""
    parts = take_apart(question, job, solve_part)
    if parts is None:
        return None
    answer = solve_part(parts.rest(question), job)
    method = "counting" if answer.method == "counting" else "blocks"
    pairs = widened(answer.pairs, parts.columns, question.k)
    return Answer(pairs, parts.nodes + answer.nodes, method)


@dataclass
class Parts:
    """Every collision is zero on these blocks and peeled columns."""

    blocks: list[Block]
    peels: list[Peel]
    nodes: int
    columns: Indices
    """The other columns. There is at least one."""
    rows: Indices
    """One word for each way to fill them."""

    def rest(self, question: Question) -> Question:
        return replace(
            question, codes=np.ascontiguousarray(question.codes[np.ix_(self.rows, self.columns)])
        )


def take_apart(question: Question, job: Job, solve_part: Solver) -> Parts | None:
    """None if no column can be settled."""
    joined = split_join(question.codes, job, min(floor(question.k, question.a), question.n - 1))
    blocks, nodes = _doubly_resolving(question, joined, job, solve_part) if joined else ([], 0)
    peels = [] if blocks else peel(question.codes, question.a, job)
    settled = [step.column for step in peels] + [c for x in blocks for c in x.columns.tolist()]
    if not settled:
        return None
    columns = np.delete(np.arange(question.k), settled)
    distinct = {word.tobytes(): at for at, word in enumerate(question.codes[:, columns])}
    return Parts(blocks, peels, nodes, columns, np.array(list(distinct.values())))


def _doubly_resolving(
    question: Question, blocks: list[Block], job: Job, solve_part: Solver
) -> tuple[list[Block], int]:
    """Some blocks that are proved doubly resolving, but never all, and the nodes that took.

    A collision moves all of a block's distances by one constant, so it is zero on these.
    """
    answers: dict[tuple[int, bytes], Answer] = {}

    def is_doubly_resolving(block: Block) -> bool:
        job.poll()
        codes = np.ascontiguousarray(question.codes[np.ix_(block.rows, block.columns)])
        key = (len(block.columns), codes.tobytes())
        if key not in answers:
            answers[key] = solve_part(Question(codes, question.a, doubly=True), job)
        return answers[key].resolving

    # One block need only resolve. The longest is the dearest to check, so it is spared the
    # doubly resolving check if the others all pass.
    longest, *others = sorted(blocks, key=lambda block: -len(block.columns))
    settled = [block for block in others if is_doubly_resolving(block)]
    if len(settled) < len(others) and is_doubly_resolving(longest):
        settled.append(longest)
    return settled, sum(answer.nodes for answer in answers.values())
