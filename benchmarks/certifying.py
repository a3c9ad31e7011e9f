"""Verifying a certificate, against checking the same words. One thread."""

from __future__ import annotations

import tempfile
from pathlib import Path

import numpy as np

from common import (
    PROGRAM,
    balanced_set,
    process,
    publish,
    ratio,
    require,
    run,
    seconds,
    spread,
    timed,
)
from multilat import Landmarks, check, find, verify

RUNS = 3


def _resolving(n: int, k: int, a: int) -> Landmarks:
    while True:
        if check(landmarks := balanced_set(n, k, a)):
            return landmarks


def _times(landmarks: Landmarks, folder: Path) -> list[float]:
    proof, words = folder / "proof", folder / "words.txt"
    landmarks.save(words)
    checking, verdict = timed(lambda: check(landmarks, threads=1))
    writing = timed(lambda: check(landmarks, threads=1, certificate=proof))[0]
    verifying, result = timed(lambda: verify(proof, landmarks, threads=1))
    require(verdict and result, "a certificate")
    own = process(*PROGRAM, "verify", proof, "--threads", 1)[0]
    other = process(*PROGRAM, "check", words, "--threads", 1)[0]
    return [writing, verifying, verifying / checking, own / other, proof.stat().st_size]


def certificates() -> None:
    rows = []
    for name, draw in (
        ("The 52 octapeptides", lambda: find(8, "protein")),
        ("58 random octapeptides", lambda: _resolving(58, 8, 20)),
        ("31 random DNA 24-mers", lambda: _resolving(31, 24, 4)),
        ("Layered DNA 1000-mers", lambda: find(1000, "dna")),
    ):
        with tempfile.TemporaryDirectory() as folder:
            runs = np.array([_times(draw(), Path(folder)) for _ in range(RUNS)]).T
        cells = map(spread, runs, (seconds, seconds, ratio, ratio))
        rows.append((name, f"{runs[4].max() / 1000:,.0f} kB", *cells))
    header = "Set", "Size", "Writing", "`verify`", "Over `check`", "As whole commands"
    publish("certificates", header, rows)


if __name__ == "__main__":
    run(certificates)
