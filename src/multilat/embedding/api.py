"""`embed`: the distances of words that are held in memory."""

from __future__ import annotations

import warnings
from contextlib import closing
from typing import Any

import numpy as np

from multilat import _core
from multilat.embedding import inputs
from multilat.embedding.batches import Symbols, Words, fault_of, require_bases
from multilat.embedding.kernel import Kernel
from multilat.embedding.windows import ForeignSymbol, Tally, slide
from multilat.errors import InputError, InputWarning
from multilat.finding.proved import ensure_resolving
from multilat.jobs.executor import run_all
from multilat.jobs.job import Job
from multilat.landmarks import Landmarks


def embed(
    words: Any,
    landmarks: Landmarks,
    *,
    windows: bool = False,
    canonical: bool = False,
    invalid: str = "error",
    check: bool = True,
    threads: int | None = None,
) -> Symbols:
    """Each word's exact distances to the landmarks, a row a word, in the narrowest unsigned type.

    `words` is a list of strings or Biopython sequences, a NumPy, pandas or Arrow column of them,
    or a table with a symbol or a symbol's number in each cell. With `windows` they are sequences,
    and each window of length k gives a row. `canonical` takes a word or its reverse complement,
    whichever comes first. A word that is missing, of another length or not over the alphabet is an
    error; `invalid="skip"` drops it with a warning instead. Landmarks that do not resolve are
    refused, unless `check` is false.

    >>> embed(["ACG", "ttt"], Landmarks(["AAA", "ACT"], "dna"), check=False).tolist()
    [[2, 1], [3, 2]]
    """
    job = Job(threads)
    prepare(landmarks, check, job)
    skip = skips(invalid)
    if canonical:
        require_bases(landmarks.alphabet)
    column, kernel = inputs.as_column(words, landmarks.alphabet), Kernel(landmarks)
    tally = Tally()
    batches = _windows(column, landmarks, skip, kernel.batch, tally) if windows else None
    if batches is None:
        firsts = list(range(0, len(column), kernel.batch))
        total = len(column)
    else:
        *firsts, total = np.cumsum([0, *map(len, batches)]).tolist()
    out = np.empty((total, kernel.n), kernel.dtype)

    def reject(index: int, fault: str) -> None:
        if not skip:
            raise InputError(f"word {index + 1}: {fault}")

    def fill(number: int, control: _core.Control) -> int:
        first = firsts[number]
        if batches is None:
            span = range(first, min(first + kernel.batch, total))
            batch = inputs.read_words(column, span, landmarks.k, landmarks.alphabet, reject)
        else:
            batch = batches[number]
        batch = batch.canonical() if canonical else batch
        kernel.fill(batch, out[first : first + len(batch)], control)
        return len(batch)

    with closing(run_all(job, job.executor(), fill, range(len(firsts)))) as results:
        counts = [count for _, count in sorted(results)]
    if sum(counts) < total:
        tally.skipped = total - sum(counts)
        out = np.concatenate([out[at : at + n] for at, n in zip(firsts, counts, strict=True)])
    what = "windows" if windows else "words"
    if tally.skipped and not len(out):
        raise InputError(f"all {tally.skipped:,} {what} are invalid, so nothing is left")
    for count, note in (
        (tally.skipped, f"invalid {what}"),
        (tally.short, "sequences shorter than k"),
    ):
        if count:
            warnings.warn(f"skipped {count:,} {note}", InputWarning, stacklevel=2)
    return out


def skips(invalid: str) -> bool:
    if invalid not in ("error", "skip"):
        raise InputError(f"invalid must be error or skip, not {invalid!r}")
    return invalid == "skip"


def prepare(landmarks: Landmarks, check: bool, job: Job) -> None:
    if not isinstance(landmarks, Landmarks):
        raise TypeError("landmarks must be Landmarks, such as find(k=8, alphabet='protein')")
    if check:
        ensure_resolving(landmarks, job, "check=False")


def _windows(
    column: inputs.Column, landmarks: Landmarks, skip: bool, size: int, tally: Tally
) -> list[Words]:
    texts = inputs.texts_of(column, 0, landmarks.alphabet)
    if None in texts and not skip:
        raise InputError(f"sequence {texts.index(None) + 1}: the sequence is missing")
    pieces = ((index, (text or "").strip(), True) for index, text in enumerate(texts))
    try:
        found = slide(pieces, landmarks.k, landmarks.alphabet, skip, size, tally)
        return [batch.words for batch in found]
    except ForeignSymbol as error:
        index = error.args[0]
        fault = fault_of(texts[index], None, landmarks.alphabet)
        raise InputError(f"sequence {index + 1}: {fault}") from None
