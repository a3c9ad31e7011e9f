"""Solving Ax = k − d for a one-hot x. A join or an extension is taken apart first."""

from __future__ import annotations

from contextlib import closing, suppress

import numpy as np
from numpy.typing import NDArray

from multilat import _core
from multilat.alphabet import Codes
from multilat.checking import auto
from multilat.checking.shortcuts.blocks import take_apart
from multilat.errors import LimitError
from multilat.jobs.executor import run_all
from multilat.jobs.job import Job
from multilat.question import Question, hash_weights
from multilat.structure.recognition import Peel

Matches = NDArray[np.int32]
Found = tuple[Codes, NDArray[np.int32]]
"""For each row of matches: up to `limit` words, and how many there are."""

_FEW_SLOTS = 48  # Below this, no structure is looked for.
_TRIALS = 8
_CHEAP = 30_000  # Work for a word at which nothing better is looked for.


class Decoder:
    """Gives candidates, which the caller confirms. It never misses a word.

    With `question.doubly`, the set is doubly resolving, and matches are known up to a constant.
    """

    def __init__(self, question: Question, job: Job) -> None:
        self._question = question
        large = question.k * question.a > _FEW_SLOTS
        self._parts = take_apart(question, job, auto.solve) if large else None
        if self._parts is None:
            self._native, self._work = _fastest(question, job)
            return
        self._rest = Decoder(self._parts.rest(question), job)
        self._of_blocks: list[Decoder] = []
        made: dict[tuple[int, bytes], Decoder] = {}
        for block in self._parts.blocks:
            codes = np.ascontiguousarray(question.codes[np.ix_(block.rows, block.columns)])
            if (key := (len(block.columns), codes.tobytes())) not in made:
                made[key] = Decoder(Question(codes, question.a, doubly=True), job)
            self._of_blocks.append(made[key])

    def solve(self, matches: Matches, limit: int, job: Job) -> Found:
        if (parts := self._parts) is None:
            if self._question.doubly:
                return self._at_each_offset(matches, job)
            return self._search(matches, limit, job)
        codes, left = self._question.codes, matches.copy()
        words = np.zeros((len(matches), limit, self._question.k), dtype=np.uint16)

        def settle(column: int, symbols: Codes) -> None:
            job.poll()
            words[:, :, column] = symbols[:, None]
            np.subtract(left, symbols[:, None] == codes[:, column], out=left)

        for block, decoder in zip(parts.blocks, self._of_blocks, strict=True):
            found = decoder.solve(matches[:, block.rows], 1, job)[0][:, 0]
            for column, symbols in zip(block.columns.tolist(), found.T, strict=True):
                settle(column, symbols)
        for step in parts.peels:
            settle(step.column, _read_twins(step, codes, left))
        words[:, :, parts.columns], counts = self._rest.solve(left[:, parts.rows], limit, job)
        return words, counts

    def _at_each_offset(self, matches: Matches, job: Job) -> Found:
        k, a = self._question.k, self._question.a
        words = np.zeros((len(matches), 1, k), dtype=np.uint16)
        counts = np.zeros(len(matches), dtype=np.int32)
        lowest = matches - matches.min(axis=1, keepdims=True)
        likeliest = np.clip(np.rint(k / a - lowest.mean(axis=1)), 0, k).astype(np.int32)
        for shift in sorted(range(-k, k + 1), key=abs):
            if not len(rows := np.flatnonzero(counts == 0)):
                break
            rows = rows[likeliest[rows] + shift >= 0]
            tried = lowest[rows] + (likeliest[rows, None] + shift)
            words[rows], counts[rows] = self._search(tried, 1, job)
        return words, counts

    def _search(self, matches: Matches, limit: int, job: Job) -> Found:
        def work(part: Matches, control: _core.Control) -> Found:
            return self._native.decode(np.ascontiguousarray(part), limit, control, _core.UNLIMITED)

        count = min(max(len(matches) * self._work // 5_000_000, 1), 8 * job.threads)
        parts = np.array_split(matches, count)
        with closing(run_all(job, job.executor(0), work, parts)) as results:
            words, counts = zip(*(found for _, found in sorted(results)), strict=True)
        return np.concatenate(words), np.concatenate(counts)


def _read_twins(step: Peel, codes: Codes, matches: Matches) -> Codes:
    """Of two words that differ in one column, the one with the word's symbol matches once more."""
    gaps = matches[:, step.twins[:, 0]] - matches[:, step.twins[:, 1]]
    symbols = codes[step.twins, step.column]
    untied = min(set(range(symbols.size + 1)) - set(symbols.flat))
    pair = np.abs(gaps).argmax(axis=1)
    gap = gaps[np.arange(len(gaps)), pair]
    return np.where(gap, symbols[pair, (gap < 0).astype(int)], untied).astype(np.uint16)


def _fastest(question: Question, job: Job) -> tuple[_core._Decoder, int]:
    """The decoder that does better on a few words, and its work for one."""
    job.begin("preparing to decode")
    words = (hash_weights(_TRIALS * question.k) % question.a).reshape(_TRIALS, 1, -1)
    matches = (words == question.codes).sum(axis=2, dtype=np.int32)

    def work(decoder: _core._Decoder, most: int) -> int:
        before = job.work
        with suppress(_core.OverBudget):
            decoder.decode(matches, 1, job.control, _TRIALS * most)
        return (job.work - before) // _TRIALS

    cover = closest = None
    with suppress(_core.TooLarge):
        cover = _core.CoverDecoder(question.native())
        if (first := work(cover, _CHEAP)) < _CHEAP:
            return cover, first
    with suppress(_core.TooLarge, _core.Imprecise):
        closest = _core.ClosestDecoder(question.native(), job.control)
    for most in (10**6, 10**8):
        costs = {each: work(each, most) for each in (closest, cover) if each}
        if costs and (min(costs.values()) < most or most == 10**8):
            return min(costs.items(), key=lambda item: item[1])
    raise LimitError(
        "these landmarks are too large to decode: they are no join or extension, and k × a is "
        f"{question.k * question.a:,}"
    )
