"""Deciding a join or an extension from its parts. `structure` explains both."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from multilat.checking.question import Answer, Question, widened
from multilat.checking.structure import Block, Indices, peel, split_join
from multilat.jobs.job import Job

Solver = Callable[[Question, Job], Answer]


def solve(question: Question, job: Job, solve_part: Solver) -> Answer | None:
    """The answer, or None if the set has no structure that helps."""
    columns, nodes = _undecided_columns(question, job, solve_part)
    if len(columns) == question.k:
        return None
    if len(columns) == 0:
        return Answer(question.no_pairs(), nodes, "blocks")
    distinct = {word.tobytes(): word for word in question.codes[:, columns]}
    answer = solve_part(replace(question, codes=np.array(list(distinct.values()))), job)
    method = "counting" if answer.method == "counting" else "blocks"
    return Answer(widened(answer.pairs, columns, question.k), nodes + answer.nodes, method)


def _undecided_columns(question: Question, job: Job, solve_part: Solver) -> tuple[Indices, int]:
    """The columns that are not proved to be zero in every collision, and the nodes that took."""
    if blocks := split_join(question.codes, job):
        settled, nodes = doubly_resolving_blocks(question, blocks, job, solve_part)
        columns = [column for block in settled for column in block.columns.tolist()]
    else:
        columns, nodes = [step.column for step in peel(question.codes, question.a, job)], 0
    return np.delete(np.arange(question.k), columns), nodes


def doubly_resolving_blocks(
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
