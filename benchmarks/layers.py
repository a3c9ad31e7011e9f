"""Layered sets: finding and checking them, and embedding and decoding DNA 150-mers. One thread."""

from __future__ import annotations

import subprocess
import sys
from functools import partial

import numpy as np

from common import (
    PROGRAM,
    in_turns,
    process,
    publish,
    random_words,
    ratio,
    require,
    run,
    seconds,
    spread,
    timed,
)
from multilat import Landmarks, decode, default_landmarks, embed

RUNS = 5
GRAPHS = ((31, 4), (150, 4), (1000, 4), (5000, 4), (15, 20), (300, 20), (1000, 3), (1000, 2))
# A fresh process has nothing cached. The words are shuffled, and carry no hint.
_FRESH = """import sys, time, resource, numpy
from multilat import Landmarks, check, find
k, a = map(int, sys.argv[1:])
started = time.perf_counter()
found = find(k, a)
between = time.perf_counter()
assert check(Landmarks.from_codes(numpy.random.permutation(found.codes), a), threads=1)
print(len(found), between - started, time.perf_counter() - between)"""


def sets() -> None:
    rows = []
    for k, a in GRAPHS:
        command = [sys.executable, "-c", _FRESH, str(k), str(a)]
        runs = [subprocess.check_output(command).split() for _ in range(RUNS)]
        size, finding, checking = np.array(runs, dtype=float).T
        whole, peaks = zip(
            *(process(*PROGRAM, "find", "-k", k, "-a", a) for _ in runs), strict=True
        )
        times = (spread(each, seconds) for each in (finding, checking, whole))
        peak = max(*peaks, process(*command)[1])
        rows.append((f"H({k},{a})", int(size[0]), *times, f"{peak:.0f} MB"))
    publish("layers", ("Graph", "Words", "`find`", "`check`", "The command `find`", "Peak"), rows)


def _a_word(landmarks: Landmarks, count: int, decoding: bool) -> float:
    words = Landmarks.from_codes(random_words(count, landmarks), "dna").words
    embedding, vectors = timed(lambda: embed(words, landmarks, threads=1))
    if not decoding:
        return embedding / count
    time, decoded = timed(lambda: decode(vectors, landmarks, threads=1))
    require(list(decoded) == list(words), "decode")
    return time / count


def reads() -> None:
    rows = []
    for work, k, count in (("Embed", 150, 50_000), ("Decode", 150, 10_000), ("Decode", 1000, 2000)):
        both = [default_landmarks(k, "dna", edition=edition) for edition in (2, 1)]
        actions = [partial(_a_word, each, count, work == "Decode") for each in both]
        new, old = in_turns(actions, RUNS + 1)[:, 1:]  # The first run builds the decoders.
        times = spread(new, seconds), spread(old, seconds), spread(old / new, ratio)
        rows.append((f"{work} a DNA {k}-mer", *times))
    publish("reads", ("Work", "Edition 2", "Edition 1", "Ratio"), rows)


if __name__ == "__main__":
    run(sets, reads)
