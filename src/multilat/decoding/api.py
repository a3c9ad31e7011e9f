"""`decode`: the words of vectors that are held in memory."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from multilat.decoding.inverse import Inverse
from multilat.embedding.api import prepare
from multilat.embedding.batches import spelled
from multilat.errors import InputError
from multilat.jobs.job import Job
from multilat.landmarks import Landmarks


def decode(
    vectors: ArrayLike, landmarks: Landmarks, *, check: bool = True, threads: int | None = None
) -> list[str]:
    """The one word that has each row's distances. A row with none, or several, is an error.

    Landmarks that do not resolve are refused, unless `check` is false.

    >>> from multilat import default_landmarks, embed
    >>> landmarks = default_landmarks(8, "protein")
    >>> decode(embed(["DRVYIHPF"], landmarks), landmarks)
    ['DRVYIHPF']
    """
    job = Job(threads)
    prepare(landmarks, check, job)
    try:
        array = np.asarray(vectors)
        array = array if array.dtype.kind in "iuf" else array.astype(np.float64)
    except (TypeError, ValueError):
        raise InputError("the vectors must be rows of numbers, all of one length") from None
    if array.shape == (0,):
        return []
    array = np.atleast_2d(array)
    if array.shape[1:] != (len(landmarks),):
        raise InputError(f"the vectors have shape {array.shape}, for {len(landmarks)} landmarks")
    inverse = Inverse(landmarks, check, job)
    words: list[str] = []

    def fault(row: int, message: str) -> InputError:
        return InputError(f"vector {len(words) + row + 1}: {message}")

    for at in range(0, len(array), inverse.batch):
        words += spelled(inverse.words(array[at : at + inverse.batch], fault), landmarks.alphabet)
    return words
