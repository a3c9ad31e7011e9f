"""Which landmarks an embedding uses, and making sure that they resolve."""

from __future__ import annotations

from contextlib import suppress
from weakref import WeakSet

import numpy as np

from multilat.alphabet import Alphabet, AlphabetLike
from multilat.checking.premise import require_resolving
from multilat.errors import LimitError
from multilat.finding import catalogue
from multilat.finding.known import best_known
from multilat.jobs.job import Job
from multilat.landmarks import Landmarks, check_length

_proved: WeakSet[Landmarks] = WeakSet()


def default_landmarks(k: int, alphabet: AlphabetLike) -> Landmarks:
    """The resolving set that `multilat embed -k K` uses. It is the same in every release.

    >>> len(default_landmarks(3, "protein"))
    30
    """
    return vouched(best_known(check_length(k), Alphabet(alphabet), edition=1))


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
