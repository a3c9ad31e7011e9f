"""The sets that this process knows to resolve, so that none is checked twice."""

from __future__ import annotations

from contextlib import suppress
from weakref import WeakSet

import numpy as np

from multilat.checking.required import require_resolving
from multilat.errors import LimitError
from multilat.finding import catalogue
from multilat.finding.recipes import best_known
from multilat.jobs.job import Job
from multilat.landmarks import Landmarks

_proved: WeakSet[Landmarks] = WeakSet()


def vouched(landmarks: Landmarks) -> Landmarks:
    """Note that a set resolves, so that it is not checked again."""
    _proved.add(landmarks)
    return landmarks


def ensure_resolving(landmarks: Landmarks, job: Job, opt_out: str) -> None:
    if landmarks not in _proved and not _is_ours(landmarks):
        require_resolving(landmarks, False, job, f"; {opt_out} uses them all the same")
    vouched(landmarks)


def _is_ours(landmarks: Landmarks) -> bool:
    """Whether the words are those of a set that the package has proved, whatever they claim."""
    k, shape = landmarks.k, (len(landmarks), landmarks.a)
    for entry in catalogue.entries():
        if (entry.size, entry.a) == shape and np.array_equal(entry.codes[:, :k], landmarks.codes):
            return True
    with suppress(LimitError):
        return landmarks in (best_known(k, landmarks.alphabet, edition=each) for each in (1, None))
    return False
