"""Recognising, from the words alone, sets that were built from smaller ones.

Neither the order of the words nor that of the columns matters.

A *join* (Cáceres et al. 2007) has a base word, from which every other word differs inside one
block of columns. Comparing a block's words with the base gives equations on that block alone.
They hold whatever other words have been added to the join.

An *extension* (Tillquist and Lladser 2019) has a column that is read off from words which differ
there and nowhere else. Two such words with symbols s and t force z[s] = z[t] in that column. A
non-zero block has its +1 and its -1 at two symbols that are tied to no other, so if at most one
symbol is untied the column is zero in every collision, and can be peeled away.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from multilat.alphabet import Codes
from multilat.jobs.job import Job
from multilat.question import hash_weights

Indices = NDArray[np.intp]

_TRY_EVERY_BASE = 2_000_000  # The largest n × n × k at which every word is tried as the base.


@dataclass(frozen=True)
class Block:
    rows: Indices
    """The base word first, then the words that differ from it in these columns."""
    columns: Indices


@dataclass(frozen=True)
class Peel:
    column: int
    twins: Indices
    """Pairs of words that differ in this column, and otherwise only in those peeled before."""


def split_join(codes: Codes, job: Job, fewest: int) -> list[Block]:
    """The blocks of a join of at least `fewest` of the words, or an empty list if none is seen."""
    best: list[Block] = []
    for base in _likely_bases(codes):
        job.poll()
        blocks = _blocks_about(codes, base, job)
        size = sum(len(block.rows) - 1 for block in blocks) + 1
        if len(blocks) > 1 and size >= fewest:
            best, fewest = blocks, size + 1
        if fewest > len(codes):
            break
    return best


def _likely_bases(codes: Codes) -> list[int]:
    n, k = codes.shape
    # In a large join, the base agrees with most words in most columns.
    sample = codes[:, :: max(1, n * k // _TRY_EVERY_BASE)]
    cells = sample + np.arange(sample.shape[1]) * (int(sample.max()) + 1)
    bases = [int(np.bincount(cells.ravel())[cells].sum(axis=1).argmax())]
    if n * n * k > _TRY_EVERY_BASE:
        return list(dict.fromkeys([0, *bases]))
    # About a base, the words that differ in the first column leave some column alone.
    differ = codes[:, None] != codes
    spread = (differ & differ[:, :, :1]).any(axis=1).sum(axis=1)
    likeliest = [int(base) for base in np.argsort(spread, kind="stable")[:8] if spread[base] < k]
    return list(dict.fromkeys(likeliest + bases))


def _blocks_about(codes: Codes, base: int, job: Job) -> list[Block]:
    """The nearest words come first. Those from the one that would tie all together are left out."""
    differ = codes != codes[base]
    labels, owners = np.arange(codes.shape[1]), np.full(len(codes), -1)
    for row in np.argsort(differ.sum(axis=1), kind="stable"):
        job.poll()
        touched = labels[differ[row]]
        if len(touched) and touched.min() != touched.max():
            merged = np.bincount(touched, minlength=len(labels))[labels] > 0
            if merged.all():
                break
            labels[merged] = touched.min()
        owners[row] = differ[row].argmax() if len(touched) else -1
    owners = np.where(owners < 0, -1, labels[owners])
    blocks = []
    for label in np.flatnonzero(np.bincount(labels)):
        job.poll()
        rows = np.concatenate([[base], np.flatnonzero(owners == label)])
        blocks.append(Block(rows, np.flatnonzero(labels == label)))
    return blocks


def peel(codes: Codes, a: int, job: Job) -> list[Peel]:
    """Columns that are zero in every collision, in the order of their proofs. One always stays."""
    n, k = codes.shape
    weights = hash_weights(k)
    hashes = np.zeros(n, dtype=np.uint64)
    for start in range(0, n, 256):
        job.poll()
        hashes[start : start + 256] = codes[start : start + 256] @ weights
    peels: list[Peel] = []
    remaining = np.ones(k, dtype=bool)
    while len(peels) < k - 1:
        for column in np.flatnonzero(remaining)[::-1]:
            job.poll()
            others = hashes - codes[:, column] * weights[column]
            twins = _twins(codes, others, int(column), remaining, a)
            if twins is not None:
                peels.append(Peel(int(column), twins))
                hashes, remaining[column] = others, False
                break
        else:
            break
    return peels


def _twins(
    codes: Codes, hashes: NDArray[np.uint64], column: int, remaining: NDArray[np.bool_], a: int
) -> Indices | None:
    """Pairs of words that tie all symbols of a column, or all but one."""
    order = np.argsort(hashes)
    same = np.flatnonzero(hashes[order[1:]] == hashes[order[:-1]])
    if 2 * len(same) < a - 1:
        return None
    pairs = np.stack([order[same], order[same + 1]], axis=1)
    pairs = pairs[codes[pairs[:, 0], column] != codes[pairs[:, 1], column]]
    # The hashes only suggest pairs. The proof rests on this comparison.
    pairs = pairs[((codes[pairs[:, 0]] != codes[pairs[:, 1]]) & remaining).sum(axis=1) == 1]
    return pairs if len(set(codes[pairs, column].flat)) >= a - 1 else None
