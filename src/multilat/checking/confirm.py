"""A second opinion on an answer, from a method that shares no search with the first."""

from __future__ import annotations

import numpy as np

from multilat.checking import auto
from multilat.checking.methods import brute, lattice, rows
from multilat.checking.shortcuts.blocks import Solver
from multilat.errors import DisagreementError
from multilat.jobs.job import Job
from multilat.question import Answer, Question, in_order


def confirmed(question: Question, job: Job, solve: Solver) -> Answer:
    """Solve twice, and raise DisagreementError unless the answers agree."""
    if solve is auto.solve:
        seconds: set[str] = set()

        def solve_part(part: Question, job: Job) -> Answer:
            answer = confirmed(part, job, auto.solve)
            seconds.update(str(answer.confirmed_by).split("+"))
            return answer

        answer = auto.shortcut(question, job, solve_part)
        if answer is not None and answer.method == "blocks":
            answer.confirmed_by = "+".join(sorted(seconds))
            return answer
        few = brute.word_count(question) <= auto.FEW_WORDS
        answer = answer or (brute.solve if few else auto.search)(question, job)
    else:
        answer = solve(question, job)

    if question.limit == 1 and len(answer.pairs):
        # A witness is its own proof, and every one is rechecked against the definition.
        answer.confirmed_by = "distances"
        return answer
    second = _second_method(question, answer.method)(question, job)
    if answer.resolving != second.resolving or (
        1 < question.limit > len(answer.pairs)
        and not np.array_equal(in_order(answer.pairs), in_order(second.pairs))
    ):
        raise DisagreementError(
            f"the methods {answer.method} and {second.method} disagree, with "
            f"{len(answer.pairs)} and {len(second.pairs)} collisions; please report this"
        )
    answer.confirmed_by, answer.exact = second.method, True
    return answer


def _second_method(question: Question, first: str) -> Solver:
    if first != "brute" and brute.word_count(question) <= 2**20:
        return brute.solve
    if question.weighted:
        return lattice.solve if first == "brute" else brute.solve
    if first not in ("lattice", "rows") and question.a > 20:
        return rows.solve
    if first != "lattice" and lattice.fits(question) and (question.a <= 20 or question.k > 3):
        return lattice.solve
    if first != "brute" and brute.fits(question):
        return brute.solve
    return lattice.solve if first == "rows" else rows.solve
